import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compare } from '../../src/check/compare';
import { areSame, FORMS, type Form } from '../../src/check/lock';
import { entt, lockOf } from './support';

const CASES = Number(process.env.FUZZ_CASES ?? 100);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

entt.configure({ onIssue() {} });

// A definition is a tree of words, and an edit puts another word in one place. Each function has a text of its own.

const { Integer, enumOf, min, max, minLength, maxLength } = entt;
const TEXT_RULES = [
  [],
  [minLength(2)],
  [minLength(4), maxLength(6)],
  [maxLength(9)],
  [entt.length(5)],
  [entt.present()],
  [entt.pattern(/^[a-f]+$/)],
  [entt.pattern(/^[a-f]+$/i)],
  [entt.oneOf(['a', 'b'])],
  [entt.noneOf(['oak', ''])],
  [(text: string) => text.length % 2 === 0],
];
const NUMBER_RULES = [
  [],
  [min(0)],
  [entt.greaterThan(0)],
  [min(1), max(9)],
  [entt.lessThan(9)],
  [max(9)],
  [entt.multipleOf(2)],
  [entt.multipleOf(4)],
  [entt.notNull()],
  [entt.when((n) => n > 3, max(5))],
];
const DATE_RULES = [[], [entt.after(new Date('2022-01-01'))], [entt.after(new Date('2024-01-01'))]];

const LEAVES: Record<string, [type: any, preset: unknown, rules: any[][]]> = {
  text: [String, 'ab', TEXT_RULES],
  trimmed: [entt.normalized(String, entt.trim), 'ab', TEXT_RULES],
  upper: [entt.normalized(String, entt.upperCase), 'AB', TEXT_RULES],
  narrow: [enumOf(['a', 'b']), 'a', [[]]],
  wide: [enumOf(['a', 'b', 'c']), 'a', [[]]],
  open: [enumOf(['a'], { open: true }), 'a', [[]]],
  levels: [enumOf([1, 2.5]), 1, [[]]],
  integer: [Integer, 4, NUMBER_RULES],
  number: [Number, 4, NUMBER_RULES],
  bigint: [BigInt, 4n, NUMBER_RULES],
  boolean: [Boolean, true, [[]]],
  date: [Date, new Date('2023-01-01'), DATE_RULES],
  day: [entt.DateOnly, new Date('2023-01-01'), DATE_RULES],
  seconds: [entt.timestamp('s'), new Date('2023-01-01'), DATE_RULES],
  milliseconds: [entt.timestamp('ms'), new Date('2023-01-01'), DATE_RULES],
  unknown: [entt.Unknown, 1, [[]]],
};

const COLLECTIONS: Record<string, (type: any) => any> = {
  list: (type) => [type],
  skipping: (type) => entt.skipInvalid([type]),
  set: entt.setOf,
  record: entt.recordOf,
  keyed: (type) => entt.recordOf(type, { keys: enumOf(['a', 'b']) }),
};
const WRAPPERS: Record<string, (type: any) => any> = {
  none: (type) => type,
  nullable: entt.nullable,
  coerced: entt.coerced,
  fallback: (type) => entt.fallback(type, null),
  coercedFallback: (type) => entt.coerced(entt.fallback(type, null)),
  tuple: (type) => entt.tupleOf(type, Boolean),
  first: (type) => entt.unionOf(type, Boolean),
  last: (type) => entt.unionOf(Boolean, type),
  ...COLLECTIONS,
};

const CONTEXTS = [undefined, 'staff'];
const ACCESS = { always: true, never: false, staff: ['staff'] };
const POLICIES = {
  strip: {},
  reject: { unknownKeys: 'reject' },
  keep: { unknownKeys: 'keep' },
  rest: { rest: Integer },
};
const STEPS = [(data: object) => data, (data: object) => ({ ...data })];

/** The words for each place. A word that is listed more often is drawn more often. */
const WORDS = {
  name: ['aKey', 'bKey', 'cKey', 'dKey', 'eKey'],
  leaf: [
    ...Object.keys(LEAVES),
    'text',
    'text',
    'integer',
    'integer',
    'one',
    'one',
    'tagged',
    'tagged',
    'reversed',
    'untagged',
  ],
  wrapper: [...Object.keys(WRAPPERS), ...Array(12).fill('none')],
  rules: [...Array(11).keys(), 0, 0, 0],
  presence: ['required', 'required', 'optional', 'optional', 'default', 'both'],
  nullable: [false, false, true],
  key: ['own', 'own', 'own', 'own', 'aKey', 'moved', 'nested'],
  serialize: ['always', 'always', 'always', 'always', 'never', 'staff'],
  deserialize: ['always', 'always', 'always', 'always', 'never', 'staff'],
  inStaff: ['same', 'same', 'same', 'exclude', 'optional', 'rules'],
  naming: [undefined, undefined, 'snake_case'],
  policy: [...Object.keys(POLICIES), 'strip', 'strip', 'strip'],
  steps: [0, 0, 0, 1, 2],
  hasRule: [false, false, false, true],
} as const;

