import fc from 'fast-check';
import * as entt from 'entt-models';
import { NEAR_MISSES } from './damage';

// Small models whose fields run the user's own code, with a log of each call of it.

const TYPES = {
  text: { type: String, preset: 'ab', rules: [entt.minLength(2)] },
  count: { type: entt.Integer, preset: 2, rules: [entt.min(1)] },
  flag: { type: Boolean, preset: true, rules: [] },
  words: { type: [String], preset: ['ab'], rules: [entt.maxLength(2)] },
};

/** Each is written for the field's type alone, as people write them. */
const CONVERSIONS: Record<string, (value: any) => unknown> = {
  tidies: (value) =>
    typeof value === 'string' ? value.trim() : (value.map?.((word: string) => word.trim()) ?? value),
  grows: (value) =>
    typeof value === 'boolean' ? !value : Array.isArray(value) ? [...value, 'x'] : value + value.valueOf(),
  throws(value) {
    if (String(value).includes('1')) throw new RangeError('is refused');
    return value;
  },
  stumbles: (value) => value.toFixed(),
  forgets: () => undefined,
};

const RULES: Record<string, (log: string[]) => entt.RuleSpec[]> = {
  none: () => [],
  function: (log) => [(value) => (log.push('function'), !String(value).includes('b') || 'has a b')],
  two: (log) => [
    (value) => (log.push('first'), value !== 2),
    entt.present(),
    (value) => (log.push('second'), value !== true),
  ],
  when: (log) => [
    entt.when(
      (value) => (log.push('when'), value !== 'ab'),
      (value) => value !== 'abc',
    ),
  ],
  always: () => [entt.notNull()],
};

const keyOf = <T extends object>(table: T) => fc.constantFrom(...(Object.keys(table) as (keyof T)[]));

export const fieldPlans = fc.record({
  type: keyOf(TYPES),
  presence: fc.constantFrom('required', 'optional', 'nullable', 'default', 'function'),
  rules: keyOf(RULES),
  through: fc.constantFrom('nothing', 'nothing', 'set', 'setter', 'extension', 'mapping'),
  conversion: keyOf(CONVERSIONS),
});

export type FieldPlan = typeof fieldPlans extends fc.Arbitrary<infer T> ? T : never;

export const fieldValues = fc.oneof(
  fc.constantFrom<unknown>(
    'ab',
    ' a ',
    ' cd ',
    'abc',
    'c1',
    1,
    2,
    3,
    0,
    true,
    false,
    [],
    [' cd '],
    ['c', 'd'],
    ['c', 1],
    null,
  ),
  fc.constantFrom<unknown>(...NEAR_MISSES),
);

/** A model whose fields are named f0, f1 and so on. */
export function modelOf(plans: FieldPlan[], log: string[] = [], options: entt.EntityOptions = {}): any {
  const props: Record<string, object> = {};
  const methods = {};
  const byExtension = new Map<string, (value: unknown) => unknown>();
  plans.forEach(({ type, presence, rules, through, conversion }, index) => {
    const name = `f${index}`;
    const { preset, ...base } = TYPES[type];
    const convert = (value: unknown) => (log.push(`${through} ${name}`), CONVERSIONS[conversion](value));
    const initial = presence === 'function' ? () => (log.push('default'), entt.clone(preset)) : preset;
    const isConverting = through !== 'nothing' && through !== 'mapping';
    props[name] = {
      type: base.type,
      rules: [...base.rules, ...RULES[rules](log)],
      optional: presence === 'optional',
      nullable: presence === 'nullable',
      // A default goes through the conversion, and one that it refuses is a mistake in the declaration.
      ...(/default|function/.test(presence) && !isConverting && { default: initial }),
      ...(through === 'set' && { set: convert }),
      ...(through === 'mapping' && { deserialize: convert }),
    };
    if (through === 'extension') byExtension.set(name, convert);
    if (through !== 'setter') return;
    const held = new WeakMap<object, unknown>();
    Object.defineProperty(methods, name, {
      get() {
        return held.get(this);
      },
      set(value) {
        held.set(this, value == null ? value : convert(value));
      },
      enumerable: true,
    });
  });
  const set: entt.Extension['set'] = (value, _, { name }) =>
    value == null ? value : (byExtension.get(name) ?? ((same) => same))(value);
  return entt.defineModel('Random', props as any, {
    ...options,
    methods,
    extensions: byExtension.size ? [{ set }] : [],
  });
}

/** Some fields, and an input for them. */
export const fieldCases = fc
  .array(fc.tuple(fieldPlans, fc.option(fieldValues, { nil: undefined })), { minLength: 1, maxLength: 4 })
  .map((pairs) => ({
    plans: pairs.map(([plan]) => plan),
    input: Object.fromEntries(
      pairs.flatMap(([, value], index) => (value === undefined ? [] : [[`f${index}`, value]])),
    ),
  }));
