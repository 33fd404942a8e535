import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  from,
  Integer,
  maxLength,
  minLength,
  pattern,
  Property,
  schemaOf,
  Serializable,
  Validate,
} from 'entt-models';
import { codesFrom } from '../support/issues';

class Parent extends EnTT {
  @Property(String, { optional: true, tag: 'text' }) @Validate(minLength(2)) name?: string;
  @Property(Integer) @from('n', (text) => Number(text)) count = 0;
}

describe('a subclass', () => {
  class Child extends Parent {
    @Property(String, { optional: false }) @Validate(pattern(/^[a-z]*$/)) override name: string = undefined!;
    @Property(Boolean) flag = false;
  }

  test('adds rules and overrides options', () => {
    expect(codesFrom(Child, { name: 'X' })).toEqual(['name: isTooShort', 'name: invalidFormat']);
    expect(codesFrom(Child, {})).toEqual(['name: required']);
    expect(Child.findTaggedProperties('text')).toEqual(['name']);
  });

  test('leaves its parent as it was', () => {
    Child.safeParse({});
    expect(codesFrom(Parent, { name: 'XX', flag: 1 })).toEqual([]);
    expect(codesFrom(Parent, {})).toEqual([]);
  });

  test('keeps the order of inherited fields', () => {
    expect(schemaOf(Child).fields.map(({ name }) => name)).toEqual(['name', 'count', 'flag']);
  });

  test('can start a field afresh', () => {
    class Fresh extends Parent {
      @Property(String, { inherit: false }) override name: string = undefined!;
    }
    expect(codesFrom(Fresh, { name: 'x' })).toEqual([]);
    expect(codesFrom(Fresh, {})).toEqual(['name: required']);
  });

  test('drops a mapping along with the location that it came with', () => {
    class Moved extends Parent {
      @from('total') override count = 0;
    }
    expect(codesFrom(Moved, { total: '1' })).toEqual(['count: wrongType']);
  });

  test('can close a field that its parent reads', () => {
    class Closed extends Parent {
      @Serializable({ deserialize: false }) override count = 3;
    }
    expect(Closed.parse({ n: 1 }).count).toBe(3);
  });

  test('with nothing of its own is a model all the same', () => {
    class Same extends Parent {}
    expect(Same.parse({ n: '1' })).toEqual(expect.any(Same));
  });
});

test('rules run in the order in which they are written', () => {
  class Code extends EnTT {
    @Validate(pattern(/x/)) @Property(String) @Validate(maxLength(0), minLength(2)) text!: string;
  }
  expect(codesFrom(Code, { text: 'a' })).toEqual([
    'text: invalidFormat',
    'text: isTooLong',
    'text: isTooShort',
  ]);
});