type Words = Record<string, any>;
const wordsFor = (...places: (keyof typeof WORDS)[]) =>
  Object.fromEntries(places.map((place) => [place, fc.constantFrom<unknown>(...WORDS[place])]));
const field = fc.record(
  wordsFor(
    'name',
    'leaf',
    'wrapper',
    'rules',
    'presence',
    'nullable',
    'key',
    'serialize',
    'deserialize',
    'inStaff',
  ),
);
const model = fc.record({
  ...wordsFor('naming', 'policy', 'steps', 'hasRule'),
  fields: fc.array(field, { minLength: 1, maxLength: 3 }),
});

/** The first model may hold the other two. */
const definitions = fc.tuple(model, model, model);

function build(definition: Words[], index = 0, tag?: string): any {
  const { fields, naming, policy, steps, hasRule } = definition[index];
  const inner = (at: number, kind?: string) => build(definition, at, kind);
  const holders: Record<string, () => any> = {
    one: () => inner(1),
    tagged: () => entt.unionOf(inner(1, 'x'), inner(2, 'y')),
    reversed: () => entt.unionOf(inner(2, 'y'), inner(1, 'x')),
    untagged: () => entt.unionOf(inner(1), inner(2)),
  };
  const props: Words = tag ? { kind: enumOf([tag]) } : {};
  const staff = { exclude: [] as string[], optional: [] as string[], rules: {} as Words };
  for (const {
    name,
    leaf,
    wrapper,
    rules,
    presence,
    nullable,
    key,
    serialize,
    deserialize,
    inStaff,
  } of fields) {
    const [type, preset, choices] =
      LEAVES[leaf] ?? (index ? LEAVES.text : [holders[leaf](), undefined, [[]]]);
    const own = choices[rules % choices.length];
    const isBare = /^(none|nullable|coerced|fallback|coercedFallback)$/.test(wrapper);
    props[name] = {
      type: WRAPPERS[wrapper](type),
      rules: isBare ? own : wrapper in COLLECTIONS && own.length ? entt.each(...own) : [],
      optional: presence === 'optional' || presence === 'both',
      default: isBare && (presence === 'default' || presence === 'both') ? preset : undefined,
      nullable,
      serialize: ACCESS[serialize as 'always'],
      deserialize: ACCESS[deserialize as 'always'],
      ...(key === 'aKey' && { alias: key }),
      ...(key === 'moved' && { from: [`new_${name}`, name] }),
      ...(key === 'nested' && { from: `box.${name}`, to: `box.${name}` }),
    };
    if (inStaff === 'rules') staff.rules[name] = entt.notNull();
    else if (inStaff !== 'same') staff[inStaff as 'exclude'].push(name);
  }
  const Model = entt.defineModel(`Model${index}${tag ?? ''}`, props, {
    naming,
    ...POLICIES[policy as 'strip'],
    contexts: { staff },
    migrations: steps ? STEPS.slice(0, steps) : undefined,
    rules: hasRule ? [(instance: Words) => instance.aKey !== undefined || instance.bKey == null] : [],
  });
  // These throw if two fields have one key.
  entt.safeParse(Model, {}, { io: 'stored' });
  for (const context of CONTEXTS) entt.toJsonSchema(Model, { io: 'output', context });
  return Model;
}

const edit = fc.record({
  model: fc.constantFrom(0, 0, 1, 2),
  field: fc.nat(2),
  change: fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .constantFrom(...Object.entries(WORDS))
        .chain(([place, words]) => fc.constantFrom<unknown>(...words).map((word) => ({ place, word }))),
    },
    { weight: 2, arbitrary: field.map((added) => ({ added })) },
    { weight: 1, arbitrary: fc.constant({}) },
  ),
});

function edited(definition: Words[], edits: Words[]): Words[] {
  const copy = structuredClone(definition);
  for (const { model, field, change } of edits) {
    const { fields } = copy[model];
    if (change.added) fields.push({ ...change.added });
    else if (!change.place) fields.splice(field, 1);
    else
      (change.place in copy[model] ? copy[model] : (fields[field % fields.length] ?? {}))[change.place] =
        change.word;
  }
  return copy;
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof entt.DefinitionError || error instanceof entt.ValidationError) return undefined;
    throw error;
  }
}

