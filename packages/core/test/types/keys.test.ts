import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { defineModel, enumOf, Integer, mapOf, parse, recordOf, toJsonSchema } from 'entt-models';
import { TARGETS, validatorFor } from '../interop/ajv';
import { brief, codesFrom } from '../support/issues';

const Size = enumOf(['s', 'm'], { name: 'Size' });

describe.each([
  ['recordOf', recordOf, Object.fromEntries],
  ['mapOf', mapOf, (entries: any) => new Map(entries)],
] as [string, any, (entries: any) => any][])('the keys of %s', (_, of, make) => {
  const Shirt = defineModel('Shirt', {
    stock: { type: of(Integer, { keys: Size }) as entt.Type<any>, rules: entt.each(entt.min(0)) },
  });

  test('are checked in every load, and none is required', () => {
    const shirt = Shirt.parse({ stock: { s: 1 } });
    expect([shirt.stock, shirt.serialize()]).toEqual([make([['s', 1]]), { stock: { s: 1 } }]);
    expect(codesFrom(Shirt, { stock: { xl: 1, m: 'x' } })).toEqual([
      'stock.m: wrongType',
      'stock.xl: invalidKey',
    ]);
    expect(codesFrom(Shirt, new URLSearchParams('stock[xl]=1'), { source: 'query' })).toEqual([
      'stock.xl: invalidKey',
    ]);
    expect(codesFrom(Shirt, { stock: '{"xl":1}' }, { source: 'form' })).toEqual(['stock.xl: invalidKey']);
    expect(() => Shirt.create({ stock: make([['xl', 1]]) })).toThrow('must be one of "s", "m"');
    expect(() => shirt.patch({ stock: { xl: 1 } })).toThrow('is not a valid key');
  });

  test('are checked when a patch merges by key, and by applyDiff', () => {
    const shirt = Shirt.parse({ stock: { s: 1 } });
    expect(shirt.patch({ stock: { m: 2 } }, { records: 'merge' }).serialize()).toEqual({
      stock: { s: 1, m: 2 },
    });
    expect(() => shirt.patch({ stock: { xl: 1 } }, { records: 'merge' })).toThrow('is not a valid key');
    expect(() => entt.applyDiff(shirt, [{ op: 'add', path: '/stock/xl', value: 1 }])).toThrow(
      'is not a valid key',
    );
  });

  test('are normalized before a patch merges by them', () => {
    const Mail = defineModel('Mail', {
      headers: of(String, { keys: entt.normalized(String, entt.lowerCase) }) as entt.Type<any>,
    });
    const mail = Mail.parse({ headers: { To: 'a', Cc: 'b', Bcc: 'c' } });
    mail.patch({ headers: { TO: 'd', CC: null } }, { records: 'merge' });
    expect(mail.serialize()).toEqual({ headers: { to: 'd', bcc: 'c' } });
  });

  test('a cast keeps a bad one for the instance to report', () => {
    expect(brief(entt.issuesOf(Shirt.cast({ stock: { xl: 1 } })))).toEqual(['stock.xl: invalidKey']);
  });

  test('stay text, and have one spelling for each value', () => {
    expect(parse(of(String, { keys: Integer }), { '-7': 'a' })).toEqual(make([['-7', 'a']]));
    for (const key of ['07', '+7', ' 7', '7.0', '', 'x', '__proto__'])
      expect(codesFrom(of(String, { keys: Integer }), { [key]: 'a' })).toEqual([`${key}: invalidKey`]);
    expect(codesFrom(of(Number, { keys: enumOf([1, 2]) }), { 1: 1, 3: 1 })).toEqual(['3: invalidKey']);
    expect(codesFrom(of(Number, { keys: entt.DateOnly }), { '2027-02-28': 1, '2027-02-29': 1 })).toEqual([
      '2027-02-29: invalidKey',
    ]);
  });

  test('may be normalized, but never so that an entry is lost', () => {
    const Headers = of(String, { keys: entt.normalized(String, entt.lowerCase) });
    expect(parse(Headers, { Accept: 'a', ['__PROTO__']: 'b' })).toEqual(
      make([
        ['accept', 'a'],
        ['__proto__', 'b'],
      ]),
    );
    expect(codesFrom(Headers, { a: '1', A: '2' })).toEqual(['A: invalidKey']);
    expect(() => entt.cast(Headers, { a: '1', A: '2' })).toThrow('another key');
  });

  test.each(TARGETS)('are in the schema for %s', (target) => {
    const inputs = [{}, { s: 1 }, { xl: 1 }, { s: -1 }];
    expect(inputs.map((stock) => validatorFor(Shirt, { target })({ stock }))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('that are integers or days are in JSON Schema too', () => {
    expect([{ 7: 1 }, { '07': 1 }].map(validatorFor(of(Number, { keys: Integer })))).toEqual([true, false]);
    expect([{ '2027-01-05': 1 }, { x: 1 }].map(validatorFor(of(Number, { keys: entt.DateOnly })))).toEqual([
      true,
      false,
    ]);
  });

  test('cannot be lists, and a misspelt option is refused', () => {
    expect(() => parse(of(Number, { keys: [String] }), {})).toThrow('keys takes a type of single values');
    expect(() => of(Number, { key: Size })).toThrow('no option "key"');
  });
});

describe('an enum with a name', () => {
  test('is one definition, however often it is spelt out', () => {
    const Shirt = defineModel('Shirt', { size: Size, others: [enumOf(['s', 'm'], { name: 'Size' })] });
    const { $defs, properties } = toJsonSchema(Shirt);
    expect($defs).toEqual({ Size: { type: 'string', enum: ['s', 'm'] } });
    expect(properties).toEqual({
      size: { $ref: '#/$defs/Size' },
      others: { type: 'array', items: { $ref: '#/$defs/Size' } },
    });
  });

  test('is kept apart from another of that name', () => {
    const { $defs } = toJsonSchema(entt.tupleOf(Size, enumOf([1], { name: 'Size' })));
    expect(Object.keys($defs as object)).toEqual(['Size', 'Size2']);
  });

  test.each(TARGETS)('keeps the rules, the null and the default of each field in %s', (target) => {
    const Shirt = defineModel('Shirt', {
      a: { type: Size, rules: entt.noneOf(['m']), default: 's' },
      b: { type: Size, nullable: true },
    });
    const inputs = [{ b: 'm' }, { b: null }, { a: 'm', b: 's' }, { b: 'x' }];
    expect(inputs.map(validatorFor(Shirt, { target }))).toEqual([true, true, false, false]);
  });

  test('needs text for it', () => {
    expect(() => enumOf(['a'], { name: '' })).toThrow(entt.DefinitionError);
    expect(() => enumOf(['a'], { title: 'A' } as any)).toThrow('no option "title"');
  });
});
