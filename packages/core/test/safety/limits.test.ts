import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import {
  cast,
  configure,
  defineModel,
  DefinitionError,
  issuesOf,
  parse,
  serialize,
  unionOf,
  Unknown,
} from 'entt-models';
import { issuesFrom, refusalOf } from '../support/issues';

const Chain: typeof entt.EnTT = defineModel('Chain', {
  next: { type: () => Chain, optional: true },
}) as never;
const Holder = defineModel('Holder', { next: Unknown });

/** So many objects, one inside the other. */
function nested(levels: number, make: () => object = () => ({})) {
  let value = make();
  while (--levels) value = Object.assign(make(), { next: value });
  return value;
}

const tooDeep = (limit: number) => [
  { code: 'tooDeep', params: { limit }, message: `is nested more than ${limit} levels deep (limits.depth)` },
];

describe('the limit on depth', () => {
  describe.each([
    ['a recursive model', Chain],
    ['an Unknown field', Holder as never],
  ])('in %s', (_, model) => {
    test('lets 256 levels through, and not 257', () => {
      expect(serialize(parse(model, nested(256)))).toEqual(nested(256));
      expect(issuesFrom(model, nested(257))).toMatchObject(tooDeep(256));
    });

    test.each<[string, (input: object) => unknown]>([
      ['parse', (input) => parse(model, input)],
      ['parseJson', () => model.parseJson('{"next":'.repeat(10_000) + '{}' + '}'.repeat(10_000))],
      [
        'a query',
        () => parse(model, new URLSearchParams(`next${'[next]'.repeat(10_000)}=1`), { source: 'query' }),
      ],
      ['create', (input) => entt.create(model, input)],
      ['cast', (input) => cast(model, input)],
      ['parsePatch', (input) => entt.parsePatch(model, input)],
      ['patch', (input) => new model().patch(input)],
      ['merge', (input) => new model().merge(input)],
      ['deserialize', (input) => new model().deserialize(input)],
    ])('stops %s at 10,000 levels', (_, load) => {
      expect(refusalOf(() => load(nested(10_000))).issues).toMatchObject(tooDeep(256));
    });
  });

  test('stops checking and writing a chain that was built by hand', () => {
    const chain = nested(10_000, () => new Chain());
    expect(issuesOf(chain)).toMatchObject(tooDeep(256));
    expect(refusalOf(() => serialize(chain)).issues).toMatchObject(tooDeep(256));
  });

  test('covers kept keys, and a bad value that a cast keeps', () => {
    const Named = defineModel('Named', { name: { type: String, optional: true } });
    expect(issuesFrom(Named, nested(10_000), { unknownKeys: 'keep' })).toMatchObject(tooDeep(256));
    expect(refusalOf(() => cast(Named, { name: nested(10_000) })).issues).toMatchObject(tooDeep(256));
  });

  test.each([256, 1000])('of %i holds where each level passes through several unions', (depth) => {
    const Base: any = defineModel('Base', {}, { subtypes: () => [Link] });
    class Link extends Base {
      static props = { next: unionOf(String, entt.nullable(unionOf(Number, () => Base))) };
    }
    configure({ limits: { depth } });
    const link = () => parse(Link as any, { next: 'end' }) as entt.EnTT;
    const loads = [
      (input: object) => parse(Base, input),
      (input: object) => cast(Base, input),
      (input: object) => link().patch(input),
      (input: object) => link().merge(input),
      // By now the class has its generated code, which a call with no options enters directly.
      (input: object) => parse(Link as any, input),
    ];
    for (const load of loads) {
      expect(refusalOf(() => load(nested(10_000))).issues).toMatchObject([{ code: 'tooDeep' }]);
    }
  });

  test('is set for all calls, or for one', () => {
    configure({ limits: { depth: 3 } });
    expect(issuesFrom(Chain, nested(4))).toMatchObject(tooDeep(3));
    const chain = parse(Chain, nested(4), { limits: { depth: 4 } });
    expect(refusalOf(() => serialize(chain)).issues).toMatchObject(tooDeep(3));
    expect(serialize(chain, { limits: { depth: 4 } })).toEqual(nested(4));
  });
});

describe('the limit on issues', () => {
  const codesOf = (count: number, limits?: { issues: number }) =>
    issuesFrom([Number], new Array(count).fill('x'), { limits }).map(({ code }) => code);
  const wrong = (count: number) => new Array(count).fill('wrongType');

  test('lists 100, and says so if there were more', () => {
    expect(codesOf(100)).toEqual(wrong(100));
    expect(codesOf(101)).toEqual([...wrong(100), 'tooManyIssues']);
    expect(refusalOf(() => parse([Number], wrong(101))).message).toMatch(
      /stopped after 100 issues \(limits.issues\)$/,
    );
  });

  test('stops the work, not only the list', () => {
    let calls = 0;
    const refuse = () => (calls++, false);
    const Row = defineModel('Row', { id: { type: Number, rules: refuse } });
    const Sheet = defineModel('Sheet', { ids: { type: [Number], rules: entt.each(refuse) } });
    issuesFrom([Row], new Array(10_000).fill({ id: 1 }));
    issuesFrom(Sheet, { ids: new Array(10_000).fill(1) });
    expect(calls).toBe(2 * 101);
  });

  test('is set for all calls, or for one', () => {
    configure({ limits: { issues: 2 } });
    expect(codesOf(5)).toEqual([...wrong(2), 'tooManyIssues']);
    expect(codesOf(500, { issues: Infinity })).toEqual(wrong(500));
  });
});

test.each([{ depth: 0 }, { depth: 1001 }, { depth: NaN }, { issues: 0 }])(
  'the limits %j are a mistake',
  (limits) => {
    expect(() => configure({ limits })).toThrow(DefinitionError);
    expect(() => parse(Number, 1, { limits })).toThrow(DefinitionError);
  },
);
