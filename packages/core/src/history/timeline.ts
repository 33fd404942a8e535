import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import { isPromise } from '../shared/objects';
import { singleton } from '../shared/runtime';
import { delivery, flush, onRetraction, type Recorder } from '../watch/events';
import { replaceItems } from '../watch/list-node';
import { holdersOf, type Node, nodeOf } from '../watch/node';
import { batch } from '../watch/watch';
import { pathsTo, positionOf, type Reversal, reversalOf, reversalOfKeeping } from './reversal';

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

interface Typing {
  readonly node: Node;
  readonly key: Key | undefined;
  readonly time: number;
  readonly turnStart: number;
}

interface Settings {
  readonly limit: number;
  readonly mergeWithin: number;
  readonly ignored: readonly (readonly string[])[];
}

/** The steps that can be undone and redone. */
export class Timeline implements Log {
  readonly root: Node;
  readonly past: Step[] = [];
  readonly future: Step[] = [];
  private readonly limit: number;
  private readonly mergeWithin: number;
  private readonly ignored: readonly (readonly string[])[];
  private readonly onChange: () => void;
  /** The turn whose edits join the last step. */
  private turn = -1;
  private replay: Replay | undefined = undefined;
  /** The one field that the last step edits, when it last did, and where in the step the present turn began. */
  private typing: Typing | undefined = undefined;
  /** Open calls of `group`. */
  private groups = 0;

  constructor(root: Node, { limit, mergeWithin, ignored }: Settings, onChange: () => void) {
    this.root = root;
    this.limit = limit;
    this.mergeWithin = mergeWithin;
    this.ignored = ignored;
    this.onChange = onChange;
  }

  overrules(node: Node): boolean {
    return !!this.replay && this.replay.target !== node;
  }

  ignores(node: Node, key: Key | undefined): boolean {
    if (!this.ignored.length) return false;
    const isIgnored = (path: Key[]): boolean =>
      this.ignored.some(
        (start) =>
          start.length <= path.length && start.every((step, at) => step === '*' || step === String(path[at])),
      );
    return pathsTo(node, this.root, key === undefined ? [] : [key]).every(isIgnored);
  }

  record(node: Node, key: Key | undefined, reversal: Reversal): void {
    const { past, replay, typing } = this;
    if (delivery.tentative.length) onRetraction(node, this.retraction());
    if (replay) return void (this.overrules(node) ? replay.reactions : replay.inverse).push(reversal);
    // What a setter assigns, or a watcher, belongs to the edit that led to it.
    const [source, name] = delivery.setters[0] ?? [node, key];
    const isTyping = typing?.node === source && typing.key === name;
    const last = past.at(-1);
    if (this.turn === delivery.turn || (this.groups && this.turn >= 0)) {
      if (typing && !isTyping && !delivery.round) {
        // The turn edits a second field, so it is a step of its own after all.
        if (typing.turnStart) this.begin(last!.splice(typing.turnStart));
        this.typing = undefined;
      }
      return void past.at(-1)?.push(reversal);
    }
    const time = this.mergeWithin && Date.now();
    const isMerged = !!last && isTyping && !this.groups && time - typing.time <= this.mergeWithin;
    const mayMerge =
      this.mergeWithin && !this.groups && name !== undefined && (source !== node || reversal.isAssignment);
    this.turn = delivery.turn;
    this.typing = mayMerge
      ? { node: source, key: name, time, turnStart: isMerged ? last.length : 0 }
      : undefined;
    if (isMerged && mayMerge) last.push(reversal);
    else this.begin([reversal]);
  }

  private begin(step: Step): void {
    if (this.past.push(step) > this.limit) this.past.shift();
    this.future.length = 0;
    this.onChange();
  }

  /** Makes one step of all that is edited until a function returns, or until its promise settles. */
  group<T>(edit: () => T): T {
    if (typeof edit !== 'function') misuse('group takes a function');
    // Inside a watcher or a batch, the turn has a step already.
    if (!this.groups++ && this.turn !== delivery.turn) this.endStep();
    const end = (): void => void (--this.groups || (this.typing = undefined));
    let result: T | undefined;
    try {
      result = edit();
      return isPromise(result) ? (Promise.resolve(result).finally(end) as T) : result;
    } finally {
      if (!isPromise(result)) end();
    }
  }

