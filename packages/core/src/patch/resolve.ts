import { areEqual } from '../compare/equal';
import { construct } from '../construct/construct';
import { READ_ONLY } from '../issues/problems';
import { assemble } from '../load/assemble';
import { castAssigned } from '../load/mode';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { memberOf } from '../schema/field';
import type { FieldRecord } from '../schema/registry';
import type { Schema } from '../schema/resolve';
import { schemaFor } from '../schema/schema';
import { classOf, entriesOf, put, type Members } from '../shared/objects';
import { INITIAL, peekValue } from '../state/access';
import { extrasOf } from '../state/extras';
import { storeAll } from './apply';
import { Changes, collectionOf, EntryChanges } from './changes';
import { deepCopy } from '../construct/working-copy';

/** Stands for the new value in a patch that has failed. It differs from every old one. */
const UNRESOLVED = /* @__PURE__ */ Symbol();

/** How changes are held against the instance that they are for. */
export interface Resolving {
  readonly mode: Mode;
  readonly call: Call;
  isLocked(options: FieldRecord, current: unknown): boolean;
}

/**
 * Reports the changes to fields that are locked. Changes to a record, a Map, an absent model or one that
 * `construct` made cannot be applied in place, so each is replaced here with the whole new value.
 */
export function resolveChanges(instance: object, changes: Changes, resolving: Resolving): void {
  const { call, isLocked } = resolving;
  const schema = schemaFor(classOf(instance));
  const { byName, factory } = schema;
  for (const [name, sent] of changes.values) {
    const field = byName.get(name);
    if (!field) continue;
    const mark = call.count;
    const current = peekValue(instance, field);
    let value = changes.replaced?.get(name) ?? sent;
    if (value instanceof Changes && !isInPlace(current, value)) {
      (changes.replaced ??= new Map()).set(name, value);
      changes.values.set(name, (value = wholeValue(current, value, within(schema, name, resolving))));
    }
    const isClosed = isLocked(field.options, current) || (!!factory && Object.isFrozen(instance));
    if (value instanceof Changes) {
      changes.values.set(name, value);
      resolveChanges(current as object, value, within(schema, name, resolving));
    } else if (isClosed && !areEqual(current, value, field)) call.refuse(READ_ONLY);
    else if (isClosed && factory) changes.values.delete(name);
    if (call.count !== mark) call.locate(mark, name, field.from[0]);
  }
}

function isInPlace(current: unknown, changes: Changes): boolean {
  return (
    !(changes instanceof EntryChanges) &&
    current instanceof changes.model &&
    !schemaFor(classOf(current)).factory
  );
}

/** A new value with the changes, which leaves the current one as it is. */
function wholeValue(current: unknown, change: unknown, resolving: Resolving): unknown {
  const { call } = resolving;
  if (!(change instanceof Changes)) return change;
  // The patch has failed, and the class's own code must not meet a value of the wrong type.
  if (!call.lenient && call.hasTypeFailure(0)) return UNRESOLVED;
  if (change instanceof EntryChanges) return withEntries(current, change, resolving);
  const old = current instanceof change.model ? current : undefined;
  const schema = schemaFor(old ? classOf(old) : change.model);
  if (schema.factory) return rebuilt(schema, old, change, resolving);
  const instance = old ? deepCopy(old, new Map()) : construct(schema, castAssigned);
  resolveChanges(instance, change, old ? resolving : { ...resolving, isLocked: () => false });
  storeAll(instance, change, INITIAL, call, []);
  return instance;
}

function withEntries(current: unknown, { model, values }: EntryChanges, resolving: Resolving): object {
  const { call } = resolving;
  const entries = new Map(((!Array.isArray(current) && entriesOf(current)) || []) as [string, unknown][]);
  for (const [key, item] of values) {
    const mark = call.count;
    if (item === null) entries.delete(key);
    else entries.set(key, wholeValue(entries.get(key), item, resolving));
    call.locate(mark, key);
  }
  return collectionOf(model, entries);
}

/** What `construct` makes of the old values and the changes. */
function rebuilt(schema: Schema, old: object | undefined, changes: Changes, resolving: Resolving): unknown {
  const { call, mode, isLocked } = resolving;
  const values: Members = Object.fromEntries([...(old ? extrasOf(old) : []), ...changes.extras]);
  for (const field of schema.stored) {
    const { name, options } = field;
    const mark = call.count;
    const held = old && peekValue(old, field);
    const value = changes.values.has(name)
      ? wholeValue(held, changes.values.get(name), within(schema, name, resolving))
      : held;
    // On a getter alone, `readOnly` says no more than that the field is stored.
    const isClosed = old && isLocked(options, held) && !isGetterAlone(schema, name);
    if (isClosed && !areEqual(held, value, field)) call.refuse(READ_ONLY);
    put(values, name, value);
    call.locate(mark, name, field.from[0]);
  }
  const checking = call.lenient ? mode : mode.strict;
  return assemble(schema.model, values, checking, !old, call, 0);
}

function isGetterAlone({ model }: Schema, name: string): boolean {
  const member = memberOf(model, name);
  return !!member?.get && !member.set;
}

/** A context may send a field's value into another. */
function within({ model }: Schema, name: string, resolving: Resolving): Resolving {
  const step = planFor(resolving.mode, model).steps.find(({ field }) => field.name === name);
  return step?.nested ? { ...resolving, mode: step.mode } : resolving;
}
