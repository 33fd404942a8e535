import { afterEach, describe, expect, jest, test } from '@jest/globals';
import {
  configure,
  DefinitionError,
  EnTT,
  from,
  Integer,
  nullable,
  parse,
  Property,
  Serializable,
  serialize,
  Validate,
} from 'entt-models';
import { isGenerated } from '../support/engine';
import { codesFrom } from '../support/issues';

/** A fresh model that records the library's frames on the stack when it is built, read from or written. */
function tracedModel() {
  const stacks = { read: '', write: '' };
  class Traced extends EnTT {
    @Property(Integer) count!: number;
    @Property(Integer) get double() {
      stacks.write = new Error().stack!;
      return this.count * 2;
    }
    trace = (stacks.read = new Error().stack!);
  }
  return { Traced, stacks };
}

afterEach(() => void jest.restoreAllMocks());

describe('the engine of this run', () => {
  test('is the one that reads and writes', () => {
    const { Traced, stacks } = tracedModel();
    expect(serialize(parse([Traced], [{ count: 2 }]))).toEqual([{ count: 2, double: 4 }]);
    expect([/generatedRead/.test(stacks.read), /readInstance/.test(stacks.read)]).toEqual([
      isGenerated,
      !isGenerated,
    ]);
    expect([/generatedWrite/.test(stacks.write), /writeSlot/.test(stacks.write)]).toEqual([
      isGenerated,
      !isGenerated,
    ]);
  });

  test('follows configure from one call to the next', () => {
    const { Traced, stacks } = tracedModel();
    Traced.parse({ count: 1 }).serialize();
    configure({ codegen: !isGenerated });
    Traced.parse({ count: 1 }).serialize();
    expect([/generated/.test(stacks.read), /generated/.test(stacks.write)]).toEqual([
      !isGenerated,
      !isGenerated,
    ]);
  });

  test('keeps a subclass apart from a parent that has been used', () => {
    const { Traced } = tracedModel();
    class More extends Traced {
      @Property(Integer) more = 1;
    }
    Traced.parse({ count: 1 }).serialize();
    expect(More.parse({ count: 1 }).serialize()).toEqual({ count: 1, more: 1, double: 2 });
  });

  test('keeps a call made from a callback apart from the one in progress', () => {
    class Outer extends EnTT {
      @Property(Integer) a!: number;
      @Property(Integer) @from('b', (value) => parse(Integer, value)) b!: number;
    }
    Outer.parse({ a: 1, b: 1 });
    expect(codesFrom(Outer, { a: 'x', b: 1 })).toEqual(['a: wrongType']);
    expect(codesFrom(Outer, { a: 1, b: 'x' })).toEqual(['b: unreadable']);
    expect(codesFrom(Outer, { a: 1, b: 1 })).toEqual([]);
  });

  test('runs each callback once, for good input and for bad', () => {
    const calls: string[] = [];
    class Counted extends EnTT {
      @Property(Integer) @Validate(() => void calls.push('rule')) a!: number;
      @Property(Integer) @from('b', (value) => (calls.push('map'), value)) b!: number;
      @Property(Integer) c!: number;
      built = calls.push('new');
    }
    expect(
      codesFrom(
        [Counted],
        [
          { a: 1, b: 1, c: 1 },
          { a: 1, b: 'x', c: 'x' },
        ],
      ),
    ).toHaveLength(2);
    expect(calls).toEqual(['new', 'map', 'rule', 'new', 'map', 'rule']);
  });
});

test('with generation off, no code is ever compiled', () => {
  configure({ codegen: false });
  const compile = jest.spyOn(globalThis, 'Function');
  tracedModel().Traced.parse({ count: 1 }).serialize();
  expect(compile).not.toHaveBeenCalled();
});

test('where generation is forbidden, the interpreter runs without a word', () => {
  configure({ codegen: true });
  const { Traced, stacks } = tracedModel();
  class Outer extends EnTT {
    @Property([Traced]) items!: InstanceType<typeof Traced>[];
  }
  const { prototype } = Function;
  const forbidden = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('Code generation from strings disallowed for this context');
  });
  Object.assign(forbidden, { prototype });
  expect(Outer.parse({ items: [{ count: 2 }] }).serialize()).toEqual({ items: [{ count: 2, double: 4 }] });
  expect(forbidden).toHaveBeenCalled();
  expect(stacks.read).toMatch(/readInstance/);
  // No writer outlives the declarations that it was made for.
  const outer = Outer.parse({ items: [] });
  (Serializable({ serialize: false }) as any)(Outer.prototype, 'items');
  expect(outer.serialize()).toEqual({});
});

test('configure refuses a setting that it does not have', () => {
  expect(() => configure({ codeGen: false } as any)).toThrow(DefinitionError);
});

test('generated code reaches the models in a list without the interpreter', () => {
  const { Traced, stacks } = tracedModel();
  class Holder extends EnTT {
    @Property([nullable(Traced)]) items!: unknown[];
  }
  Holder.parse({ items: [null, { count: 1 }] });
  // Three frames in a row: the item, the list and the holder.
  expect(/generatedRead\b.*\n.*generatedReadList\b.*\n.*generatedRead\b/.test(stacks.read)).toBe(isGenerated);
});

test('a list type that is made of itself is read at any depth', () => {
  const Nest: any = nullable([() => Nest]);
  class Holder extends EnTT {
    @Property(Nest) nest!: unknown[];
  }
  expect(Holder.parse({ nest: [[[[[[[]]]]]], []] }).nest).toEqual([[[[[[[]]]]]], []]);
  expect(codesFrom(Holder, { nest: [[[[[[1]]]]]] })).toEqual(['nest.0.0.0.0.0.0: wrongType']);
});
