import { describe, expect, test } from '@jest/globals';
import {
  email,
  EnTT,
  instanceOf,
  Integer,
  parse,
  Property,
  recordOf,
  setOf,
  tupleOf,
  Unknown,
  Validate,
} from 'entt-models';
import { codesFrom, issuesFrom } from '../support/issues';
import { Line } from '../support/order';

class Search extends EnTT {
  @Property(Boolean) archived = true;
  @Property([Integer]) sizes: number[] = [];
  @Property(String, { optional: true }) sort?: string;
  @Property(Date, { optional: true }) since?: Date;
  @Property(Line, { optional: true }) line?: Line;
  @Property([Line], { optional: true }) lines?: Line[];
  @Property(recordOf(Integer), { optional: true }) counts?: Record<string, number>;
  @Property(setOf(String), { optional: true }) tags?: Set<string>;
  @Property(tupleOf(Integer, Integer), { optional: true }) range?: [number, number];
}

const query = { source: 'query' } as const;
const search = (text: string) => Search.parse(new URLSearchParams(text), query);
const refusal = (text: string) => codesFrom(Search, new URLSearchParams(text), query);

describe('a query', () => {
  test('gives typed values', () => {
    expect(search('archived=false&since=2027-01-05&sort=1&tags=a')).toMatchObject({
      archived: false,
      since: new Date('2027-01-05'),
      sort: '1',
      tags: new Set(['a']),
    });
  });

  test.each([
    ['sizes=8', [8]],
    ['sizes[]=8', [8]],
    ['sizes=8&sizes=9&sizes[]=10', [8, 9, 10]],
    ['sizes[10]=9&sizes[2]=8', [8, 9]],
    ['sizes=8&sizes=', [8]],
    ['sizes=', []],
  ])('%s is the list %j', (text, sizes) => {
    expect(search(text).sizes).toEqual(sizes);
  });

  test('nests by brackets', () => {
    const { line, lines, counts } = search(
      'line[price]=2&lines[0][price]=3&lines[0][quantity]=4&counts[a]=1&counts[b]=',
    );
    expect({ line, lines, counts }).toEqual({
      line: { quantity: 1, price: 2 },
      lines: [{ quantity: 4, price: 3 }],
      counts: { a: 1 },
    });
  });

  test('refuses a repeated key for one value', () => {
    expect(issuesFrom(Search, new URLSearchParams('sort=a&sort=b'), query)).toMatchObject([
      { path: ['sort'], message: 'must be a string (send it only once)' },
    ]);
  });

  test('refuses a key used both as a value and as an object, in either order', () => {
    expect(refusal('line=1&line[price]=2')).toEqual(['line: wrongType']);
    expect(refusal('line[price]=2&line=1')).toEqual(['line: wrongType']);
  });

  test('reports a bad item by the place it was sent in', () => {
    expect(refusal('sizes[0]=&sizes[1]=x')).toEqual(['sizes.1: wrongType']);
  });

  test('keeps the places of a tuple', () => {
    expect(search('range=1&range=2').range).toEqual([1, 2]);
    expect(refusal('range=&range=2')).toEqual(['range.0: required']);
  });

  test('may come as the object that a server made of it, which is left as it was', () => {
    const input = { sizes: ['8'], 'sizes[]': ['9', '10'], line: { price: '2' } };
    const before = structuredClone(input);
    expect(Search.parse(input, query)).toMatchObject({ sizes: [8, 9, 10], line: { price: 2 } });
    expect(input).toEqual(before);
  });

  test('is not read from URLSearchParams as JSON, and the issue says so', () => {
    expect(issuesFrom(Search, new URLSearchParams('sort=a'))[0].message).toContain("source: 'query'");
  });
});

describe('a form', () => {
  class Booking extends EnTT {
    @Property(Integer) seats!: number;
    @Property(String, { optional: true }) @Validate(email()) email?: string;
    @Property(instanceOf(File), { optional: true }) ticket?: File;
  }
  const form = { source: 'form' } as const;

  function formData(entries: Record<string, string | File>) {
    const data = new FormData();
    for (const [key, value] of Object.entries(entries)) data.append(key, value);
    return data;
  }

  test('takes a blank as absent, never as 0', () => {
    expect(codesFrom(Booking, formData({ seats: '', email: '  ' }), form)).toEqual(['seats: required']);
    expect(codesFrom(Integer, '', form)).toEqual([': required']);
  });

  test('carries a file, and takes an empty file input as absent', () => {
    const withFile = (file: File) => parse(Booking, formData({ seats: '2', ticket: file }), form).ticket;
    expect(withFile(new File([], 'empty.txt'))?.name).toBe('empty.txt');
    expect(withFile(new File([], ''))).toBeUndefined();
  });
});

describe('brackets in a name', () => {
  const nest = (text: string) => parse(Unknown, new URLSearchParams(text), query);

  test.each(['[a]', 'a]', 'a[b', 'a[b]c', ''])('nest nothing in %j', (name) => {
    expect(nest(`${name}=1`)).toEqual({ [name]: '1' });
  });

  test('make a list at any depth', () => {
    expect(nest('a[b][]=1&a[b][]=2&a[c][]=3')).toEqual({ a: { b: ['1', '2'], c: ['3'] } });
  });
});
