import { cloneValue } from '../construct/construct';
import type { Call } from '../plan/call';
import { entriesOf, hide, isObject, type Class, type Members } from '../shared/objects';
import { sharedSymbol } from '../shared/singleton';
import { isModelClass } from '../types/model';

/** Converted values for some of a model's fields. One for a nested model may itself be changes. */
export class Changes {
  readonly model: Class;
  /** By property name. Undefined clears a field. */
  readonly values = new Map<string, unknown>();
  /** The fields whose values came from an instance, and so have been through their setters or `set` functions. */
  converted: Set<string> | undefined = undefined;
  /** Unknown keys to keep. */
  extras: readonly [string, unknown][] = [];
  /** The changes that whole values have replaced, from which those are made again if the instance changes meanwhile. */
  replaced: Map<string, Changes> | undefined = undefined;
  /** Reading them has not shown all that applying them would lead to. */
  needsTrial = false;

  constructor(model: Class) {
    this.model = model;
  }
}

/** Changes to some entries of a record or a Map, by key. Null removes one. `model` is `Object` or `Map`. */
export class EntryChanges extends Changes {}

/** How an input is read as changes. */
export interface Reading {
  readonly call: Call;
  /** A nested model is read in the same way, and otherwise as a whole. */
  readonly isDeep: boolean;
  /** Blank text in a query or a form clears its field, and otherwise counts as not sent. */
  readonly clearsBlanks: boolean;
  /** Records and Maps are read by key, and otherwise as a whole. */
  readonly mergesRecords: boolean;
}

/** Marks what `parsePatch` gave, so that it is not taken for wire data. */
const ORIGIN = /* @__PURE__ */ sharedSymbol('changes');

type Origin = Pick<Changes, 'model' | 'extras'>;

export function isPatchObject(value: unknown): value is Members {
  return isObject(value) && value[ORIGIN] !== undefined;
}

/** Changes as users get them: a plain object. */
export function toPatchObject({ model, values, extras }: Changes): object {
  const result = collectionOf(
    model,
    [...values].map(([name, value]) => [name, shownValue(value)]),
  );
  hide(result, ORIGIN, { model, extras } satisfies Origin);
  return result;
}

export function collectionOf(model: Class, entries: Iterable<[string, unknown]>): object {
  return model === Map ? new Map(entries) : Object.fromEntries(entries);
}

export function shownValue(value: unknown): unknown {
  return value instanceof Changes ? toPatchObject(value) : value;
}

/** The object may have been edited, so nothing in it counts as checked. It may be applied again, so it is copied. */
export function fromPatchObject(object: Members): Changes {
  const { model, extras } = object[ORIGIN] as Origin;
  const changes = isModelClass(model) ? new Changes(model) : new EntryChanges(model);
  for (const [name, value] of entriesOf(object) as [string, unknown][])
    changes.values.set(name, isPatchObject(value) ? fromPatchObject(value) : cloneValue(value));
  changes.extras = cloneValue(extras);
  changes.needsTrial = true;
  return changes;
}
