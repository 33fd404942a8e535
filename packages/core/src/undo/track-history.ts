import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Members } from '../shared/objects';
import { isWritableProxy } from '../shared/proxies';
import { modelNode } from '../watch/observe';
import { watch } from '../watch/watch';
import { reactiveLike } from './reactive';
import { startRecording } from './recording';
import { Timeline } from './timeline';

export interface HistoryOptions {
  /** How many steps to keep. The oldest go first. Default: all. */
  limit?: number | undefined;
}

/** What `trackHistory` gives. Its functions need no `this`, so each can be an event handler. */
export interface UndoHistory {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Takes back the last step, as one event. Gives false if there is none. */
  undo(): boolean;
  /** Makes the last step that was undone again. Gives false if there is none. */
  redo(): boolean;
  /** Forgets every step, and goes on recording. */
  clear(): void;
  /** Forgets every step, and records no more. */
  stop(): void;
}

/** Records the changes to an instance and to all that it holds, so that they can be undone and redone. */
export function trackHistory(instance: object, options: HistoryOptions = {}): UndoHistory {
  assertOptions(options, /^limit$/);
  const { limit = Infinity } = options;
  if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity)))
    misuse('limit must be a whole number of steps');
  // Only a watched instance reports its edits.
  const stopWatching = watch(instance, () => {});
  const root = modelNode(instance);

  const flags = { canUndo: false, canRedo: false };
  let proxy: Members | undefined;
  /** The flags as Vue tracks them, if it holds the instance or the history. */
  const trackedFlags = (reader?: object): typeof flags => {
    proxy ??= reader && isWritableProxy(reader as Members) ? (reader as Members) : root.state.proxy;
    return reactiveLike(proxy, flags);
  };
  const timeline: Timeline = new Timeline(root, limit, () =>
    Object.assign(trackedFlags(), { canUndo: timeline.past.length > 0, canRedo: timeline.future.length > 0 }),
  );
  const stopRecording = startRecording(timeline);

  return {
    get canUndo() {
      return trackedFlags(this).canUndo;
    },
    get canRedo() {
      return trackedFlags(this).canRedo;
    },
    undo: () => timeline.travel(timeline.past, timeline.future),
    redo: () => timeline.travel(timeline.future, timeline.past),
    clear: () => timeline.clear(),
    stop() {
      stopRecording();
      stopWatching();
      timeline.clear();
    },
  };
}
