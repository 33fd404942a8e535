import { areEqual } from '../compare/equal';
import { cloneValue, construct } from '../construct/construct';
import { READ_ONLY } from '../issues/problems';
import { castAssigned, valuesMode } from '../load/mode';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import type { FieldRecord } from '../schema/registry';
import { schemaFor } from '../schema/schema';
import { classOf, entriesOf } from '../shared/objects';
import { INITIAL, peekValue } from '../state/access';
import { modelType } from '../types/model';
import { storeAll } from './apply';
import { Changes, collectionOf, EntryChanges } from './changes';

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
  const { byName, factory } = schemaFor(classOf(instance));
  for (const [name, sent] of changes.values) {
    const field = byName.get(name);
    if (!field) continue;
    const mark = call.count;
    const current = peekValue(instance, field);
    let value = changes.replaced?.get(name) ?? sent;
    if (value instanceof Changes && !isInPlace(current, value)) {
      (changes.replaced ??= new Map()).set(name, value);
      changes.values.set(name, (value = wholeValue(current, value, resolving)));
    }
    const isClosed = isLocked(field.options, current) || (!!factory && Object.isFrozen(instance));
    if (value instanceof Changes) {
      changes.values.set(name, value);
      resolveChanges(current as object, value, resolving);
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
  const { call, mode } = resolving;
  if (!(change instanceof Changes)) return change;
  // The patch has failed, and the class's own code must not meet a value of the wrong type.
  if (!call.lenient && call.hasTypeFailure(0)) return UNRESOLVED;
  const isEntries = change instanceof EntryChanges;
  const old = !isEntries && current instanceof change.model ? current : undefined;
  const schema = isEntries ? undefined : schemaFor(old ? classOf(old) : change.model);
  if (schema && !schema.factory) {
    const instance = old ? cloneValue(old) : construct(schema, castAssigned);
    resolveChanges(instance, change, old ? resolving : { ...resolving, isLocked: () => false });
    storeAll(instance, change, INITIAL, call, []);
    return instance;
  }

  const kept = schema
    ? schema.stored.map((field) => [field.name, old && peekValue(old, field)])
    : !Array.isArray(current) && entriesOf(current);
  const entries = new Map((kept || []) as [string, unknown][]);
  for (const [key, item] of change.values) {
    const mark = call.count;
    if (isEntries && item === null) entries.delete(key);
    else entries.set(key, wholeValue(entries.get(key), item, resolving));
    call.locate(mark, key);
  }
  const values = collectionOf(change.model, entries);
  const creating = valuesMode().with('rules', mode.settings.rules || !call.lenient);
  return schema ? creating.readerOf(modelType(schema.model))(values, call, 0) : values;
}
