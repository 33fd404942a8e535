import { describe, expect, test } from '@jest/globals';
import {
  changesOf,
  clone,
  commit,
  Entity,
  EnTT,
  equals,
  Integer,
  isChanged,
  mapOf,
  min,
  Property,
  recordOf,
  rollback,
  setOf,
  Validate,
} from 'entt-models';
import { computed, isReactive, nextTick, reactive, readonly, ref, toRaw, watch } from 'vue';
import { anOrder, Customer, Line, Order } from './support/models';
import { inScope, record } from './support/vue';

class Depot extends EnTT {
  @Property([String]) tags: string[] = [];
  @Property(setOf(String)) zones = new Set<string>();
  @Property(mapOf(Line)) stock = new Map<string, Line>();
  @Property(recordOf(Integer)) counts: Record<string, number> = {};
  @Property(Integer) revision = 0;
}

@Entity()
class Booking extends EnTT {
  @Property(Integer, { reject: true }) @Validate(min(1)) seats = 1;
  @Property(Integer, { reject: 'throw' }) @Validate(min(1)) nights = 1;
  @Property(Integer, { cast: true }) floor = 0;
  @Property(String, { set: (code: string) => code.toUpperCase() }) code = 'A';
}

const listen = <T extends EnTT>(instance: T) => (instance.watch(() => {}), instance);

