import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import {
  coerced,
  defineModel,
  delimited,
  Integer,
  parse,
  toJsonSchema,
  changesOf,
  commit,
  equals,
  recordOf,
} from 'entt-models';
import { validatorFor } from '../interop/ajv';
import { codesFrom, issuesFrom } from '../support/issues';

const query = { source: 'query' } as const;
const form = { source: 'form' } as const;

describe('coerced', () => {
  const Line = defineModel('Line', {
    count: { type: coerced(Integer), rules: entt.min(1) },
    gift: { type: coerced(Boolean), nullable: true, optional: true },
  });

  test('reads text in JSON, and still reads the type itself', () => {
    expect(Line.parse({ count: ' 7', gift: 'false' }).serialize()).toEqual({ count: 7, gift: false });
    expect(Line.parse({ count: 7, gift: null }).patch({ count: '8' })).toMatchObject({
      count: 8,
      gift: null,
    });
    expect(parse(coerced(entt.enumOf([1, 2])), '2')).toBe(2);
    expect(parse(coerced([Integer]), ['1', 2])).toEqual([1, 2]);
    expect(parse(coerced(delimited(Integer)), '1,2')).toEqual([1, 2]);
  });

  test.each(['', ' ', '7px', '0x10', '1.5', true, ['7']])('makes no number of %j', (count) => {
    expect(codesFrom(Line, { count })).toEqual(['count: wrongType']);
  });

  test('rules judge the converted value', () => {
    expect(codesFrom(Line, { count: '0' })).toEqual(['count: notGreaterThanOrEqualTo']);
  });

  test('a model or a record is patched in part, as it would be without it', () => {
    const Size = defineModel('Size', { width: Integer, height: Integer });
    const Box = defineModel('Box', {
      size: coerced(Size),
      stock: coerced(entt.recordOf(Integer, { keys: Integer })),
    });
    const box = Box.parse({ size: { width: '1', height: '2' }, stock: { 1: '1' } });
    box.patch({ size: { width: '3' }, stock: { 2: '2' } }, { records: 'merge' });
    expect(box.serialize()).toEqual({ size: { width: 3, height: 2 }, stock: { 1: 1, 2: 2 } });
  });

  test('text is no runtime value', () => {
    expect(() => Line.create({ count: '7' as any })).toThrow('must be an integer');
    expect(Object.assign(Line.create({ count: 7 }), { count: '7' }).valid).toBe(false);
  });

  test('the input schema also takes text, and the others show the type', () => {
    expect([7, '7', 0, true].map((count) => validatorFor(Line)({ count }))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    for (const options of [{ io: 'output' }, { target: 'openapi-3.0' }] as const)
      expect(toJsonSchema(Line, options)).toHaveProperty('properties.count', { type: 'integer', minimum: 1 });
  });
});

describe('delimited', () => {
  const Search = defineModel('Search', {
    ids: { type: delimited(Integer), rules: [entt.maxLength(3), entt.each(entt.min(1))] },
  });

  test.each([
    'ids=1,2,3',
    'ids=1&ids=2&ids=3',
    'ids=1,2&ids=3',
    'ids[]=1,2,3',
    'ids[1]=3&ids[0]=1,2',
    'ids=1, 2,,3,',
  ])('reads %s', (text) => {
    for (const options of [query, form])
      expect(Search.parse(new URLSearchParams(text), options).ids).toEqual([1, 2, 3]);
  });

  test('takes a separator, and a whole list, Set or tuple', () => {
    expect(parse(delimited(String, '|'), 'a,b|c', query)).toEqual(['a,b', 'c']);
    expect(parse(delimited([Integer]), '1,2', query)).toEqual([1, 2]);
    expect(
      parse(
        delimited(() => entt.setOf(Integer)),
        '1,1',
        query,
      ),
    ).toEqual(new Set([1]));
    expect(parse(delimited(entt.tupleOf(Number, Number)), '52.5,13.4', query)).toEqual([52.5, 13.4]);
    expect(() => delimited(String, '')).toThrow(entt.DefinitionError);
  });

  test('issues and rules count the items after the split', () => {
    expect(codesFrom(Search, { ids: ['1,2', 'x'] }, query)).toEqual(['ids.2: wrongType']);
    expect(codesFrom(Search, { ids: '1,0,3,4' }, query)).toEqual([
      'ids: isTooLong',
      'ids.1: notGreaterThanOrEqualTo',
    ]);
  });

  test('in JSON it is an ordinary list', () => {
    expect(parse(delimited(String), ['a,b'])).toEqual(['a,b']);
    expect(codesFrom(Search, { ids: '1,2' })).toEqual(['ids: wrongType']);
    expect(toJsonSchema(Search)).toHaveProperty('properties.ids', {
      type: 'array',
      items: { type: 'integer', minimum: 1 },
      maxItems: 3,
    });
  });

  test('a patch and an assignment to a cast field split too', () => {
    expect(Search.create({ ids: [1] }).patch({ ids: '2,3' }, form).ids).toEqual([2, 3]);
    const Casting = defineModel('Casting', { ids: { type: delimited(Integer), cast: true } });
    expect(Object.assign(Casting.create({ ids: [] }), { ids: '2,3' }).ids).toEqual([2, 3]);
  });
});

describe('JSON text in a form', () => {
  const Size = defineModel('Size', { width: Integer, height: { type: Integer, default: 1 } });
  const Upload = defineModel('Upload', {
    size: { type: Size, optional: true, nullable: true },
    sizes: { type: [Size], optional: true },
    labels: { type: entt.mapOf(String), optional: true },
    meta: { type: Object, optional: true },
    tags: { type: [String], optional: true },
    either: { type: entt.unionOf(Size, String), optional: true },
  });

  test('is read for a model, a record, and a list of them', () => {
    const body = new FormData();
    body.append('size', '{"width":2}');
    body.append('sizes', '[{"width":3}]');
    body.append('labels', ' {"a":""}');
    body.append('meta', '{"n":1}');
    expect(Upload.parse(body, form).serialize()).toEqual({
      size: { width: 2, height: 1 },
      sizes: [{ width: 3, height: 1 }],
      labels: { a: '' },
      meta: { n: 1 },
    });
    for (const sizes of ['{"width":3}', ['{"width":3}']])
      expect(Upload.parse({ sizes }, form).sizes).toEqual([{ width: 3, height: 1 }]);
  });

  test('is held to the rules of JSON, and its issues have their paths', () => {
    expect(
      codesFrom(Upload, { size: '{"width":"2"}', sizes: '[{}]', meta: '{a:1}', labels: '[]' }, form),
    ).toEqual(['size.width: wrongType', 'sizes.0.width: required', 'labels: wrongType', 'meta: invalidJson']);
  });

  test('stays text wherever text is allowed', () => {
    const input = { tags: '["a"]', either: '{"width":2}' };
    expect(Upload.parse(input, form)).toMatchObject({ tags: [input.tags], either: input.either });
  });

  test('is not read in a query or in JSON', () => {
    for (const options of [query, {}])
      expect(codesFrom(Upload, { size: '{"width":2}' }, options)).toEqual(['size: wrongType']);
  });

  test('patches only the fields that it has', () => {
    const upload = Upload.parse({ size: { width: 2, height: 5 } });
    expect(upload.patch({ size: '{"width":3}' }, form).size).toEqual({ width: 3, height: 5 });
  });

  test('is merged by key if the patch says so', () => {
    const upload = Upload.parse({ labels: { a: '1', b: '2' } });
    upload.patch({ labels: '{"b":null,"c":"3"}' }, { ...form, records: 'merge' });
    expect(upload.serialize()).toEqual({ labels: { a: '1', c: '3' } });
  });

  test('chooses a subtype by its tag', () => {
    const [Card, Cash] = ['card', 'cash'].map((kind) => defineModel(kind, { kind: entt.enumOf([kind]) }));
    const Order = defineModel('Order', { payment: entt.unionOf(Card, Cash) });
    expect(Order.parse({ payment: '{"kind":"cash"}' }, form).payment).toBeInstanceOf(Cash);
    expect(codesFrom(Order, { payment: '{"kind":"iou"}' }, form)).toEqual(['payment.kind: unknownSubtype']);
  });

  test('counts toward the depth limit', () => {
    const meta = `${'{"a":'.repeat(9)}1${'}'.repeat(9)}`;
    expect(issuesFrom(Upload, { meta }, { ...form, limits: { depth: 5 } })).toMatchObject([
      { code: 'tooDeep' },
    ]);
  });
});

test.each<[entt.TypeSpec, unknown, entt.LoadOptions, string]>([
  [[Integer], '1,2', query, 'delimited()'],
  [entt.setOf(entt.enumOf(['a', 'b'])), 'a,b', query, 'delimited()'],
  [[Integer], ['7'], {}, 'coerced()'],
  [[Boolean], ['true'], {}, 'coerced()'],
  [Date, 1_800_000_000, {}, 'timestamp()'],
  [BigInt, 2 ** 60, {}, 'parseJson'],
])('hint %#: the issue names what would read the input', (type, input, options, name) => {
  expect(issuesFrom(type, input, options)).toMatchObject([{ message: expect.stringContaining(name) }]);
});

describe('coerced changes nothing else about what is inside it', () => {
  test('a blank in a list is a value, or an issue', () => {
    expect(codesFrom(coerced([Integer]), ['1', '', '3', null])).toEqual(['1: wrongType', '3: cantBeNull']);
    expect(parse(coerced(recordOf(String)), { a: '' })).toEqual({ a: '' });
    expect([parse(coerced([String]), ['a', '']), parse(coerced([Integer]), '')]).toEqual([['a', ''], []]);
    expect(parse(coerced(delimited(Integer)), '1,2,')).toEqual([1, 2]);
  });

  test('old data is migrated', () => {
    const Entry = defineModel('Entry', { size: Integer }, { migrations: [({ count }) => ({ size: count })] });
    expect(parse(coerced([Entry]), [{ count: '2' }])[0]!.size).toBe(2);
  });

  test('changesOf and patch clear a field of a model, or empty it', () => {
    const Size = defineModel('Size', { label: String, width: { type: Integer, optional: true } });
    const Crate = defineModel('Crate', { size: coerced(Size) });
    const crate = () => commit(Crate.parse({ size: { label: 'a', width: '2' } }));
    const edited = crate();
    Object.assign(edited.size, { label: '', width: undefined });
    expect(equals(crate().patch(changesOf(edited)), edited)).toBe(true);
  });
});
