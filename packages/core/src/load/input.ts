import { DefinitionError } from '../issues/errors';
import { misspelt, REQUIRED, UNKNOWN_KEY, UNREADABLE } from '../issues/problems';
import { extrasOf } from '../schema/extras';
import { schemaOfInstance } from '../schema/schema';
import type { Slot } from '../schema/slot';
import { storedValue } from '../schema/state';
import { expectedKeys, type View } from '../schema/view';
import { dig, member, type Members } from '../shared/objects';
import { isModelInstance } from '../types/model';
import { isBlank } from '../types/type';
import { Unknown } from '../types/unknown';
import { inContextOf } from '../validate/instance';
import type { Load } from './load';

// How one field, or one stray key, is taken from an input. Whole loads and patches share this.

/** Wire data goes by wire names. Runtime values, and an instance of any model, go by property names. */
export type Naming = 'wire' | 'property' | 'instance';

export function namingOf(view: View, input: object): Naming {
  return isModelInstance(input) ? 'instance' : view.form === 'own' ? 'property' : 'wire';
}

/** Where the input has a slot's value, or where it should have had it. */
export function pathIn(input: object, naming: Naming, slot: Slot, load: Load): readonly string[] {
  if (naming !== 'wire') return [slot.field.name];
  const { paths } = slot;
  return (
    (paths.length > 1 && paths.find((path) => valueAt(input, naming, path, load) !== undefined)) || paths[0]!
  );
}

export function valueAt(input: object, naming: Naming, path: readonly string[], load: Load): unknown {
  if (naming === 'instance') {
    const field = schemaOfInstance(input).byName.get(path[0]!);
    return field ? storedValue(input, field) : member(input, path[0]!);
  }
  const value = dig(input, path);
  return load.isText && isBlank(value) ? undefined : value;
}

/** Applies a slot's mapping. The mapping sees input that nothing has checked, so its failure is the input's. */
export function decode(slot: Slot, raw: unknown, instance: object, load: Load): unknown {
  try {
    return slot.decode!(raw, instance);
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    load.add(UNREADABLE);
    return raw;
  }
}

/** Converts and checks a slot's value, which is not undefined. */
export function readValue(slot: Slot, raw: unknown, load: Load, depth: number): unknown {
  const { type } = slot.field;
  if (slot.nested === undefined) return type.read(raw, load, depth + 1);
  if (slot.nested) return inContextOf(slot, load, () => type.read(raw, load, depth + 1));
  const attempt = load.trial(true, () => type.read(raw, load, depth + 1));
  return attempt.overflowed ? load.adopt(attempt) : attempt.value;
}

/** Reports a missing field, with the key that was probably meant for it. */
export function reportMissing(view: View, input: object, path: readonly string[], load: Load): void {
  const wanted = path.at(-1)!;
  const holder = load.failures < load.issueLimit ? dig(input, path.slice(0, -1)) : undefined;
  const sent = Object.keys(holder ?? {}).find(
    (key) =>
      key !== wanted &&
      Math.abs(key.length - wanted.length) < 8 &&
      squash(key) === squash(wanted) &&
      !view.slots.some(({ paths }) => paths[0]![0] === key),
  );
  load.add(sent === undefined ? REQUIRED : misspelt(sent));
}

function squash(key: string): string {
  return key.replace(/[-_ ]/g, '').toLowerCase();
}

/** Applies the policy on unknown keys. Gives the entries to keep. */
export function readExtras(
  view: View,
  input: Members,
  naming: Naming,
  load: Load,
  depth: number,
): [string, unknown][] {
  const policy = load.policyFor(view);
  if (policy === 'strip') return [];
  const expected = expectedKeys(view);
  const kept: [string, unknown][] = [];
  for (const [key, value] of naming === 'instance' ? extrasOf(input) : Object.entries(input)) {
    if (value === undefined || expected.has(key)) continue;
    const mark = load.count;
    if (policy === 'reject') load.add(UNKNOWN_KEY);
    else if (!isTaken(view, key)) kept.push([key, Unknown.read(value, load, depth + 1)]);
    load.locate(mark, key);
    if (load.halted) break;
  }
  return kept;
}

/** Keeping a key must not be a way round a field that is hidden, renamed or outside the context. */
function isTaken({ schema }: View, key: string): boolean {
  return schema.fields.some(
    ({ name, from, to }) => name === key || [...from, to].some((path) => path[0] === key),
  );
}
