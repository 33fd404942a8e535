import { misuse } from '../issues/errors';
import { delivery } from '../watch/delivery';
import type { Node } from '../watch/node';
import { batch } from '../watch/update';
import type { Log } from './recording';
import type { Reversal } from './reversal';

/** The reversals of the edits of one turn, oldest first. */
type Step = Reversal[];

/** An undo or a redo in progress. */
interface Replay {
  /** What takes the replay back. It is recorded as any step is, so an undo makes its own redo. */
  readonly inverse: Step;
  /** What setters and watchers have changed in reaction. */
  readonly reactions: Step;
  /** The node that the replay is editing. */
  target: Node | undefined;
}

/** The steps that can be undone and redone. */
export class Timeline implements Log {
  readonly root: Node;
  readonly past: Step[] = [];
  readonly future: Step[] = [];
  private readonly limit: number;
  private readonly onChange: () => void;
  /** The turn whose edits join the last step. */
  private turn = -1;
  private replay: Replay | undefined = undefined;

  constructor(root: Node, limit: number, onChange: () => void) {
    this.root = root;
    this.limit = limit;
    this.onChange = onChange;
  }

  overrules(node: Node): boolean {
    return !!this.replay && this.replay.target !== node;
  }

  record(node: Node, reversal: Reversal): void {
    const { past, replay } = this;
    if (replay) {
      (this.overrules(node) ? replay.reactions : replay.inverse).push(reversal);
    } else if (this.turn === delivery.turn) {
      past.at(-1)?.push(reversal);
    } else {
      this.turn = delivery.turn;
      if (past.push([reversal]) > this.limit) past.shift();
      this.future.length = 0;
      this.onChange();
    }
  }

  clear(): void {
    this.past.length = this.future.length = 0;
    this.turn = -1;
    this.onChange();
  }

  /** Takes back the last step of one list, as one event, and adds its inverse to the other. */
  travel(from: Step[], to: Step[]): boolean {
    if (delivery.round || delivery.holds || delivery.setters || this.replay)
      misuse(
        'undo and redo cannot run in a watcher, a setter or update: call them afterwards, as with queueMicrotask',
      );
    const step = from.at(-1);
    if (!step) return false;
    const replay: Replay = (this.replay = { inverse: [], reactions: [], target: undefined });
    try {
      batch(this.root.exposed, () => {
        try {
          reverse(step, replay);
        } catch (error) {
          reverse(replay.inverse.splice(0), replay);
          throw error;
        }
        from.pop();
        to.push(replay.inverse);
        this.turn = -1;
        this.onChange();
      });
    } finally {
      try {
        dropReactions(replay);
      } finally {
        this.replay = undefined;
      }
    }
    return true;
  }
}

function reverse(step: Step, replay: Replay): void {
  for (let index = step.length; index--;) {
    replay.target = step[index]!.find();
    try {
      step[index]!.run();
    } finally {
      replay.target = undefined;
      dropReactions(replay);
    }
  }
}

/** A step has the first reactions to its edits in it, so a second lot would make the result differ from the past. */
function dropReactions({ reactions }: Replay): void {
  for (const reaction of reactions.splice(0).reverse()) reaction.run();
  // Taking them back was recorded too.
  reactions.length = 0;
}
