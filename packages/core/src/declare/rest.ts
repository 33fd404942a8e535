import { misuse } from '../issues/errors';
import { UNKNOWN_KEY } from '../issues/issue';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import type { EntityOptions } from '../schema/options';
import type { Rest } from '../schema/registry';
import { expectedKeys } from '../schema/view';
import { isPlain, type Members, put } from '../shared/objects';
import { extrasOf } from '../state/state';
import { recordType } from '../types/containers';
import { isModelInstance } from '../types/model';
import { resolveType } from '../types/spec';
import type { ReadCall } from '../types/type';

/** The other keys of a model are kept as unknown ones are, and are otherwise the entries of a record. */
export function restOf({ rest, unknownKeys }: EntityOptions): Rest | undefined {
  // A subclass may have another policy.
  if (rest === undefined || unknownKeys !== 'keep') return undefined;
  const type = resolveType(rest);
  const record = recordType(type);
  return {
    type,
    read(plan: Plan, input, call, depth, isPatch) {
      const others = otherKeysIn(plan, input, call);
      if (
        ((call as Call).options as { records?: string }).records === 'merge' &&
        Object.values(others).some(isPlain)
      )
        misuse(
          `The rest of ${plan.schema.name} cannot be merged by key, as a patch replaces each value whole: use a field with recordOf`,
        );
      // In a patch, null removes a key.
      const removed = Object.keys(others).filter((key) => isPatch && others[key] === null && !type.is(null));
      for (const key of removed) delete others[key];
      const read = plan.mode.readerOf(record)(others, call, depth) as Members;
      return [...Object.entries(read), ...removed.map((key): [string, unknown] => [key, undefined])];
    },
    entriesOf: (value, takenKeys) =>
      isPlain(value) ? Object.entries(value).filter(([key]) => !takenKeys.has(key)) : extrasOf(value),
    check: (instance, mode, call, depth) =>
      void mode.readerOf(record)(Object.fromEntries(extrasOf(instance)), call, depth),
    describe(describer, isPatch) {
      const schema = describer.type(type);
      return isPatch && !type.is(null) ? { anyOf: [schema, { type: 'null' }] } : schema;
    },
  };
}

/** A key that would be a way round a hidden or renamed field cannot be kept, and must not be lost without a word. */
function otherKeysIn({ view, schema, mode, steps }: Plan, input: Members, call: ReadCall): Members {
  const expected = expectedKeys(view);
  const others: Members = {};
  for (const [key, value] of isModelInstance(input) ? extrasOf(input) : Object.entries(input)) {
    if (value === undefined || expected.has(key)) continue;
    if (mode.isText && steps.some(({ paths }) => paths.some((path) => path[0] === key))) continue;
    if (schema.takenKeys.has(key)) call.refuse({ ...UNKNOWN_KEY, path: [key] });
    else put(others, key, value);
  }
  return others;
}
