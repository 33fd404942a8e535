import { describe, expect, test } from '@jest/globals';
import { configure, defineModel, Integer, nullable, parse, parsePatch, recordOf, setOf } from 'entt-models';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const Range = defineModel('Range', { from: { type: Integer, optional: true } });
const Search = defineModel('Search', {
  size: { type: Integer, optional: true, alias: 'page[size]' },
  ids: { type: [Integer], optional: true, alias: 'ids[]' },
  range: { type: Range, optional: true },
  ranges: { type: [Range], default: [] },
  city: { type: String, optional: true, from: 'address.city' },
  go: { type: String, optional: true },
});
const query = (text: string) => new URLSearchParams(text);
const source = 'query';

test('a wire name with brackets is read, however the framework nested it', () => {
  for (const input of [
    query('page[size]=5&ids[]=1'),
    { 'page[size]': '5', 'ids[]': '1' },
    { page: { size: '5' }, ids: ['1'] },
  ])
    expect(parse(Search, input, { source, unknownKeys: 'reject' })).toMatchObject({ size: 5, ids: [1] });
});

test.each(['range.from=1', 'ranges[0].from=1', 'address.city=Oslo', 'range[from=1'])(
  '%s is refused, and not dropped',
  (text) => {
    expect(issuesFrom(Search, query(text), { source })).toMatchObject([
      { code: 'unknownKey', message: expect.stringContaining('brackets') },
    ]);
    refusalOf(() => parsePatch(Search, query(text), { source }));
  },
);

test('a list of objects needs its items numbered', () => {
  expect(issuesFrom(Search, query('ranges[][from]=1'), { source })).toMatchObject([
    { path: ['ranges'], message: expect.stringContaining('number its items') },
  ]);
});

test('a dotted key that is meant for no field is still dropped', () => {
  expect(codesFrom(Search, query('go.x=1&utm.source=a'), { source })).toEqual([]);
});

test('a patch from a form clears a blank field on request', () => {
  const Note = defineModel('Note', {
    title: String,
    note: { type: String, optional: true },
    due: { type: Date, nullable: true },
    tags: setOf(String),
  });
  const note = () => Note.create({ title: 'a', note: 'b', due: new Date(), tags: new Set(['c']) });
  const options = { source: 'form', blanks: 'clear' } as const;
  expect(note().patch(query('note='), { source: 'form' }).note).toBe('b');
  expect({ ...note().patch(query('note=&due=&tags='), options) }).toEqual({
    title: 'a',
    note: undefined,
    due: null,
    tags: new Set(),
  });
  expect(note().patch(Note.parsePatch(query('note= '), options)).note).toBeUndefined();
  expect(brief(refusalOf(() => note().patch(query('title='), options)).issues)).toEqual(['title: required']);
});

test('a BigInt is refused past a limit on its digits', () => {
  expect(parse(BigInt, `-${'9'.repeat(10_000)}`)).toBe(1n - 10n ** 10_000n);
  expect(issuesFrom([BigInt], ['9'.repeat(10_000_000)])).toMatchObject([
    { path: [0], message: expect.stringContaining('limits.digits') },
  ]);
  expect(parse(BigInt, `1${'0'.repeat(10_000)}`, { limits: { digits: 20_000 } })).toBe(10n ** 10_000n);
  configure({ limits: { digits: 2 } });
  try {
    expect(codesFrom(BigInt, '100', { source })).toEqual([': wrongType']);
  } finally {
    configure({ limits: { digits: 10_000 } });
  }
});

test('the null that a router gives for a key with no value is a blank, unless the type takes null', () => {
  const Filter = defineModel('Filter', {
    q: { type: String, optional: true },
    page: { type: Integer, default: 1 },
    owner: { type: String, nullable: true, default: 'me' },
    tags: [String],
    marks: [nullable(Integer)],
    counts: recordOf(Integer),
  });
  const input = { q: null, page: null, owner: null, tags: [null, 'a'], marks: [null], 'counts[a]': null };
  expect(parse(Filter, input, { source })).toEqual({
    page: 1,
    owner: null,
    tags: ['a'],
    marks: [null],
    counts: {},
  });
  expect(codesFrom(Filter, { ...input, tags: null }, { source })).toEqual(['tags: required']);
  expect(codesFrom(Search, { go: null })).toEqual(['go: cantBeNull']);
});

describe('a wire name that others are nested under', () => {
  const Offer = defineModel('Offer', {
    price: { type: Number, optional: true, alias: 'Price' },
    euros: { type: Number, optional: true, alias: 'Price[EUR]' },
    pounds: { type: [Number], optional: true, alias: 'Price[GBP]' },
  });
  const form = { source: 'form', unknownKeys: 'reject' } as const;

  test.each([
    ['Price=1&Price[EUR]=2', { price: 1, euros: 2 }],
    ['Price[EUR]=2&Price=1&Price[GBP]=3&Price[GBP]=4', { price: 1, euros: 2, pounds: [3, 4] }],
    ['Price[EUR]=2', { euros: 2 }],
    ['Price=&Price[EUR]=2', { euros: 2 }],
    ['Price=1', { price: 1 }],
  ])('reads %s in a load, a patch and a nested model', (text, values) => {
    expect(parse(Offer, query(text), form)).toEqual(values);
    expect(parsePatch(Offer, query(text), form)).toEqual(values);
    expect(parse([Offer], query(text.replaceAll('Price', '0[Price]')), form)).toEqual([values]);
  });

  test('still refuses a repeat, as other names refuse what is nested under them', () => {
    expect(codesFrom(Offer, query('Price=1&Price=2&Price[EUR]=3&Price[EUR]=4'), form)).toEqual([
      'price: wrongType',
      'euros: wrongType',
    ]);
    expect(codesFrom(Search, query('go=1&go[x]=2'), { source })).toEqual(['go: wrongType']);
  });
});
