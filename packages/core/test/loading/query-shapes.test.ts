import { expect, test } from '@jest/globals';
import { configure, defineModel, Integer, parse, parsePatch, setOf } from 'entt-models';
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
