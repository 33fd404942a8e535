import { expect, test } from '@jest/globals';
import { changesOf, commit, defineModel, isChanged, min, rollback, watch, applyDiff } from 'entt-models';
import { effect, reactive, readonly, toRaw, computed } from 'vue';
import { Order, orderJson } from '../support/order';
import { Machine, listen, part } from './support';

/** Every value that an effect has computed. */
function track<T>(read: () => T) {
  const values: T[] = [];
  effect(() => values.push(read()));
  return values;
}

const reactiveOrder = () => reactive(Order.parse(orderJson())) as Order;

test.each([false, true])('assigning, validating and writing run effects once (watched: %p)', (isWatched) => {
  const order = reactiveOrder();
  if (isWatched) listen(order);
  const [totals, validity] = [track(() => order.serialize().total), track(() => order.valid)];
  order.lines[0]!.quantity = 0;
  expect([totals, validity]).toEqual([
    [11.5, 1.5],
    [true, false],
  ]);
});

test('each edit through the proxy is one event and one run of an effect', () => {
  const machine = reactive(Machine.create({ readings: [2, 1] })) as Machine;
  const { take } = listen(machine);
  const runs = track(() => machine.serialize('json'));
  machine.main = reactive(part()) as any;
  machine.main!.size = 1;
  machine.readings.push(3, 4);
  machine.readings.splice(0, 1);
  machine.bySlot.set('a', part());
  machine.worn.add(part());
  machine.byName.a = part();
  expect([take().length, runs.length]).toEqual([7, 8]);
  machine.readings.reverse();
  expect(take()).toEqual(['splice readings.0']);
  expect(JSON.parse(runs.at(-1)!).readings).toEqual([4, 3, 1]);
});

test.each([
  ['the proxy', (machine: Machine) => machine],
  ['the raw instance', toRaw],
])('an effect from before the first watch, of %s, goes on seeing collections', (_, choose) => {
  const machine = reactive(Machine.create({ grid: [[1]], main: {} })) as Machine;
  machine.notes = new Map([['list', []]]);
  const lists = [() => machine.grid[0]!, () => machine.main!.tags, () => machine.notes.get('list')];
  const lengths = lists.map((list) => track(() => list().length));
  const names = track(() => machine.name + machine.main!.name);
  const { take } = listen(choose(machine));
  for (const list of lists) list().push(1, 2);
  expect([lengths.map((each) => each.at(-1)), names]).toEqual([[3, 2, 2], ['']]);
  expect(take()).toEqual(['splice grid.0.1', 'splice main.tags.0', 'splice notes.list.0']);
});

test('Vue sees what a watcher does to a raw child, which stays raw', () => {
  const raw = Machine.create({ main: {} });
  const { main } = raw;
  const names = track(() => reactive(raw).main!.name);
  raw.watch('name', () => (raw.main!.name = String(raw.main === main)));
  reactive(raw).name = 'a';
  expect(names).toEqual(['', 'true']);
});

test('Vue sees an assignment to a raw child after a watch through the proxy', () => {
  const raw = Machine.create({ main: {} });
  const names = track(() => reactive(raw).main!.name);
  listen(reactive(raw));
  raw.main!.name = 'a';
  expect(names.at(-1)).toBe('a');
});

test('Vue sees what a watcher does to the raw instance', () => {
  const item = reactive(part());
  watch(item, 'size', ({ source }) => {
    source.name = 'resized';
    source.tags.push('resized');
  });
  const [names, lengths] = [track(() => item.name), track(() => item.tags.length)];
  item.size = 1;
  expect([names, lengths]).toEqual([
    ['', 'resized'],
    [0, 1],
  ]);
});

test('a readonly view does not get in the way of the raw instance', () => {
  const item = part();
  const { take } = listen(readonly(item));
  expect(readonly(item).size).toBe(0);
  item.size = 1;
  expect([item.size, take()]).toEqual([1, ['set size']]);
});

test('an effect sees a refused assignment', () => {
  const Stock = defineModel('Stock', { count: { type: Number, reject: true, rules: min(0), default: 0 } });
  const stock = reactive(Stock.create());
  const validity = track(() => stock.valid);
  stock.count = -1;
  expect([toRaw(stock).count, validity.at(-1)]).toEqual([0, false]);
});

test('an effect sees patch, commit and rollback', () => {
  const order = commit(reactiveOrder());
  const [names, dirty] = [track(() => order.customer.name), track(() => isChanged(order))];
  order.patch({ customer: { name: 'Globex' } });
  expect(changesOf(order)).toEqual({ customer: { name: 'Globex' } });
  rollback(order);
  order.id = 8;
  commit(order);
  expect(names).toEqual(['Acme', 'Globex', 'Acme']);
  expect(dirty).toEqual([false, true, false, true, false]);
});

test.each([{}, { old: 1 }])('an effect sees the kept keys of %p come and go', (kept) => {
  const Note = defineModel('Note', { text: String }, { unknownKeys: 'keep' });
  const note = reactive(Note.parse({ text: 'a', ...kept }));
  const shown = computed(() => note.serialize());
  expect(shown.value).toEqual({ text: 'a', ...kept });
  note.patch({ colour: 'red' });
  expect(shown.value).toEqual({ text: 'a', ...kept, colour: 'red' });
  applyDiff(note, [{ op: 'move', from: '/colour', path: '/valid' }]);
  expect(shown.value).toEqual({ text: 'a', ...kept, valid: 'red' });
});