const samples = new WeakMap<object, unknown[][]>();

/** Samples as JSON. Some definitions have none, or none that can be written so. */
function written(type: any, options: Words): any[] {
  const draw = (context?: string) =>
    attempt(() => [0, 1, 2, 3, 4, 5].map((seed) => entt.sample(type, { seed, context }))) ?? [];
  if (!samples.has(type)) samples.set(type, CONTEXTS.map(draw));
  const values = samples.get(type)![CONTEXTS.indexOf(options.context)];
  return values.flatMap((value) => attempt(() => JSON.parse(entt.stringify(value, options))) ?? []);
}

/** The value that a load gives, and its issues. A value that it lets go counts as one, and a gap that it fills does not. */
function open(type: any, data: unknown, options: Words) {
  const letGo: Words[] = [];
  const result: Words = entt.safeParse(type, data, { ...options, onIssue: (issue) => letGo.push(issue) });
  return { value: result.value, issues: result.issues ?? letGo.filter(({ code }) => code !== 'required') };
}

const leavesOf = (data: unknown): string[] =>
  typeof data === 'object' && data
    ? Object.entries(data).flatMap(([key, item]) => (key === '_v' ? [] : leavesOf(item)))
    : [JSON.stringify(data)];

const withEachKeyLeftOut = (data: Words) => [
  data,
  ...Object.keys(data).map((key) => ({ ...data, [key]: undefined })),
];

/** Each tries samples on the two models, and gives the faults that it finds with each. */
const TRIALS: Record<Form, (Old: any, Next: any) => { data: unknown; faults: unknown[] }[]> = {
  stored(Old, Next) {
    const ways = [
      [{ io: 'stored' }, { io: 'stored' }],
      [{}, { io: 'output' }],
      [{}, {}],
    ];
    return ways.flatMap(([writing, reading]) =>
      written(Old, writing).flatMap((data) => {
        const [before, after] = [Old, Next].map((type) => open(type, data, reading));
        if (before.issues.length) return [];
        if (after.issues.length) return { data, faults: after.issues };
        const [had, has] = [before, after].map(({ value }) =>
          leavesOf(attempt(() => entt.serialize(value, { io: 'stored' })) ?? {}),
        );
        return { data, faults: had.filter((leaf) => !has.includes(leaf)) };
      }),
    );
  },
  input: (Old, Next) =>
    CONTEXTS.flatMap((context) =>
      [...written(Old, { context, io: 'input', hidden: true }), ...written(Old, { context })]
        .flatMap(withEachKeyLeftOut)
        .filter((data) => !open(Old, data, { context }).issues.length)
        .map((data) => ({ data, faults: open(Next, data, { context }).issues })),
    ),
  // A client relies on keys and types. It has no migrations, and no rules.
  output: (Old, Next) =>
    CONTEXTS.flatMap((context) =>
      written(Next, { context })
        .filter((data) => !open(Next, data, { io: 'output', context }).issues.length)
        .map((data) => {
          const { issues } = open(Old, data, { io: 'output', context, unknownKeys: 'strip' });
          const isMisread = ({ code, path }: Words) =>
            /^(wrongType|required|unknownSubtype)$/.test(code) && !path.includes('_v');
          return { data, faults: issues.filter(isMisread) };
        }),
    ),
};

function modelOf(definition: Words[]) {
  const type = build(definition);
  return { type, lock: lockOf({ type }) };
}

test('a change that is called safe for a use breaks no sample, and a fair share of the harmless ones are called safe', () => {
  const counts = { changes: 0, harmless: 0, safe: 0, stored: 0, input: 0, output: 0, values: 0 };
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  const property = fc.property(definitions, edits, (definition, edits) => {
    const [old, next] = [definition, edited(definition, edits)].map((each) => attempt(() => modelOf(each)));
    fc.pre(!!old && !!next && !areSame(old.lock, next.lock));
    const findings = compare(old.lock, next.lock);
    const harmed = FORMS.filter((use) => {
      const trials = TRIALS[use](old.type, next.type);
      const failed = trials.filter(({ faults }) => faults.length);
      if (findings.some((finding) => finding.use === use)) return failed.length > 0;
      expect({ use, failed }).toEqual({ use, failed: [] });
      counts[use]++;
      counts.values += trials.length;
    });
    counts.changes++;
    if (!harmed.length) counts.harmless++;
    if (!findings.length) counts.safe++;
  });
  fc.assert(property, { numRuns: CASES, seed: SEED });
  if (process.env.FUZZ_CASES) console.log(counts);
  expect(counts.safe).toBeGreaterThan(counts.harmless * 0.15);
  expect(counts.values).toBeGreaterThan(CASES * 5);
});
