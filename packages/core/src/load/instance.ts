import { COPY, INITIAL, store } from '../live/assign';
import { construct } from '../live/setup';
import { keepExtra } from '../schema/extras';
import type { Slot } from '../schema/slot';
import { initialValue, storedValue } from '../schema/state';
import type { View } from '../schema/view';
import type { Members } from '../shared/objects';
import { applyEarlyRules, applyLateRules, checkStored } from '../validate/instance';
import {
  decode,
  namingOf,
  pathIn,
  readExtras,
  readValue,
  reportMissing,
  valueAt,
  type Naming,
} from './input';
import type { Load } from './load';

// The interpreter. It defines what loading does; generated code only takes shortcuts through it.

export function readInstance(view: View, input: Members, load: Load, depth: number): unknown {
  return load.enter(depth)
    ? fillInstance(view, input, construct(view.schema, load.cast), load, depth)
    : input;
}

export function fillInstance(
  view: View,
  input: Members,
  instance: Members,
  load: Load,
  depth: number,
): Members {
  const start = load.count;
  const naming = namingOf(view, input);
  const isJson = naming === 'wire' && !load.isText;
  for (const slot of view.stored) {
    const { directKey, field } = slot;
    const raw =
      isJson && directKey !== undefined && Object.hasOwn(input, directKey) ? input[directKey] : undefined;
    if (raw === undefined) {
      readSlot(view, slot, input, instance, load, depth, naming);
      continue;
    }
    // What `readSlot` comes down to for most fields.
    const mark = load.count;
    const value = slot.isReady?.(raw) ? raw : field.type.read(raw, load, depth + 1);
    instance[field.name] = value;
    if (slot.rules.length > 0 || load.count !== mark) concludeSlot(slot, value, load, mark);
  }
  finishInstance(view, input, instance, load, depth, start, naming);
  return instance;
}

export function readSlot(
  view: View,
  slot: Slot,
  input: Members,
  instance: Members,
  load: Load,
  depth: number,
  naming: Naming = 'wire',
): void {
  const { field } = slot;
  const mark = load.count;
  const path = pathIn(input, naming, slot, load);
  let value = valueAt(input, naming, path, load);
  if (value !== undefined && slot.decode && naming === 'wire') value = decode(slot, value, instance, load);

  if (value === undefined) {
    value = keepDefault(slot, instance, load);
    if (value !== undefined) checkStored(slot, value, load, depth);
    else if (!slot.optional) reportMissing(view, input, path, load);
  } else {
    if (load.count === mark) value = readValue(slot, value, load, depth);
    if (field.isLive || field.hasOwnAccessors) {
      // An instance's values have been through the `set` hook. Under `super.entt()`, wire data never goes through it.
      const isFinal =
        load.options.hooks === false ||
        input instanceof view.schema.model ||
        (view.schema.isManaged && load.isWire);
      store(instance, field, value, isFinal ? COPY : INITIAL);
      value = storedValue(instance, field);
    } else {
      instance[field.name] = value;
    }
  }
  concludeSlot(slot, value, load, mark, path);
}

function keepDefault({ field }: Slot, instance: Members, load: Load): unknown {
  const value = initialValue(instance, field);
  if (value === undefined || load.options.defaults !== false || field.hasOwnAccessors) return value;
  store(instance, field, undefined, COPY);
  return undefined;
}

/** The end of a slot's first round. `mark` is the count before it began. */
export function concludeSlot(
  slot: Slot,
  value: unknown,
  load: Load,
  mark: number,
  path = slot.paths[0]!,
): void {
  applyEarlyRules(slot, value, load, mark);
  if (load.count !== mark) load.locate(mark, slot.field.name, path);
}

/** What follows the fields. `start` is the count before the first of them. */
export function finishInstance(
  view: View,
  input: Members,
  instance: Members,
  load: Load,
  depth: number,
  start: number,
  naming: Naming = 'wire',
): void {
  if (load.policyFor(view) !== 'strip') {
    for (const [key, value] of readExtras(view, input, naming, load, depth)) keepExtra(instance, key, value);
  }
  if (view.hasLateRules)
    applyLateRules(view, instance, load, start, (slot) => pathIn(input, naming, slot, load));
}