// Watching gives an instance accessors and its collections proxies, so each order of events is its own case.
describe.each([
  ['an unwatched model', <T extends EnTT>(instance: T) => reactive(instance) as T],
  ['a model watched before Vue has it', <T extends EnTT>(instance: T) => reactive(listen(instance)) as T],
  ['a model watched through Vue', <T extends EnTT>(instance: T) => listen(reactive(instance) as T)],
  ['a model in a ref', <T extends EnTT>(instance: T) => ref(instance).value as T],
])('%s', (_, wrap) => {
  test('is reactive and still an instance, at every depth', () => {
    const order = wrap(anOrder());
    expect([order, order.customer, order.lines, order.lines[0]].map(isReactive)).not.toContain(false);
    expect(order).toBeInstanceOf(Order);
    expect(order.lines[0]).toBeInstanceOf(Line);
  });

  test('runs an effect once for a change, and not for the same value or another field', () => {
    const order = wrap(anOrder());
    const seen = record(() => order.customer.name);
    order.customer.name = 'Globex';
    order.customer.name = 'Globex';
    order.reference = 'PO-8';
    expect(seen).toEqual(['Acme', 'Globex']);
  });

  test('tracks a field that starts absent', () => {
    const order = wrap(anOrder());
    const seen = record(() => order.serialize().deliver_on);
    order.deliverOn = new Date('2027-03-01');
    expect(seen).toEqual([undefined, '2027-03-01']);
  });

  test('recomputes a getter after each kind of list edit', () => {
    const order = wrap(anOrder());
    const seen = record(() => order.total);
    order.lines[0].quantity = 3;
    order.lines.push(Line.create({ unitPrice: 10 }));
    order.lines.splice(0, 1);
    order.lines[0] = Line.create({ unitPrice: 2 });
    order.lines = order.lines.filter(({ unitPrice }) => unitPrice > 2);
    order.lines[0].quantity = 2;
    expect(seen).toEqual([11.5, 16.5, 26.5, 11.5, 12, 10, 20]);
  });

  test('has reactive valid and errors', () => {
    const order = wrap(anOrder());
    const valid = computed(() => order.valid);
    const seen = record(() => Object.keys(order.errors));
    expect(valid.value).toBe(true);
    order.lines[1].quantity = 0;
    expect(valid.value).toBe(false);
    order.lines.shift();
    order.lines[0].quantity = 1;
    expect(valid.value).toBe(true);
    expect(seen).toEqual([[], ['lines.1.quantity'], ['lines.0.quantity'], []]);
  });

  test('tracks Sets, Maps and records', () => {
    const depot = wrap(Depot.create());
    const seen = record(() => {
      const { zones, stock, counts } = depot.serialize();
      return `${zones}|${stock.rope?.quantity ?? ''}|${Object.entries(counts)}`;
    });
    depot.zones.add('north');
    depot.stock.set('rope', Line.create({ unitPrice: 1 }));
    depot.stock.get('rope')!.quantity = 4;
    depot.counts.bolts = 9;
    delete depot.counts.bolts;
    depot.zones.clear();
    expect(seen).toEqual(['||', 'north||', 'north|1|', 'north|4|', 'north|4|bolts,9', 'north|4|', '|4|']);
  });

  test('shows a rejected assignment in errors, and keeps the value', () => {
    const booking = wrap(Booking.create());
    const errors = computed(() => Object.keys(booking.errors));
    const seats = computed(() => booking.seats);
    expect([seats.value, errors.value]).toEqual([1, []]);
    booking.seats = 0;
    expect([seats.value, errors.value]).toEqual([1, ['seats']]);
    booking.seats = 1;
    expect([seats.value, errors.value]).toEqual([1, []]);
  });

  test('runs no effect for an assignment that throws', () => {
    const booking = wrap(Booking.create());
    const seen = record(() => booking.nights);
    expect(() => (booking.nights = 0)).toThrow('must be at least 1');
    expect(seen).toEqual([1]);
  });

  test('shows what casts and set hooks stored', () => {
    const booking = wrap(Booking.create());
    const seen = record(() => [booking.floor, booking.code]);
    booking.floor = '3' as never;
    booking.code = 'b';
    expect(seen).toEqual([
      [0, 'A'],
      [3, 'A'],
      [3, 'B'],
    ]);
  });

  test('has a reactive isChanged, through commit and rollback', () => {
    const order = commit(wrap(anOrder()));
    const isDirty = computed(() => isChanged(order));
    const quantity = computed(() => order.lines[0].quantity);
    expect(isDirty.value).toBe(false);
    order.lines[0].quantity = 5;
    expect(isDirty.value).toBe(true);
    commit(order);
    expect(isDirty.value).toBe(false);
    order.lines[0].quantity = 6;
    order.lines.pop();
    expect([isDirty.value, quantity.value]).toEqual([true, 6]);
    rollback(order);
    expect([isDirty.value, quantity.value, order.lines.length]).toEqual([false, 5, 2]);
  });

  test('has a reactive changesOf from its first commit on', () => {
    const order = wrap(anOrder());
    const changes = computed(() => changesOf(order));
    expect(changes.value).toHaveProperty('reference');
    commit(order);
    expect(changes.value).toEqual({});
    order.customer.name = 'Globex';
    expect(changes.value).toEqual({ customer: { name: 'Globex' } });
  });

  test.each([
    ['patch', (order: Order) => order.patch({ reference: 'PO-8', customer: { name: 'Globex' } })],
    ['merge', (order: Order) => order.merge({ reference: 'PO-8', customer: { name: 'Globex' } })],
    ['deserialize', (order: Order) => order.deserialize({ reference: 'PO-8', customer: { name: 'Globex' } })],
  ])("calls Vue's watch once for a %s", async (_, edit) => {
    const order = wrap(anOrder());
    const seen: string[] = [];
    inScope(() =>
      watch(
        () => `${order.reference} ${order.customer.name}`,
        (text) => seen.push(text),
      ),
    );
    edit(order);
    await nextTick();
    expect(seen).toEqual(['PO-8 Globex']);
  });

  test('runs no effect for a patch that is refused', () => {
    const order = wrap(anOrder());
    const seen = record(() => order.serialize('json'));
    expect(() => order.patch({ reference: 'PO-8', customer: { name: '' } })).toThrow('customer.name');
    expect(seen).toHaveLength(1);
  });

  test("is followed by Vue's deep watch", async () => {
    const order = wrap(anOrder());
    let calls = 0;
    inScope(() => watch(order, () => calls++));
    order.lines[1].quantity = 4;
    await nextTick();
    order.deliverOn = new Date('2027-03-01');
    await nextTick();
    expect(calls).toBe(2);
  });

  test('writes out, compares and copies as the raw instance does', () => {
    const order = wrap(anOrder());
    expect(JSON.stringify(order)).toBe(JSON.stringify(anOrder()));
    expect(equals(order, anOrder())).toBe(true);
    expect(isReactive(clone(order).customer)).toBe(false);
    expect(readonly(order).serialize()).toEqual(anOrder().serialize());
  });
});

