import type { Key } from '../issues/issue';

/**
 * | kind | `path` leads to | `oldValue`, `newValue` |
 * |---|---|---|
 * | `set` | a field, list item, or entry of a record or Map | the two values |
 * | `delete` | an entry of a record or Map | the value, undefined |
 * | `splice` | the first list item affected | the items removed, the items inserted |
 * | `add`, `remove` | a Set | the member is the new or the old value |
 * | `clear` | a Map or Set | a copy of it, undefined |
 * | `update` | a model | undefined; see `changes` |
 */
export type ChangeKind = 'set' | 'delete' | 'splice' | 'add' | 'remove' | 'clear' | 'update';

/** What a watcher is told. */
export interface Change<T = object> {
  readonly kind: ChangeKind;
  /** The instance that this event is for. */
  readonly source: T;
  /** The field of `source` that changed or holds what changed, or false for an `update` of `source` itself. */
  readonly propertyName: string | false;
  /** From `source` to what changed. */
  readonly path: readonly Key[];
  /** Null if the change is inside a nested model: see `origin`. */
  readonly oldValue: unknown;
  readonly newValue: unknown;
  /** The event of the nested model that the change came through. */
  readonly innerEvent: Change | undefined;
  /** The innermost event, which is this one if there is no `innerEvent`. */
  readonly origin: Change;
  /** What an `update` of `source` batched. */
  readonly changes: readonly Change<T>[] | undefined;
}
