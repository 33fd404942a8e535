import type { Key } from '../issues/issue';
import { singleton } from '../shared/singleton';
import { delivery } from '../watch/delivery';
import { holdersOf, type Node } from '../watch/node';
import type { Recorder } from '../watch/recorder';
import { positionOf } from './keyed';
import { type Reversal, reversalOf, reversalOfKeeping } from './reversal';

/** A history, as the recorder needs it. */
export interface Log {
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
