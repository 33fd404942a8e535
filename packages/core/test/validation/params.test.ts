import { describe, expect, test } from '@jest/globals';
import { defineModel, Integer, Params, Unknown } from 'entt-models';
import 'reflect-metadata';
import { refusalOf } from '../support/issues';
import { Line } from '../support/order';

class Till {
  calls = 0;

  @Params(Line, Unknown, Integer)
  add(line: Line, log: unknown, copies: number, note = 'none') {
    this.calls++;
    return { line, log, copies, note };
  }

  @Params([Line])
  static count(lines: Line[]) {
    return lines.length;
  }
}

test('good arguments reach the method as they are', () => {
  const [till, line, log] = [new Till(), Line.create({ price: 1 }), []];
  const result = till.add(line, log, 2);
  expect([result.line === line, result.log === log, result.copies, result.note, till.calls]).toEqual([
    true,
    true,
    2,
    'none',
    1,
  ]);
});

test('a plain object becomes an instance', () => {
  expect(new Till().add({ price: 1 } as Line, null, 1).line).toBeInstanceOf(Line);
});

test('bad arguments are reported by position, and the method does not run', () => {
  const till = new Till();
  expect(refusalOf(() => till.add(new Line(), null, '2' as any)).message).toBe(
    'Invalid arguments to add (2 issues)\n  [0].price: is required\n  [2]: must be an integer',
  );
  expect(till.calls).toBe(0);
});

test('a static method is guarded too', () => {
  expect(Till.count([])).toBe(0);
  expect(() => (Till.count as any)()).toThrow('[0]: is required');
});

test('only a method can be guarded', () => {
  expect(() => {
    class Model {
      @((Params as any)(String)) get name() {
        return '';
      }
    }
    return Model;
  }).toThrow('@Params belongs on a method, and name is not one');
});

test('a method keeps its name, its length and what other decorators put on it, in either order', () => {
  const mark =
    (key: string): any =>
    (target: any, _: unknown, descriptor?: PropertyDescriptor) => {
      const method = descriptor?.value ?? target;
      Reflect.defineMetadata(key, true, method);
      method[key] = true;
    };
  class Printer {
    @mark('above') @Params(Integer) @mark('below') print(copies: number) {
      return copies;
    }
  }
  const { print } = Printer.prototype;
  expect([print.name, print.length, { ...print }]).toEqual(['print', 1, { above: true, below: true }]);
  expect(Reflect.getOwnMetadataKeys(print)).toEqual(['below', 'above']);
  expect(() => print(1.5)).toThrow('[0]: must be an integer');
});

describe('an async method', () => {
  const Signup = defineModel('Signup', { name: { type: String, rules: async (name) => name !== 'root' } });

  class Accounts {
    calls = 0;
    @Params(Integer) async find(id: number) {
      this.calls++;
      return id;
    }
    @Params(Integer, Signup) async add(_team: number, signup: { name: string }) {
      return signup.name;
    }
  }

  test('starts at once, and reports bad arguments through its promise', async () => {
    const accounts = new Accounts();
    const [good, bad] = [accounts.find(1), accounts.find(1.5)];
    expect(accounts.calls).toBe(1);
    await expect(bad).rejects.toThrow('[0]: must be an integer');
    expect(await good).toBe(1);
  });

  test('waits for async rules', async () => {
    expect(await new Accounts().add(1, { name: 'ops' })).toBe('ops');
    await expect(new Accounts().add(1, { name: 'root' })).rejects.toThrow('[1].name: is invalid');
  });
});
