import { describe, expect, test } from '@jest/globals';
import {
  DefinitionError,
  EnTT,
  Entity,
  Integer,
  Property,
  Validate,
  equals,
  mapOf,
  min,
  rule,
  setOf,
  trackHistory,
  transaction,
  defineModel,
  parse,
} from 'entt-models';
import { computed, reactive } from 'vue';
import { listen } from '../live/support';
import { refusalOf } from '../support/issues';

class Line extends EnTT {
  @Property(Integer) @Validate(min(1)) quantity = 1;
}

@Entity({ rules: [rule('tooMany', (order: Order) => order.lines.length <= 3)], unknownKeys: 'keep' })
class Order extends EnTT {
  log: string[] = [];
  @Property(String, { optional: true }) note?: string;
  @Property([Line]) lines: Line[] = [];
  @Property(mapOf(Integer)) boxes = new Map<string, number>();
  @Property(setOf(String)) tags = new Set<string>();
}

const wire = { lines: [{ quantity: 1 }, { quantity: 2 }], boxes: { a: 1, b: 2 }, tags: ['x', 'y'], kept: 1 };

function editAll(order: Order) {
  order.note = 'Urgent';
  order.lines[0]!.quantity = 5;
  order.lines.reverse().push(Line.create());
  order.boxes.delete('a');
  order.tags.delete('x');
  order.log.push('edited');
  order.patch({ kept: null, added: 2 });
}

describe.each([false, true])('under Vue: %p', (isReactive) => {
  const fresh = () => (isReactive ? (reactive(Order.parse(wire)) as Order) : Order.parse(wire));

  test('is one event and one step, and gives what its function gives', () => {
    const order = fresh();
    const [history, { take }] = [trackHistory(order), listen(order)];
    expect(transaction(order, (each) => (editAll(each), 7))).toBe(7);
    expect([take(), order.lines.length, order.note]).toEqual([['update'], 3, 'Urgent']);
    history.undo();
    expect([equals(order, fresh()), history.canUndo]).toEqual([true, false]);
  });

  describe.each([false, true])('watched: %p', (isWatched) => {
    test.each<[string, (order: Order) => unknown, string]>([
      ['throws', () => JSON.parse('{'), 'JSON'],
      ['breaks a rule of an item', (order) => (order.lines[0]!.quantity = 0), 'lines[0].quantity'],
      ['breaks a rule of the whole', (order) => order.lines.push(Line.create()), 'is invalid'],
      ['gives a promise', () => Promise.resolve(), 'not async'],
    ])('puts all back if its function %s', (_, spoil, message) => {
      const order = fresh();
      const { lines } = order;
      const [first] = lines;
      const heard = isWatched ? [listen(order), listen(first!)] : [];
      const shown = computed(() => order.lines.map(({ quantity }) => quantity));
      const keys = Object.keys(order).sort();
      expect(() => transaction(order, () => (editAll(order), shown.value, spoil(order)))).toThrow(message);
      expect([JSON.stringify(order), order.log, Object.keys(order).sort()]).toEqual([
        JSON.stringify(wire),
        [],
        keys,
      ]);
      expect([order.lines[0] === first, heard.flatMap(({ take }) => take())]).toEqual([true, []]);
      if (isReactive) expect(shown.value).toEqual([1, 2]);
    });
  });

  test('leaves a history as it was when it fails', () => {
    const order = fresh();
    const history = trackHistory(order, { limit: 2 });
    order.note = 'a';
    order.note = 'b';
    history.undo();
    refusalOf(() => transaction(order, () => (order.lines[0]!.quantity = 0)));
    expect([history.redo(), order.note, history.undo(), history.undo(), history.undo()]).toEqual([
      true,
      'b',
      true,
      true,
      false,
    ]);
  });
});

test('is not stopped by an issue that was there, even if its item moves', () => {
  const order = Order.cast({ lines: [{ quantity: 0 }, {}] });
  transaction(order, () => order.lines.reverse());
  expect(order.lines[1]!.quantity).toBe(0);
});

test('inside another, it fails by itself', () => {
  const order = Order.parse(wire);
  const [history, { events }] = [trackHistory(order), listen(order)];
  transaction(order, () => {
    order.note = 'Kept';
    refusalOf(() => transaction(order, () => (order.lines[0]!.quantity = 0)));
  });
  expect(events).toMatchObject([{ changes: [{ path: ['note'] }] }]);
  expect([order.lines[0]!.quantity, history.undo(), order.note, history.canUndo]).toEqual([
    1,
    true,
    undefined,
    false,
  ]);
});

test('leaves what it did to another instance, whose watchers hear of that', () => {
  const [order, other] = [Order.parse(wire), Order.parse(wire)];
  const { take } = listen(other);
  refusalOf(() => transaction(order, () => ((other.note = 'Seen'), (order.lines[0]!.quantity = 0))));
  expect([other.note, take()]).toEqual(['Seen', ['set note']]);
});

test('refuses an async function before it runs', () => {
  const order = Order.parse(wire);
  expect(() => transaction(order, async () => (order.note = 'Late'))).toThrow(DefinitionError);
  expect(order.note).toBeUndefined();
});

test("takes in what a nested instance's method does behind a getter", () => {
  class Account extends EnTT {
    private held = 0;
    @Property(Integer) get balance() {
      return this.held;
    }
    set balance(balance: number) {
      this.held = balance;
    }
    deposit(amount: number) {
      this.held += amount;
    }
  }
  const bank = defineModel('Bank', { accounts: [Account] }).parse({ accounts: [{}] });
  const [history, { take }] = [trackHistory(bank), listen(bank)];
  transaction(bank, () => bank.accounts[0]!.deposit(5));
  expect([take(), history.undo(), bank.accounts[0]!.balance]).toEqual([['update'], true, 0]);
});

test('asks construct about copies of the values, and puts back what it refuses', () => {
  @Entity({ construct: ({ lines }) => new Cart(lines) })
  class Cart {
    @Property([Line]) lines: Line[];
    constructor(lines: Line[]) {
      if (!lines.length) throw new RangeError('must have a line');
      this.lines = lines.map((line) => Object.assign(line, { cart: this }));
    }
  }
  const cart = parse(Cart, { lines: [{}] });
  expect(() => transaction(cart, () => cart.lines.pop())).toThrow('must have a line');
  expect((cart.lines[0] as any).cart).toBe(cart);
});
