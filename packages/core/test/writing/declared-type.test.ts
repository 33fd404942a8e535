import { describe, expect, jest, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import {
  codec,
  DateOnly,
  defineModel,
  enumOf,
  instanceOf,
  mapOf,
  nullable,
  recordOf,
  serialize,
  setOf,
  tupleOf,
  unionOf,
  Unknown,
  type TypeSpec,
  Entity,
  Serializable,
} from 'entt-models';
import { refusalOf } from '../support/issues';

const write = (type: TypeSpec, value: unknown, options = {}) =>
  serialize({ value }, { as: defineModel('Holder', { value: { type, ...options } }) }).value;

class Reference {
  password = 'hunter2';
  toJSON() {
    return { id: 'a1', password: this.password };
  }
}

class ObjectId {
  bytes = [0xa1];
  toJSON() {
    return 'a1';
  }
}

const textCodec = (encode: (value: any) => unknown) =>
  codec({ name: 'code', wire: String, is: (value) => typeof value === 'number', decode: Number, encode });

describe('an object that does not fit its declared type', () => {
  const TYPES: Record<string, TypeSpec> = {
    String,
    Number,
    Boolean,
    Date,
    DateOnly,
    BigInt,
    enum: enumOf(['a']),
    nullable: nullable(String),
    union: unionOf(String, Number),
    list: [String],
    set: setOf(String),
    map: mapOf(String),
    tuple: tupleOf(String),
    codec: textCodec(String),
    instance: instanceOf(URL),
  };
  const self = { password: 'hunter2', toJSON: () => self };
  const VALUES = [new Reference(), self, { toJSON: () => new Reference() }, Buffer.from('x'), new Blob([])];

  test.each(Object.keys(TYPES))('is refused, whatever its toJSON gives: %s', (name) => {
    for (const value of VALUES) {
      expect(refusalOf(() => write(TYPES[name]!, value)).issues).toMatchObject([
        { code: 'wrongType', path: ['value'] },
      ]);
    }
  });

  test('is refused inside a container', () => {
    expect(refusalOf(() => write(recordOf([String]), { a: [new Reference()] })).issues).toMatchObject([
      { path: ['value', 'a', 0] },
    ]);
  });

  test('is refused when a codec makes it, or a mapping hands it on', () => {
    const leaky = textCodec(() => new Reference());
    expect(refusalOf(() => write(leaky, 1)).issues).toMatchObject([{ path: ['value'] }]);
    const orNone = { serialize: (owner: unknown) => owner ?? 'none' };
    expect(refusalOf(() => write(String, new Reference(), orNone)).issues).toHaveLength(1);
    expect(write(String, new Reference(), { serialize: (owner: any) => owner.toJSON().id })).toBe('a1');
  });

  test('goes out as the single value that it stands for', () => {
    expect(write([String], [new ObjectId(), new Date(0)])).toEqual(['a1', '1970-01-01T00:00:00.000Z']);
    expect(write(Number, new Decimal('5.10'))).toBe('5.1');
    expect(write(BigInt, new Decimal(5))).toBe('5');
    expect(write(Date, { toJSON: () => '2027-01-05T10:00:00Z' })).toBe('2027-01-05T10:00:00Z');
    expect(write(Date, new Date(NaN))).toBeNull();
  });

  test('is filtered by the type when it stands for a container', () => {
    expect(write([String], { toJSON: () => ['a', new ObjectId()] })).toEqual(['a', 'a1']);
    expect(() => write([String], { toJSON: () => [new Reference()] })).toThrow('value[0]: must be a string');
  });

  test('does not concern a type that declares no keys', () => {
    const reference = new Reference();
    expect(write(Unknown, reference)).toBe(reference);
  });
});

describe('a Date in a DateOnly field', () => {
  /** A Date as it is in a zone. Jest does not let a test change the zone of the process. */
  const inZone = (iso: string, offset: number) =>
    Object.assign(new Date(iso), { getTimezoneOffset: () => offset });

  test.each([
    ['2027-01-04T23:00:00Z', -60],
    ['2027-01-05T08:00:00Z', 480],
    ['2027-01-05T00:00:00Z', 480],
  ])('is its day at local or UTC midnight: %s', (iso, offset) => {
    expect(write(DateOnly, inZone(iso, offset))).toBe('2027-01-05');
    expect(write(unionOf(DateOnly, Number), inZone(iso, offset))).toBe('2027-01-05');
  });

  test('is refused at any other time', () => {
    for (const type of [DateOnly, nullable(DateOnly), unionOf(DateOnly, Number)]) {
      expect(() => write(type, inZone('2027-01-04T23:00:00Z', 0))).toThrow('a Date at midnight UTC');
    }
  });
});

describe('a promise', () => {
  const later = () => Promise.reject(new Error('nobody waits for this'));
  const Child = defineModel('Child', { name: String });

  test.each([
    ['a serialize function', { type: Number, serialize: later }],
    ['a codec', { type: textCodec(later) }],
  ])('from %s is refused with its place', (_name, value) => {
    const holder = defineModel('Holder', { value }).create({ value: 1 });
    expect(() => serialize({ list: [holder] })).toThrow(
      expect.objectContaining({
        name: 'DefinitionError',
        message: expect.stringMatching(/^list\[0\]\.value is a promise.*await/),
      }),
    );
  });

  test.each([[String], [Child], [[Child]], [Unknown], [Object]])('in a field is refused: %#', (type) => {
    const then = jest.fn();
    class Query {
      then = then;
      toJSON = () => 'pending';
    }
    for (const value of [Promise.resolve(1), new Query(), { then }]) {
      const holder = Object.assign(new (defineModel('Holder', { value: type as TypeSpec }))(), { value });
      expect(() => serialize(holder)).toThrow('value is a promise');
      expect(() => write(type as TypeSpec, value)).toThrow('await');
    }
    expect(then).not.toHaveBeenCalled();
  });

  test('is not plain data with a key named then', () => {
    expect(serialize({ name: 'rule', then: () => 1 })).toEqual({ name: 'rule' });
  });
});

test('replace gives what is written for each object that no declared type describes', () => {
  const Part = defineModel('Part', { name: String });
  class Special extends Part {}
  const Holder = defineModel('Holder', { parts: [Part], extra: Object });
  const holder = Holder.create({
    parts: [{ name: 'a' }, Special.create({ name: 'b' })],
    extra: { owner: new Reference() },
  });
  const replace = (value: object) =>
    value instanceof Reference ? { id: 1n } : value instanceof Part ? 'part' : value;
  expect(serialize(holder, { replace })).toEqual({
    parts: [{ name: 'a' }, 'part'],
    extra: { owner: { id: '1' } },
  });
});

test('what a subclass hides stays hidden when it is written as its parent', () => {
  class Contact extends defineModel(
    'Contact',
    { name: String, phone: String, email: String },
    { contexts: { web: {} } },
  ) {}
  @Entity({ contexts: { web: { exclude: ['email'] } } })
  class Guarded extends Contact {
    @Serializable({ serialize: false }) override phone = '';
  }
  const guarded = Guarded.create({ name: 'a', phone: '1', email: 'e' });
  expect(serialize([guarded], { as: [Contact] })).toEqual([{ name: 'a', email: 'e' }]);
  expect(serialize(guarded, { as: Contact, context: 'web' })).toEqual({ name: 'a' });
  expect(serialize(guarded, { as: Contact, io: 'input' })).toEqual({ name: 'a', email: 'e' });
});
