import { READ_ONLY, UNKNOWN_KEY } from '../issues/problems';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import { isStructured } from '../plan/step';
import type { Field } from '../schema/field';
import { expectedKeys } from '../schema/view';
import { isObject, isPlain, member, type Members } from '../shared/objects';
import { extrasOf } from '../state/state';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { isBlank } from '../types/type';
import { Unknown } from '../types/unknown';

/** Applies the policy on unknown keys. Gives the entries to keep. */
export function readExtras(plan: Plan, input: Members, call: Call, depth: number): [string, unknown][] {
  const { unknownKeys, mode, schema, steps } = plan;
  const kept: [string, unknown][] = [];
  if (unknownKeys === 'strip' && !mode.isText) return kept;
  const expected = expectedKeys(plan.view);
  for (const [key, value] of isModelInstance(input) ? extrasOf(input) : Object.entries(input)) {
    if (value === undefined || expected.has(key)) continue;
    if (mode.isText && steps.some(({ paths }) => paths.some((path) => path[0] === key))) continue;
    const mark = call.count;
    if (unknownKeys === 'reject') call.add(UNKNOWN_KEY);
    else if (unknownKeys === 'strip') refuseFlatName(plan, key, value, call);
    else if (!schema.takenKeys.has(key)) kept.push([key, mode.readerOf(Unknown)(value, call, depth + 1)]);
    call.locate(mark, key);
    if (call.halted) break;
  }
  return kept;
}

/** `range.from` and `lines[0].price` are meant for a field, so they must not be dropped as unknown keys are. */
function refuseFlatName({ steps }: Plan, name: string, value: unknown, call: Call): void {
  const [key, part] = name.split(/[.[]/, 2);
  if (
    part === undefined ||
    isBlank(value) ||
    !steps.some((step) => step.paths[0]![0] === key && isStructured(step))
  )
    return;
  call.add({
    ...UNKNOWN_KEY,
    message: `is not a known field (nest with brackets alone, as in ${key}[a][b])`,
  });
}

/** The compiler cannot tell a getter from a read-only field, so it lets `create` be given a value that would be lost. */
export function refuseComputed({ view }: Plan, values: Members, instance: object, call: Call): void {
  if (call.count !== 0 || !isPlain(values)) return;
  for (const { field } of view.slots) {
    const given = field.computed ? member(values, field.name) : undefined;
    // A row or a spread may well repeat what the getter gives.
    if (given === undefined || !isDifferent(given, instance, field)) continue;
    call.add({
      ...READ_ONLY,
      message: 'is computed, so it cannot be given another value',
      path: [field.name],
    });
  }
}

/** Only simple values are compared, as a row may hold any other in its wire form. */
function isDifferent(given: unknown, instance: object, field: Field): boolean {
  try {
    const computed = storedValue(instance, field);
    return !isObject(given) && !isObject(computed) && String(given ?? null) !== String(computed ?? null);
  } catch {
    // A getter that cannot work with these values has no answer to differ from.
    return false;
  }
}
