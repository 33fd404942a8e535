import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  Entity,
  EnTT,
  from,
  issuesOf,
  parse,
  Property,
  rule,
  schemaOf,
  Serializable,
  Unknown,
  type EntityOptions,
} from 'entt-models';
import { testWithAllChecks } from '../support/build';
import { Line } from '../support/order';

const define = (prop: unknown, options?: EntityOptions) =>
  defineModel('Thing', { field: prop as any }, options);

describe('at definition, naming the field', () => {
  function expectRefusal(prop: unknown, message: string) {
    expect(() => define(prop)).toThrow(DefinitionError);
    expect(() => define(prop)).toThrow(`Thing.field: ${message}`);
  }

  test.each([
    [Symbol, 'Symbol is not a model or a supported type'],
    [Map, 'Map is not a model or a supported type'],
    [class Money {}, 'Money is not a model'],
    [[], 'a list takes one type'],
    [[String, Number], 'a list takes one type'],
    ['string', 'a value of type string is not a type'],
    [{ type: undefined }, 'the type is undefined; if its import is circular'],
    [{ type: String, rules: [5] }, 'a rule must be'],
    [{ from: 'a', deserialize: false }, 'from and deserialize: false contradict'],
    [{ to: 'a', serialize: false }, 'to and serialize: false contradict'],
    [{ from: { path: 'a', map: String }, deserialize: String }, 'a from mapping and a deserialize function'],
    [{ to: { path: 'a', map: String }, serialize: String }, 'a to mapping and a serialize function'],
    [{ alias: 'a', from: 'b', to: 'c' }, 'alias and both from and to'],
    [{ cast: Line }, 'cast is true or false here'],
  ])('%# %p', expectRefusal);

  testWithAllChecks.each([
    [{ readOnly: true, cast: true }, 'cast or reject, and a field that cannot be assigned'],
    [{ set: false, reject: true }, 'cast or reject, and a field that cannot be assigned'],
  ])('an option with no effect: %p', expectRefusal);

  test('across the decorators of one field', () => {
    expect(() => {
      class Thing extends EnTT {
        @Property(String) @from('a') @Serializable({ deserialize: false }) field!: string;
      }
      return Thing;
    }).toThrow(/field: from and deserialize: false/);
  });

  test.each(['constructor', '__proto__'])('a field cannot be named %s', (name) => {
    expect(() => defineModel('Thing', { [name]: String })).toThrow('give it another, with an alias');
  });
});

describe('at first use', () => {
  test.each<[unknown, EntityOptions, string]>([
    [() => undefined, {}, 'Thing.field: the type is undefined'],
    [[() => Symbol], {}, 'Thing.field: Symbol is not a model'],
    [{ type: String, optinal: true }, {}, 'Thing.field: there is no option "optinal"'],
    [{ after: 'other' }, {}, 'Thing: there is no field "other"'],
    [{ after: 'field' }, {}, 'Thing: "field" waits for itself'],
    [String, { unknownKeys: 'allow' as any }, 'Thing: unknownKeys must be'],
    [String, { rules: [rule('x', () => true, { fields: ['other'] })] }, 'Thing: there is no field "other"'],
    [String, { contexts: { a: { exclude: ['other'] } } }, 'Thing: context "a": there is no field "other"'],
    [String, { subtypes: () => [Line] }, 'Thing: a subtype must extend it'],
    [String, { subtypes: () => [] }, 'Thing: subtypes is empty'],
  ])('%# %p', (prop, options, message) => {
    const Thing = define(prop, options);
    expect(() => Thing.parse({})).toThrow(message);
    expect(() => Thing.parse({})).toThrow(message);
  });

  test('a mistake in a nested model shows even if the input has none of it', () => {
    const Outer = defineModel('Outer', { inner: { type: define({ after: 'other' }), optional: true } });
    expect(() => Outer.parse({})).toThrow('Thing: there is no field "other"');
  });

  test('a type that the compiler did not record never turns the check off', () => {
    class Untyped extends EnTT {
      @Property({ optional: true }) value?: string | number;
    }
    expect(() => Untyped.parse({})).toThrow(
      /Untyped.value: the compiler did not record .*@Property\(String\)/,
    );
  });

  test('a class that only mentions entt is not taken for one that calls it', () => {
    class Mention extends EnTT {
      @Property() value: string | number = 'entt';
    }
    expect(() => Mention.parse({})).toThrow('Mention.value: the compiler did not record');
  });

  test('a getter takes no option about loading', () => {
    @Entity({ name: 'Renamed' })
    class Computed extends EnTT {
      @Property(Unknown, { readOnly: true }) get value() {
        return 1;
      }
    }
    expect(() => Computed.parse({})).toThrow('Renamed.value: a getter is a computed field');
  });
});

test('what is not a model is refused by name', () => {
  expect(() => schemaOf(Date)).toThrow('Date is not a model class');
  expect(() => schemaOf({})).toThrow('expected an instance of a model');
  expect(() => issuesOf('text' as any)).toThrow(DefinitionError);
  expect(() => parse(undefined as any, 1)).toThrow(DefinitionError);
});

test('a decorator on a parameter names the class, and says to declare a field', () => {
  class Member {}
  const decorate = Property(String) as (...args: unknown[]) => unknown;
  expect(() => decorate(Member, undefined, 0)).toThrow(/^Member: .*declare the parameter as a field/);
  expect(() => decorate(Member.prototype, 'rename', 0)).toThrow(/^Member.rename: .*the parameter/);
  expect(() => decorate(Member)).toThrow(/^Member: only a public instance field/);
});
