import { expect, test } from '@jest/globals';
import { Integer, Params, Unknown } from 'entt-models';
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
