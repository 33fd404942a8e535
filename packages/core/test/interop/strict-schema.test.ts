import { describe, expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import {
  defineModel,
  enumOf,
  exactlyOneOf,
  Integer,
  ip,
  mapOf,
  recordOf,
  serialize,
  standardSchema,
  strictSchema,
  toJsonSchema,
  tupleOf,
  unionOf,
  Unknown,
  fromJsonSchema,
  type Props,
  type TypeSpec,
} from 'entt-models';
import { holdsForModels } from '../properties/cases';

const optional = (type: TypeSpec) => ({ type, optional: true });
const holding = (field: Props[string]) => defineModel('Holder', { field } as Props);
const schemaOf = (type: TypeSpec, target = 'draft-07'): any =>
  strictSchema(type)['~standard'].jsonSchema.input({ target });

function read(type: TypeSpec, answer: unknown) {
  const { value, issues } = strictSchema(type)['~standard'].validate(answer) as any;
  return issues?.map(({ path, code }: any) => `${path.join('.')}: ${code}`) ?? serialize(value);
}

const Card = defineModel('Card', { method: enumOf(['card']), note: optional(String) });
const Cash = defineModel('Cash', { method: enumOf(['cash']), note: { type: String, nullable: true } });

describe('the JSON Schema of a Standard Schema', () => {
  const input = (type: TypeSpec, target: string): any =>
    standardSchema(type)['~standard'].jsonSchema.input({ target });

  test('has its $defs under the older name too, which is not written', () => {
    const schema = input([Card], 'draft-07');
    expect(schema.definitions.Card).toBe(schema.$defs.Card);
    expect(JSON.stringify(schema)).toBe(JSON.stringify(toJsonSchema([Card], { target: 'draft-07' })));
  });

  test('does not call a tagged union an object, and requires a tag that has a default', () => {
    const Gift = defineModel('Gift', { method: { type: enumOf(['gift']), default: 'gift' } });
    expect(Object.keys(input(unionOf(Card, Cash), 'draft-2020-12'))).toEqual(['$schema', 'oneOf', '$defs']);
    expect(input(unionOf(Card, Gift), 'draft-2020-12').required).toEqual(['method']);
    expect(input(unionOf(Card, Cash), 'openapi-3.0').type).toBe('object');
  });

  test('shows the policy on unknown keys, at each level of the input', () => {
    const { jsonSchema } = standardSchema(holding(Card), { unknownKeys: 'reject' })['~standard'];
    const target = 'draft-2020-12';
    expect(jsonSchema.input({ target })).toMatchObject({
      additionalProperties: false,
      $defs: { Card: { additionalProperties: false } },
    });
    expect(jsonSchema.output({ target }).additionalProperties).toBeUndefined();
  });
});

describe('strictSchema', () => {
  test('requires every key, and allows null for one that may be absent', () => {
    expect(schemaOf(Card)).toEqual({
      type: 'object',
      properties: {
        method: { type: 'string', enum: ['card'] },
        note: { anyOf: [{ type: 'string' }, { type: 'null' }] },
      },
      required: ['method', 'note'],
      additionalProperties: false,
    });
  });

  test('reads null as absent, unless the field of that option is nullable', () => {
    const answer = ['card', 'cash'].map((method) => ({ method, note: null }));
    expect(read([unionOf(Card, Cash)], answer)).toEqual([{ method: 'card' }, answer[1]]);
    expect(answer[0].note).toBeNull();
    expect(read(holding(String), { field: null })).toEqual(['field: cantBeNull']);
  });

  test('gives a default, and reads nested places and records with known keys', () => {
    const Model = defineModel('Model', {
      size: { type: Integer, default: 3 },
      city: { ...optional(String), from: 'address.city' },
      counts: mapOf(Integer, { keys: enumOf(['a', 'b']) }),
    });
    expect(read(Model, { size: null, address: { city: null }, counts: { a: 1, b: null } })).toEqual({
      size: 3,
      counts: { a: 1 },
    });
  });

  test('takes the option of an untagged union whose keys the answer has', () => {
    const [ByMail, ByPost] = ['mail', 'street'].map((key) => defineModel(key, { [key]: optional(String) }));
    expect(read(unionOf(ByMail, ByPost), { street: 'a' })).toEqual({ street: 'a' });
  });

  test('tells options with the same keys apart by their values', () => {
    const First = defineModel('First', { x: optional(Integer), y: Integer });
    const Second = defineModel('Second', { x: { type: Integer, nullable: true }, y: String });
    expect(
      read(
        [unionOf(First, Second)],
        [
          { x: null, y: 1 },
          { x: null, y: 'a' },
        ],
      ),
    ).toEqual([{ y: 1 }, { x: null, y: 'a' }]);
  });

  test('offers no null for a tag with a default', () => {
    const Gift = defineModel('Gift', { method: { type: enumOf(['gift', 'voucher']), default: 'gift' } });
    expect(schemaOf([unionOf(Card, Gift)]).$defs.Gift.properties.method.enum).toEqual(['gift', 'voucher']);
  });

  test('refuses a schema whose keys are in several places', () => {
    const [a, b] = ['a', 'b'].map((key) => ({ type: 'object', properties: { [key]: { type: 'string' } } }));
    for (const schema of [{ allOf: [a, b] }, { ...a, oneOf: [b] }, { ...a, required: ['b'] }])
      expect(() => schemaOf(fromJsonSchema(schema))).toThrow('has the key "b" outside its properties');
  });

  test('says in words what it has no keyword for, and still checks it', () => {
    const Contact = defineModel(
      'Contact',
      { a: optional(String), b: optional(String) },
      { rules: [exactlyOneOf('a', 'b')] },
    );
    expect(schemaOf(Contact).description).toBe('Exactly one of these is not null: a, b');
    expect(read(Contact, { a: null, b: null })).toEqual([': exactlyOneOf']);
    expect(schemaOf(tupleOf(String, Integer))).toMatchObject({
      items: { anyOf: [{ type: 'string' }, { type: 'integer' }] },
      maxItems: 2,
    });
    expect(schemaOf(holding({ type: String, rules: ip() })).properties.field.anyOf[0]).toEqual({
      type: 'string',
      format: 'ipv4',
    });
  });

  test('closes a type that was made from a schema', () => {
    const type = fromJsonSchema({
      type: 'object',
      properties: { a: { type: ['string', 'null'] }, b: { const: 1 } },
    });
    expect(schemaOf(type).required).toEqual(['a', 'b']);
    expect(read(type, { a: null, b: null })).toEqual({ a: null });
  });

  test.each([recordOf(String), Unknown, Object])('names a field that cannot be closed', (type) => {
    expect(() => schemaOf([holding(type)])).toThrow('Holder.field allows any key or any value');
  });

  test('refuses input that is too deep, and does not run out of stack', () => {
    const Node: any = defineModel('Node', { next: optional(() => Node) });
    const deep = JSON.parse(`${'{"next":'.repeat(20_000)}null${'}'.repeat(20_000)}`);
    expect(read(Node, deep)[0]).toMatch(/tooDeep$/);
  });

  test('for random models, is closed throughout or is refused, and reads valid input that it allows', () => {
    const ajv = new Ajv({ strict: false, validateFormats: false, ownProperties: true });
    let closed = 0;
    holdsForModels({ inputs: 'valid', without: ['overlap'] }, (model, input) => {
      let schema: any;
      try {
        schema = schemaOf(model);
      } catch (error) {
        return expect(String(error)).toContain('cannot say');
      }
      closed++;
      JSON.stringify(schema, (_, node) => {
        if (node?.type === 'object')
          expect(node).toMatchObject({ additionalProperties: false, required: Object.keys(node.properties) });
        if (typeof node?.$ref === 'string') expect(Object.keys(node)).toEqual(['$ref']);
        return node;
      });
      if (ajv.validate(schema, input)) expect(read(model, input)).toEqual(serialize(model.parse(input)));
    });
    expect(closed).toBeGreaterThan(20);
  });
});
