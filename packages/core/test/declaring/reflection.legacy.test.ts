import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { EnTT, Property, Serializable } from 'entt-models';
import { codesFrom } from '../support/issues';
import { Line } from '../support/order';

test('a @Property with no type takes the one that the compiler recorded', () => {
  class Reflected extends EnTT {
    @Property() text!: string;
    @Property() count!: number;
    @Property({ optional: true }) flag?: boolean;
    @Property() big!: bigint;
    @Property() line!: Line;
    @Property() @Serializable({ cast: [Line] }) lines!: Line[];
  }
  expect(codesFrom(Reflected, { text: 1, count: '1', flag: 1, big: 'x', line: {} })).toEqual([
    'text: wrongType',
    'count: wrongType',
    'flag: wrongType',
    'big: wrongType',
    'line.price: required',
    'lines: required',
  ]);
});

test('a recorded Array says too little', () => {
  class Vague extends EnTT {
    @Property() tags!: string[];
  }
  expect(() => Vague.parse({ tags: [] })).toThrow('Vague.tags: the compiler did not record the type');
});

test('under super.entt(), no type is inferred', () => {
  class Managed extends EnTT {
    @Property() text: string = '';
    constructor() {
      super();
      super.entt();
    }
  }
  expect(Managed.parse({ text: 1 }).text).toBe(1);
});
