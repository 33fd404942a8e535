import { describe, expect, test } from '@jest/globals';
import { DefinitionError, fromJsonSchema, type FromJsonSchemaOptions, safeParse } from 'entt-models';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2020 = 'https://json-schema.org/draft/2020-12/schema';

/** Those of the values that a schema accepts. */
function accepted(schema: object, values: unknown[], options?: FromJsonSchemaOptions) {
  const type = fromJsonSchema(schema, options);
  return values.filter((value) => safeParse(type, value).ok);
}

function expectRefusal(schema: any, message: string, options?: any) {
  expect(() => fromJsonSchema(schema, options)).toThrow(DefinitionError);
  expect(() => fromJsonSchema(schema, options)).toThrow(message);
}

const chain = (length: number, link: (next: object) => object) => ({
  $ref: '#/$defs/0',
  $defs: { ...Array.from({ length }, (_, at) => link({ $ref: `#/$defs/${at + 1}` })), [length]: true },
});

describe('a schema is refused, with the place and the fix', () => {
  test.each<[unknown, string]>([
    [
      { properties: { 'a/b': { minlength: 1 } } },
      '#/properties/a~1b/minlength is not a keyword that can be enforced: write minLength',
    ],
    [
      { $defs: { unused: { colour: 1 } } },
      '#/$defs/unused/colour is not a keyword that can be enforced: if it',
    ],
    [{ constructor: 1 }, '#/constructor is not a keyword'],
    [{ nullable: true }, "pass { dialect: 'openapi-3.0' }"],
    [{ $recursiveRef: '#' }, 'convert the schema to draft 2020-12'],
    [undefined, '# must be a schema'],
    [{ properties: { a: 'string' } }, '#/properties/a must be a schema'],
    [{ type: 'int' }, '#/type must be one of string, number'],
    [{ required: true }, '#/required must be a list of different names'],
    [{ exclusiveMinimum: true, minimum: 1 }, '#/exclusiveMinimum must be a number'],
    [{ pattern: '\\Ax' }, '#/pattern must be a regular expression'],
    [{ anyOf: [] }, '#/anyOf must be a list of one or more schemas'],
    [{ const: new Date() }, '#/const is not plain JSON'],
    [{ format: 'colour' }, '#/format is "colour", which cannot be checked: give a test'],
    [{ $ref: '#/$defs/a' }, '#/$ref refers to "#/$defs/a", which does not exist'],
    [{ $ref: '#/constructor' }, 'which does not exist'],
    [{ $ref: '#%' }, 'not a valid URI'],
    [{ $ref: 'https://example.com/a.json' }, 'nothing is fetched: hand that document in with { documents }'],
    [
      { $defs: { a: { $anchor: 'x' }, b: { $anchor: 'x' } } },
      '#/$defs/b has the same $id or anchor as #/$defs/a',
    ],
    [{ anyOf: [{ not: { $ref: '#' } }] }, '# leads back to itself for the same value'],
    [{ $schema: 'http://json-schema.org/draft-04/schema#' }, '#/$schema names an unknown dialect'],
    [{ $schema: DRAFT_7, prefixItems: [true] }, '#/prefixItems cannot be enforced in draft-07'],
    [{ $schema: DRAFT_7, items: { $ref: '#', minItems: 1 } }, '#/items/minItems has no effect beside $ref'],
    [{ $schema: DRAFT_2020, items: [true] }, 'a list belongs in prefixItems'],
    [{ prefixItems: [true], additionalItems: false }, '#/additionalItems has no effect beside prefixItems'],
  ])('%j', (schema, message) => expectRefusal(schema, message));

  test('past the limits of depth and size', () => {
    const cycle: Record<string, unknown> = {};
    cycle.items = cycle;
    expectRefusal(cycle, 'is nested more than 64 schemas deep');
    expectRefusal({ const: cycle }, 'is not plain JSON');
    expectRefusal({ anyOf: new Array(100_002).fill(true) }, 'is past the limit of 100000 subschemas');
    expectRefusal(
      chain(70, (next) => next),
      'starts a chain of more than 64 schemas',
    );
    expect(
      accepted(
        chain(3000, (items) => ({ type: 'array', items })),
        [[[]], [1]],
      ),
    ).toEqual([[[]]]);
  });

  test.each([
    [{ dialekt: 'draft-07' }, 'has no option "dialekt"'],
    [{ dialect: 'draft-7' }, 'dialect must be one of'],
    [{ documents: [] }, 'documents must be an object'],
    [{ formats: { a: async () => false } }, 'formats must be'],
    [{ annotations: 'a' }, 'annotations must be a list'],
  ])('for the options %j', (options, message) => expectRefusal({}, message, options));
});

