import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { defineModel, Integer, jsonText, nullable, parse, parsePatch, toJsonSchema } from 'entt-models';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const Range = defineModel('Range', { min: Integer, max: { type: Integer, default: 9 } });
const Search = defineModel('Search', { filter: jsonText(Range) });
const holderOf = (type: entt.TypeSpec) => defineModel('Holder', { a: type as entt.Type });
const sent = (text: string, name = 'a') => new URLSearchParams([[name, text]]);
const Nest: () => entt.TypeSpec = () => [Nest];

describe.each(['query', 'form'] as const)('jsonText in a %s', (source) => {
  const options = { source };

  test.each<[entt.TypeSpec, string, unknown]>([
    [Range, '{"min":3}', { min: 3, max: 9 }],
    [() => Range, ' {"min":3} ', { min: 3, max: 9 }],
    [[Range], '[]', []],
    [[[nullable(Integer)]], '[[],[1,null]]', [[], [1, null]]],
    [entt.recordOf(String), '{"a[b]":""}', { 'a[b]': '' }],
    [entt.unionOf(Integer, String), '"3"', '3'],
    [Boolean, 'false', false],
    [String, '""', ''],
    [nullable(Range), 'null', null],
    [nullable(() => Range), 'null', null],
    [() => nullable(String), 'null', null],
    [entt.Unknown, 'null', null],
    [Nest, '[[[]]]', [[[]]]],
    [entt.coerced(Integer), '"3"', 3],
  ])('reads case %# from %j', (type, text, value) => {
    const holder = holderOf(jsonText(type)).parse(sent(text), options);
    expect([holder.serialize(), holder.valid]).toEqual([{ a: value }, true]);
    expect(parse(jsonText(type), text, options)).toEqual(holder.a);
  });

  test.each<[entt.TypeSpec, string, string]>([
    [Range, '{"min":"3"}', 'a.min: wrongType'],
    [Range, 'null', 'a: cantBeNull'],
    [Range, '"{\\"min\\":3}"', 'a: wrongType'],
    [Range, ' ', 'a: required'],
    [[Integer], '1', 'a: wrongType'],
    [Integer, '"3"', 'a: wrongType'],
    [BigInt, '9007199254740993', 'a: wrongType'],
  ])('refuses case %# from %j', (type, text, code) => {
    expect(codesFrom(holderOf(jsonText(type)), sent(text), options)).toEqual([code]);
  });

  test.each([Range, String, [Integer]])('does not quote text that is not JSON (%#)', (type) => {
    for (const text of ['secret', '{"min":secret}', '[secret']) {
      const issues = issuesFrom(holderOf(jsonText(type)), sent(text), options);
      expect(brief(issues)).toEqual(['a: invalidJson']);
      expect(JSON.stringify(issues)).not.toContain('secret');
    }
  });

  test.each([Range, Integer, [Integer]])('refuses a key that is sent twice (%#)', (type) => {
    expect(issuesFrom(holderOf(jsonText(type)), new URLSearchParams('a=1&a=2'), options)).toMatchObject([
      { path: ['a'], message: 'must be JSON text (send it only once)' },
    ]);
  });

  test('reads each item of a list, and still reads brackets', () => {
    const items = new URLSearchParams('a=[1]&a=[]');
    expect(holderOf([jsonText([Integer])]).parse(items, options).a).toEqual([[1], []]);
    expect(Search.parse(sent('3', 'filter[min]'), options).filter.min).toBe(3);
  });

  test('applies unknownKeys and limits inside the text', () => {
    const stray = sent('{"min":1,"other":1}', 'filter');
    expect(codesFrom(Search, stray, { source, unknownKeys: 'reject' })).toEqual(['filter.other: unknownKey']);
    const limited = (type: entt.TypeSpec, text: string, limits: object) =>
      issuesFrom(holderOf(jsonText(type)), sent(text), { source, limits }).map(({ code }) => code);
    expect(limited(Nest, '[[[[]]]]', { depth: 3 })).toEqual(['tooDeep']);
    expect(limited([String], '[1,2,3]', { issues: 1 })).toEqual(['wrongType', 'tooManyIssues']);
  });

  test('lets a lenient load keep no value that is too deep, or that would pass for a good one', () => {
    const load = (type: entt.TypeSpec, text: string) =>
      entt.cast(holderOf(jsonText(type)), sent(text), { source, limits: { depth: 3 } });
    expect(load(Integer, 'x').valid).toBe(false);
    expect(() => load(Integer, '[[[[]]]]')).toThrow('limits.depth');
    expect(() => load(String, 'x')).toThrow('is not valid JSON');
  });

  test('patches a part of a model, or of a record', () => {
    const text = sent('{"min":2}', 'filter');
    expect(parsePatch(Search, text, options)).toEqual({ filter: { min: 2 } });
    const search = Search.parse({ filter: { min: 1, max: 5 } });
    expect(search.patch(text, options).serialize()).toEqual({ filter: { min: 2, max: 5 } });
    const codes = (bad: string) => brief(refusalOf(() => search.patch(sent(bad, 'filter'), options)).issues);
    expect(['{"max":"3"}', '{', '[]'].flatMap(codes)).toEqual([
      'filter.max: wrongType',
      'filter: invalidJson',
      'filter: wrongType',
    ]);
    const stock = holderOf(jsonText(entt.recordOf(Integer))).parse({ a: { s: 1, m: 2 } });
    expect(stock.patch(sent('{"s":null,"l":3}'), { source, records: 'merge' }).a).toEqual({ m: 2, l: 3 });
    expect(parsePatch(holderOf(jsonText(nullable(Range))), sent('null'), options)).toEqual({ a: null });
  });
});

describe('jsonText anywhere else', () => {
  test('reads as its type does, even inside coerced', () => {
    expect(parse(jsonText(String), '"a"')).toBe('"a"');
    expect(parse(entt.coerced(jsonText(String)), '"a"')).toBe('"a"');
    expect(parse(entt.coerced(Search), { filter: { min: '3' } }).filter.min).toBe(3);
    for (const type of [Search, entt.coerced(Search)])
      expect(codesFrom(type, { filter: '{"min":3}' })).toEqual(['filter: wrongType']);
    expect(Search.create({ filter: { min: 3 } }).filter).toBeInstanceOf(Range);
  });

  test('is patched in part', () => {
    const search = Search.parse({ filter: { min: 1, max: 5 } });
    expect(parsePatch(Search, { filter: { max: 2 } })).toEqual({ filter: { max: 2 } });
    expect(search.patch({ filter: { min: 2 } }).serialize()).toEqual({ filter: { min: 2, max: 5 } });
    expect(() => search.patch({ filter: '{"min":3}' })).toThrow('must be an object');
  });

  test('has the JSON Schema of its type, and a mark below null', () => {
    expect(toJsonSchema([jsonText(nullable(Range))])).toEqual(toJsonSchema([nullable(Range)]));
    expect(jsonText(Range).isJsonText).toBe(true);
    expect(jsonText(nullable(Range)).parts![0].isJsonText).toBe(true);
  });
});
