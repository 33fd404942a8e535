import { assertOptions, misuse } from '../issues/errors';
import { splitPath } from '../schema/field';
import { subtypesOf } from '../schema/related';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import { isWritableProxy, type Members } from '../shared/objects';
import { isModelType, modelType } from '../types/model';
import type { Type } from '../types/type';
import { isUntyped } from '../types/unknown';
import { modelNode } from '../watch/model-node';
import { reactiveLike } from '../watch/vue';
import { watch } from '../watch/watch';
import { startRecording, Timeline } from './timeline';

export interface HistoryOptions {
  /** How many steps to keep. The oldest go first. Default: all. */
  limit?: number | undefined;
  /** Edits of one field that follow each other within this many milliseconds are one step. */
  mergeWithin?: number | undefined;
  /** Dotted paths of fields that are not tracked. `*` stands for any item of a collection. */
  ignore?: readonly string[] | undefined;
}

/** What `trackHistory` gives. Its functions need no `this`, so each can be an event handler. */
export interface UndoHistory {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Takes back the last step, as one event. Gives false if there is none. */
  undo(): boolean;
  /** Makes the last step that was undone again. Gives false if there is none. */
  redo(): boolean;
  /** Makes one step of all that is edited until a function returns, or until its promise settles. */
  group<T>(edit: () => T): T;
  /** Forgets every step, and goes on recording. */
  clear(): void;
  /** Forgets every step, and records no more. */
  stop(): void;
}

/** Records the changes to an instance and to all that it holds, so that they can be undone and redone. */
export function trackHistory(instance: object, options: HistoryOptions = {}): UndoHistory {
  assertOptions(options, /^(limit|mergeWithin|ignore)$/);
  const { limit = Infinity, mergeWithin = 0, ignore = [] } = options;
  if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity)))
    misuse('limit must be a whole number of steps');
  if (!(typeof mergeWithin === 'number' && mergeWithin >= 0))
    misuse('mergeWithin must be a number of milliseconds');
  if (!Array.isArray(ignore) || ignore.some((path) => typeof path !== 'string'))
    misuse(`ignore must be a list of paths, such as ['selected']`);
  const ignored = ignore.map(splitPath);
  for (const path of ignored) {
    if (!leadsToField(modelType(schemaOfInstance(instance).model), path))
      misuse(`ignore names "${path.join('.')}", which does not lead to a stored field`);
  }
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
  const timeline: Timeline = new Timeline(root, { limit, mergeWithin, ignored }, () =>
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
    group: (edit) => timeline.group(edit),
    clear: () => timeline.clear(),
    stop() {
      stopRecording();
      stopWatching();
      timeline.clear();
    },
  };
}

/** An item alone cannot be ignored, as the edits around it go by its position. */
function leadsToField(type: Type, [key, ...rest]: readonly string[]): boolean {
  const { '~kind': kind, parts = [] } = type;
  if (kind === 'nullable' || kind === 'union')
    return parts.some((part) => leadsToField(part, [key!, ...rest]));
  if (!isModelType(type))
    return (
      rest.length > 0 &&
      kind !== 'codec' &&
      (isUntyped(type) || parts.some((part) => leadsToField(part, rest)))
    );
  const schema = schemaFor(type.model);
  return [schema, ...subtypesOf(schema)].some(({ stored }) =>
    stored.some((field) => field.name === key && (!rest.length || leadsToField(field.type, rest))),
  );
}
