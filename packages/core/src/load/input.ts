import { cloneValue } from '../construct/construct';
import { DefinitionError, misuse } from '../issues/errors';
import { misspelt, REQUIRED, UNREADABLE } from '../issues/problems';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import { type Step, valueReader } from '../plan/step';
import { asWritten, type Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { schemaOfInstance } from '../schema/schema';
import type { Slot } from '../schema/slot';
import { classOf, dig, isObject, type Members, remember } from '../shared/objects';
import { cannotFill, COPIER, copyBacking } from '../state/storage';
import { isModelInstance } from '../types/model';
import { partsOf } from '../types/spec';
import type { Read } from '../types/type';

// How one field is taken from an input. Whole loads and patches share this.

/** Applies a step's mapping. The mapping sees input that nothing has checked, so its failure is the input's. */
export function decode({ decode, field }: Slot, raw: unknown, instance: object, call: Call): unknown {
  let value: unknown;
  try {
    value = decode!(raw, instance);
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    call.add(UNREADABLE);
    return raw;
  }
  return value instanceof Promise && value !== raw
    ? misuse(`The mapping of ${field.name} must not give a promise`)
    : value;
}

/**
 * A step's reader. What an instance holds for a codec is decoded already, even if it looks like wire data, and so is
 * an object that a mapping made. `value` is what the mapping gave for `given`.
 */
export function readerFor(step: Step, input: object, given: unknown, value: unknown): Read {
  const source = value !== given && isObject(value) ? step.field : sourceOf(step.field, input);
  const isDecoded = source && partsOf(source.type).some((type) => type['~kind'] === 'codec');
  return isDecoded ? valueReader(step, step.mode.with('prefersRuntime', true)) : step.read;
}

/** The field of the same name in an input that is an instance. */
function sourceOf({ name }: Field, input: object): Field | undefined {
  return isModelInstance(input) ? schemaOfInstance(input).byName.get(name) : undefined;
}

/** Whether an input is an instance whose value has been through this field's setter or `set` function. */
export function isConverted(field: Field, input: object, { model }: Schema): boolean {
  const source = sourceOf(field, input);
  if (!source || input instanceof model) return !!source;
  if (field.hasOwnAccessors) return model.prototype instanceof classOf(input);
  return !!field.convert && asWritten(source.options.set) === asWritten(field.options.set);
}

/** Gives a getter and a setter the value that those of another instance hold. */
export function fillFrom(source: Members, instance: object, field: Field, value: unknown): void {
  if (!isObject(value)) copyBacking(source, instance, field, cloneValue);
  if (!COPIER.fill(instance, field, value)) cannotFill(instance, field);
}

/** Reports a missing field, with the key that was probably meant for it. */
export function reportMissing({ view }: Plan, input: object, path: readonly string[], call: Call): void {
  const wanted = path.at(-1)!;
  const holder = call.failures < call.issueLimit ? dig(input, path.slice(0, -1)) : undefined;
  const spellings = remember((call.spellings ??= new Map()), holder, () => spellingsIn(holder));
  const sent = spellings
    .get(squash(wanted))
    ?.find((key: string) => key !== wanted && !view.slots.some(({ paths }) => paths[0]![0] === key));
  call.add(sent === undefined ? REQUIRED : misspelt(sent));
}

function spellingsIn(holder: unknown): Map<string, string[]> {
  const spellings = new Map<string, string[]>();
  for (const key of isObject(holder) ? Object.keys(holder) : [])
    remember(spellings, squash(key), () => []).push(key);
  return spellings;
}

function squash(key: string): string {
  return key.replace(/[-_ ]/g, '').toLowerCase();
}
