import { expect, jest, test } from '@jest/globals';
import { DefinitionError } from 'entt-models';
import { Machine, errorOf, listen, part } from './support';

test('a watcher that throws stops no other, and its error comes out of the assignment', () => {
  const machine = Machine.create({ main: {} });
  const error = new Error('broken');
  const cancel = machine.main!.watch(() => {
    throw error;
  });
  const [sibling, parent] = [listen(machine.main!), listen(machine)];
  expect(errorOf(() => (machine.main!.size = 1))).toBe(error);
  expect(machine.main!.size).toBe(1);
  cancel();
  machine.main!.size = 2;
  expect([sibling.take().length, parent.take().length]).toEqual([2, 2]);
});

test('the errors of several watchers come out together', () => {
  const item = part();
  for (const value of ['a', undefined]) {
    item.watch(() => {
      throw value;
    });
  }
  const error = errorOf(() => item.tags.push('x'));
  expect([error.name, error.message]).toEqual(['AggregateError', 'A change led to several errors']);
  expect(error.errors).toEqual(['a', undefined]);
});

test('a watcher that cancels itself stops no other, and one that it cancels hears no more', () => {
  const item = part();
  const once = jest.fn(() => (cancel(), last.cancel()));
  const cancel: () => void = item.watch(once);
  const [middle, last] = [listen(item), listen(item)];
  item.size = 1;
  item.size = 2;
  expect([once.mock.calls.length, middle.take().length, last.take().length]).toEqual([1, 2, 0]);
});

test('a watcher does not hear a change from before it began', () => {
  const item = part();
  listen(item);
  let late!: ReturnType<typeof listen>;
  item.next = part();
  const child = listen(item.next);
  item.update(() => {
    item.next!.size = 1;
    late = listen(item.next!);
  });
  expect([child.take(), late.take()]).toEqual([['set size'], []]);
});

test('when a watcher assigns, every watcher hears the changes in the order in which they were made', () => {
  const machine = Machine.create({ main: {} });
  machine.main!.watch('size', ({ source }) => (source.name = `size ${source.size}`));
  const [child, parent] = [listen(machine.main!), listen(machine)];
  machine.main!.size = 1;
  expect(child.take()).toEqual(['set size', 'set name']);
  expect(parent.take()).toEqual(['set main.size', 'set main.name']);
});

test('a chain of 100 reactions ends by itself, and a longer one is stopped', () => {
  const item = part();
  let goal = 100;
  item.watch(() => item.size < goal && item.size++);
  item.size = 1;
  expect(item.size).toBe(100);
  goal = Infinity;
  const error = errorOf(() => (item.size = 1));
  expect(error).toEqual(new DefinitionError('Watchers keep changing size in a loop; make one of them stop'));
  expect(item.size).toBe(101);
});

test('a loop that branches is stopped too, and watching goes on afterwards', () => {
  const item = part();
  const cancel = item.watch(() => (item.size++, item.size++));
  expect(() => item.size++).toThrow('in a loop');
  expect(item.size).toBeLessThan(250_000);
  cancel();
  const { take } = listen(item);
  item.name = 'a';
  expect(take()).toEqual(['set name']);
});

test('a loop of updates is stopped', () => {
  const item = part();
  item.watch(() => item.update());
  expect(() => item.update()).toThrow('Watchers keep changing an instance in a loop');
});

test('many changes from one watcher are not taken for a loop', () => {
  const [trigger, item] = [part(), part()];
  let heard = 0;
  item.watch(() => heard++);
  trigger.watch(() => {
    while (item.size < 120_000) item.size++;
  });
  trigger.size = 1;
  expect(heard).toBe(120_000);
});
