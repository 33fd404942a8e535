import { cloneValue } from '../instance/construct';
import { misuse } from '../issues/errors';
import type { Call } from '../plan/call';
import { schemaOfInstance } from '../schema/schema';
import type { View } from '../schema/view';
import { entriesOf, hide, isMap, isObject, isPlain, type Class, type Members } from '../shared/objects';
import { sharedSymbol } from '../shared/runtime';
import { isSame } from '../state/storage';
import { withoutNull } from '../types/nullable';
import type { Type } from '../types/type';
import { isUntyped } from '../types/unknown';

/** Converted values for some of a model's fields. One for a nested model may itself be changes. */
export class Changes {
  readonly model: Class;
  /** By property name. Undefined clears a field. */
  readonly values = new Map<string, unknown>();
  /** The fields whose values came from an instance, and so have been through their setters or `set` functions. */
  converted: Set<string> | undefined;
  /** What a setter or a `set` function made of a value while it was checked. */
  conversions: Map<string, unknown> | undefined;
  /** Unknown keys to keep. */
  extras: readonly [string, unknown][] = [];
  /** Null for one of those removes it, as it clears a field. A lenient load stores what it is given. */
  removesNull = true;
  /** The new instance that was made of them, so that its `set` functions run once however often they are resolved. */
  made: object | undefined;
  /** The view that they were read in. Changes to entries have none. */
  view: View | undefined;
  /** If `parsePatch` gave them: the fields that still have what its input had. */
  sent: Set<string> | undefined;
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

interface Origin extends Pick<Changes, 'model' | 'view' | 'extras' | 'conversions'> {
  /** What the object had at first. */
  readonly shown: ReadonlyMap<string, unknown>;
}

export function isPatchObject(value: unknown): value is Members {
  return isObject(value) && value[ORIGIN] !== undefined;
}

/** Changes as users get them: a plain object. */
export function toPatchObject(changes: Changes): object {
  const shown = new Map(Array.from(changes.values, ([name, value]) => [name, shownValue(value)]));
  const result = collectionOf(changes.model, shown);
  hide(result, ORIGIN, { ...changes, shown } satisfies Origin);
  return result;
}

export function collectionOf(model: Class, entries: Iterable<[string, unknown]>): object {
  return model === Map ? new Map(entries) : Object.fromEntries(entries);
}

export function shownValue(value: unknown): unknown {
  return value instanceof Changes ? toPatchObject(value) : value;
}

/** The object may have been edited, so nothing in it counts as checked. It may be applied again, so it is copied. `base` is what it is for. */
export function fromPatchObject(object: Members, mergesRecords: boolean, base?: object): Changes {
  const { model, view, extras, conversions, shown } = originOf(object);
  const changes = view ? new Changes(model) : new EntryChanges(model);
  for (const [name, value] of entriesOf(object) as [string, unknown][]) {
    changes.values.set(
      name,
      isPatchObject(value) ? fromPatchObject(value, mergesRecords) : cloneValue(value),
    );
    if (!view || !shown.has(name) || !isSame(shown.get(name), value)) continue;
    (changes.sent ??= new Set()).add(name);
    if (
      mergesRecords &&
      isKeyed(withoutNull(view.schema.byName.get(name)!.type)) &&
      (isPlain(value) || isMap(value)) &&
      !isPatchObject(value)
    )
      misuse(`${name} was read whole, so it cannot be merged: pass records: 'merge' to parsePatch too`);
    // An instance of another class may lack the `set` function that the value is still waiting for.
    if (base && conversions?.has(name) && !schemaOfInstance(base).byName.get(name)?.isConverting)
      changes.values.set(name, cloneValue(conversions.get(name)));
  }
  changes.view = view;
  changes.extras = cloneValue(extras);
  changes.needsTrial = true;
  return changes;
}

export function originOf(patch: Members): Origin {
  return patch[ORIGIN] as Origin;
}

/** Whether `records: 'merge'` changes a value of a type by key. */
export function isKeyed(type: Type): boolean {
  return type['~kind'] === 'record' || type['~kind'] === 'map' || isUntyped(type);
}