describe('a schema', () => {
  test('may have notes, which cannot turn a keyword off', () => {
    const schema = { title: 'A', 'x-go-type': 1, tsType: 'B', minimum: 1 };
    expect(accepted(schema, [0, 1], { annotations: ['tsType', 'minimum'] })).toEqual([1]);
  });

  test('is not affected by later changes to its object', () => {
    const schema = { required: ['a'], properties: { a: { enum: [[1]] } } };
    const type = fromJsonSchema(schema);
    schema.required.push('b');
    schema.properties.a.enum[0].push(2);
    expect(safeParse(type, { a: [1] }).ok).toBe(true);
  });

  test('with no dialect has the keywords of both drafts', () => {
    const schema = {
      definitions: { pair: { items: [{ type: 'number' }], additionalItems: false } },
      $ref: '#/definitions/pair',
      contains: { const: 1 },
      maxContains: 1,
    };
    expect(accepted(schema, [[1], [2], ['a'], [1, 2]])).toEqual([[1]]);
  });

  test('refers to the documents that are handed in, of which only what it reaches is read', () => {
    const schemas = { Id: { $ref: '#/components/schemas/Count' }, Count: { minimum: 1 }, Odd: { odd: 1 } };
    const documents = { 'api.json': { openapi: '3.1.0', components: { schemas } } };
    const named = (name: string) => ({ $ref: `api.json#/components/schemas/${name}` });
    expect(accepted(named('Id'), [0, 1], { documents })).toEqual([1]);
    expectRefusal(named('Odd'), 'api.json#/components/schemas/Odd/odd is not a keyword', { documents });
  });

  test('lets the outermost resource decide a dynamic reference', () => {
    const list = { items: { $dynamicRef: '#item' }, $defs: { item: { $dynamicAnchor: 'item' } } };
    const of = (type: string) => ({
      $id: type,
      $ref: 'list',
      $defs: { item: { $dynamicAnchor: 'item', type } },
    });
    const schema = { anyOf: [of('string'), of('number')] };
    expect(accepted(schema, [['a'], [1], ['a', 1]], { documents: { list } })).toEqual([['a'], [1]]);
  });

  test.each<[object, unknown[]]>([
    [{ type: 'integer', nullable: true, minimum: 1, exclusiveMinimum: true }, [null, 2]],
    [{ type: 'integer', nullable: false, maximum: 1, exclusiveMaximum: false }, [1]],
    [{ type: 'integer', nullable: true, enum: [1] }, [1]],
    [{ nullable: true, allOf: [{ type: 'string' }] }, [null, 'a']],
  ])('of OpenAPI 3.0 reads %j', (schema, expected) => {
    expect(accepted(schema, [null, 1, 2, 'a'], { dialect: 'openapi-3.0' })).toEqual(expected);
  });
});

describe('format', () => {
  test('is checked, except from draft 2019-09 on, unless the option says otherwise', () => {
    const isChecked = ($schema?: string, formats?: boolean) =>
      !accepted({ $schema, format: 'date' }, ['a'], { formats }).length;
    expect([isChecked(), isChecked(DRAFT_7), isChecked(DRAFT_2020)]).toEqual([true, true, false]);
    expect([isChecked(DRAFT_7, false), isChecked(DRAFT_2020, true)]).toEqual([false, true]);
  });

  test('takes tests of your own, for text', () => {
    const formats = { hex: (text: string) => /^[\da-f]+$/.test(text) };
    expect(accepted({ $schema: DRAFT_2020, format: 'hex' }, ['c0', 'x', 0.5], { formats })).toEqual([
      'c0',
      0.5,
    ]);
  });

  test.each<[string, unknown[], unknown[]]>([
    ['email', ['a@localhost', '"a b"@example.com', 'a@[IPv6:::1]'], ['a..b@example.com', 'a@-b', 'a@[::1]']],
    ['uri', ['urn:a:b', 'http://u@[::1]:80/?a#b'], ['/a', 'http://a b', 'http://a/%zz', 'a:#b#c']],
    ['uri-reference', ['', '../a:b', '//host'], ['1:a', '\\a', '//host:x']],
    ['uri-template', ['/a{/b}{?c,d*}'], ['/a{b', '{}', '{a:0}']],
    ['time', ['10:00:00Z', '23:59:60Z'], ['10:00:00', '24:00:00Z']],
    ['duration', ['P1Y2M', 'PT5S', 'P2W'], ['P', 'P1YT', 'P1D2Y', 'P1Y2W']],
    ['json-pointer', ['', '/a~0'], ['a', '/~']],
    ['regex', ['^a+$'], ['(']],
    ['byte', ['', 'YQ=='], ['YQ', 'Y===']],
    ['int32', [-(2 ** 31), 'a'], [2 ** 31, 0.5]],
  ])('%s', (format, good, bad) => {
    expect(accepted({ format }, [...good, ...bad])).toEqual(good);
  });
});