  private endStep(): void {
    this.turn = -1;
    this.typing = undefined;
  }

  /** A function that forgets whatever is recorded from now on. */
  private retraction(): () => void {
    const { past, future, turn, typing, replay } = this;
    const lengths = [past.at(-1), replay?.inverse, replay?.reactions].map(
      (step) => [step, step?.length] as const,
    );
    // Only the first edit of a turn, or one that ends a run of typing, changes the lists of steps.
    const lists =
      turn === delivery.turn && !typing
        ? []
        : [past, future, ...past.slice(-1)].map((list) => [list, [...list]] as const);
    return () => {
      for (const [step, length] of lengths) step?.splice(length!);
      for (const [list, items] of lists) replaceItems(list, 0, list.length, items);
      Object.assign(this, { turn, typing });
      this.onChange();
    };
  }

  clear(): void {
    this.past.length = this.future.length = 0;
    this.endStep();
    this.onChange();
  }

  /** Takes back the last step of one list, as one event, and adds its inverse to the other. */
  travel(from: Step[], to: Step[]): boolean {
    if (delivery.round || delivery.holds || delivery.setters.length || this.replay)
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
        this.endStep();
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

/** A history, as the recorder needs it. */
interface Log {
  readonly root: Node;
  /** Whether an edit to a node is a reaction to an undo or a redo, which will be taken back unheard. */
  overrules(node: Node): boolean;
  ignores(node: Node, key: Key | undefined): boolean;
  record(node: Node, key: Key | undefined, reversal: Reversal): void;
}

/** The logs of each tracked instance. They go when it does. */
const logs = /* @__PURE__ */ singleton('logs', new WeakMap<Node, Set<Log>>());

/** Hands a log the reversal of each edit inside its root. Gives a function that stops that. */
export function startRecording(log: Log): () => void {
  delivery.recorder ??= createRecorder();
  const own = logs.get(log.root) ?? new Set();
  logs.set(log.root, own.add(log));
  return () => own.delete(log);
}

function logsAbove(node: Node): Log[] {
  const found: Log[] = [];
  for (const holder of holdersOf(node)) for (const log of logs.get(holder) ?? []) found.push(log);
  return found;
}

/** Gives whether the edit stands. If one log overrules it, no other has to know. */
function record(node: Node, key: Key | undefined, reversalFor: (root: Node) => Reversal): boolean {
  const above = logsAbove(node).filter((log) => !log.ignores(node, key));
  const overruling = above.find((log) => log.overrules(node));
  for (const log of overruling ? [overruling] : above) log.record(node, key, reversalFor(log.root));
  return !overruling;
}

/** A change to what is kept beside a field, such as the text that a form could not read. */
interface Aside {
  /** The way to the field, innermost first. It goes by the nearest place that is watched. */
  readonly places: readonly { holder: unknown; key?: Key }[];
  /** Takes the change back, and the next time makes it again. */
  swap(): void;
}

/** Runs an edit. The change that it gives joins its step in each history, or is a step by itself. */
export function editWithAside(edit: () => Aside | undefined): void {
  const { turn } = delivery;
  const aside = edit();
  const { holder, key } = aside?.places.find((place) => nodeOf(place.holder)) ?? {};
  const node = nodeOf(holder);
  if (!aside || !node) return;
  const note = (): boolean => record(node, key, () => reversal);
  const reversal: Reversal = { isAssignment: true, find: () => node, run: () => (aside.swap(), note()) };
  // An assignment has ended its turn by now.
  const next = delivery.turn;
  delivery.turn = turn;
  note();
  delivery.turn = next;
  flush();
}

function createRecorder(): Recorder {
  // What `touching` saw, for the edit that follows it.
  let wasPresent = false;
  let position = 0;
  return {
    touching(node, key, isPresent, deletes) {
      wasPresent = isPresent;
      if (isPresent && deletes && logsAbove(node).length) position = positionOf(node.exposed, key);
    },
    edited(node, kind, key, oldValue, newValue) {
      const edit = { node, kind, key, oldValue, newValue, wasPresent, position };
      // The edits in an `update` have each been here already.
      return kind === 'update' || record(node, key, (root) => reversalOf(edit, root));
    },
    keeping: (node, key) => record(node, key, (root) => reversalOfKeeping(node, key, root)),
  };
}