describe.each([
  ['through the proxy', <T extends object>(proxy: T) => proxy],
  ['on the raw instance', toRaw],
])('a model watcher added %s', (_, target) => {
  test('fires once per change, as the effect does', () => {
    const order = reactive(anOrder());
    const paths: string[] = [];
    target(order).watch(({ path }) => paths.push(path.join('.')));
    const totals = record(() => order.total);
    order.lines[0].quantity = 3;
    order.lines.push(Line.create({ unitPrice: 10 }));
    order.lines[2].quantity = 2;
    order.customer = Customer.create({ name: 'Globex' });
    order.customer.name = 'Initech';
    expect(paths).toEqual(['lines.0.quantity', 'lines.2', 'lines.2.quantity', 'customer', 'customer.name']);
    expect(totals).toEqual([11.5, 16.5, 26.5, 36.5]);
  });

  test('leaves the effects that were already running attached to collections', () => {
    const depot = reactive(Depot.create());
    const seen = record(() => [depot.tags.length, depot.zones.size, Object.keys(depot.counts).length].join());
    target(depot).watch(() => {});
    depot.tags.push('new');
    depot.zones.add('north');
    depot.counts.bolts = 1;
    // The first watcher swaps the collections for ones that it can see, which runs their effects again.
    expect([...new Set(seen)]).toEqual(['0,0,0', '1,0,0', '1,1,0', '1,1,1']);
  });

  test('reaches effects when it writes to the raw instance', () => {
    const raw = anOrder();
    const order = reactive(raw);
    target(order).watch('lines', () => (raw.status = 'placed'));
    const seen = record(() => order.status);
    order.lines[0].quantity = 3;
    expect(seen).toEqual(['draft', 'placed']);
  });

  test('reaches effects when it writes to a nested model that they read before it was added', () => {
    const raw = anOrder();
    const order = reactive(raw);
    const seen = record(() => order.customer.name);
    target(order).watch('status', () => (raw.customer.name = 'Globex'));
    order.status = 'placed';
    expect(seen).toEqual(['Acme', 'Globex']);
  });

  test("reaches effects when it writes to the event's source", () => {
    const order = reactive(anOrder());
    const seen = record(() => order.reference);
    target(order).watch('status', ({ source }) => (source.reference = 'PO-8'));
    order.status = 'placed';
    expect(seen).toEqual(['PO-7', 'PO-8']);
  });

  test('reaches effects when it edits collections of the raw instance', () => {
    const raw = Depot.create();
    const depot = reactive(raw);
    target(depot).watch('revision', () => {
      raw.tags.push('edited');
      raw.zones.add('north');
    });
    const tags = record(() => depot.tags.join());
    const zones = record(() => depot.zones.size);
    depot.revision++;
    expect([tags, zones]).toEqual([
      ['', 'edited'],
      [0, 1],
    ]);
  });

  test('has the last word when it corrects the field that changed', () => {
    const raw = anOrder();
    const order = reactive(raw);
    target(order).watch('reference', () => (raw.reference = raw.reference.toUpperCase()));
    const reference = computed(() => order.reference);
    expect(reference.value).toBe('PO-7');
    order.reference = 'po-8';
    expect(reference.value).toBe('PO-8');
  });
});
