import { expect, test } from '@jest/globals';
import {
  defineModel,
  Integer,
  mapOf,
  maxLength,
  min,
  patch,
  patchAsync,
  recordOf,
  rule,
  Unknown,
} from 'entt-models';
import { listen } from '../live/support';
import { brief, refusalOf } from '../support/issues';

const Room = defineModel('Room', {
  id: { type: Integer, readOnly: true, optional: true },
  name: String,
  seats: { type: Integer, rules: min(1) },
});
const Venue = defineModel('Venue', {
  prices: { type: recordOf(Integer), rules: maxLength(3) },
  opens: mapOf(Date),
  rooms: recordOf(Room),
  extra: { type: Unknown, optional: true },
});
const venue = () =>
  Venue.parse({
    prices: { adult: 5, child: 2 },
    opens: { mon: '2027-01-04' },
    rooms: { a: { id: 1, name: 'Atrium', seats: 9 }, b: { name: 'Loft', seats: 2 } },
  });
const merging = { records: 'merge' } as const;
const codes = (input: unknown) => {
  const instance = venue();
  const { issues } = refusalOf(() => instance.patch(input, merging));
  expect(instance).toEqual(venue());
  return brief(issues);
};

test.each([
  ['wire data', (input: unknown) => venue().patch(input, merging)],
  ['what parsePatch gave', (input: unknown) => venue().patch(Venue.parsePatch(input, merging))],
  ['a spread of that', (input: unknown) => venue().patch({ ...Venue.parsePatch(input, merging) })],
])('patches records and Maps by key, with %s', (_, apply) => {
  const { prices, opens, rooms } = apply({
    prices: { child: null, senior: 3 },
    opens: { tue: '2027-01-05' },
    rooms: { a: { seats: 4 }, b: null, c: { name: 'Yard', seats: 1 } },
  });
  expect(prices).toEqual({ adult: 5, senior: 3 });
  expect([...opens]).toEqual([
    ['mon', new Date('2027-01-04')],
    ['tue', new Date('2027-01-05')],
  ]);
  expect(rooms).toStrictEqual({
    a: Room.create({ id: 1, name: 'Atrium', seats: 4 }),
    c: Room.create({ name: 'Yard', seats: 1 }),
  });
});

// The cases of the RFC's appendix in which both sides are objects, or a merge meets something else.
test.each([
  [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
  [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
  [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
  [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
  [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
  [{ e: null }, { a: 1 }, { e: null, a: 1 }],
  [[1, 2], { a: 'b', c: null }, { a: 'b' }],
  [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
])('merges %j and %j as RFC 7396 does', (extra, changes, result) => {
  expect(Object.assign(venue(), { extra }).patch({ extra: changes }, merging).extra).toEqual(result);
});

test('checks the entries, the result and the fields that are read-only', () => {
  expect(codes({ prices: { adult: 'free' } })).toEqual(['prices.adult: wrongType']);
  expect(codes({ prices: { a: 1, b: 1 } })).toEqual(['prices: isTooLong']);
  expect(codes({ rooms: { a: { seats: 0 }, c: { seats: 1 } } })).toEqual([
    'rooms.a.seats: notGreaterThanOrEqualTo',
    'rooms.c.name: required',
  ]);
  expect(codes({ rooms: { a: { id: 2 } } })).toEqual(['rooms.a.id: readOnly']);
});

test('is one event, and leaves the other entries the same objects', () => {
  const instance = venue();
  const { b } = instance.rooms;
  const { events } = listen(instance);
  instance.patch({ rooms: { a: { seats: 4 } }, prices: { adult: 6 } }, merging);
  expect([events.length, instance.rooms.b === b]).toEqual([1, true]);
});

test('takes __proto__ for a key like any other', () => {
  const { prices } = venue().patch(JSON.parse('{"prices": {"__proto__": 1}}'), merging);
  expect(Object.keys(prices)).toEqual(['adult', 'child', '__proto__']);
});

test('loses no key when two patches are in flight', async () => {
  const Slow = defineModel('Slow', {
    counts: { type: recordOf(Integer), rules: rule('late', async () => true) },
  });
  const slow = Slow.cast({ counts: {} });
  await Promise.all([
    patchAsync(slow, { counts: { a: 1 } }, merging),
    patchAsync(slow, { counts: { b: 2 } }, merging),
  ]);
  expect(slow.counts).toEqual({ a: 1, b: 2 });
});

test('refuses another word', () => {
  expect(() => patch(venue(), {}, { records: 'deep' as any })).toThrow(
    "records must be 'replace' or 'merge'",
  );
});

test('a record that its field converts as a whole cannot be merged', () => {
  const type = recordOf(Integer);
  for (const field of [
    { type, set: (all: any) => all },
    { type, deserialize: (all: any) => all },
  ]) {
    const stock = defineModel('Stock', { counts: field }).parse({ counts: { a: 1 } });
    expect(() => stock.patch({ counts: { b: 1 } }, { records: 'merge' })).toThrow(
      'counts cannot be merged by key',
    );
  }
});

test('a merged entry keeps its local state', () => {
  const shop = defineModel('Shop', { rooms: recordOf(Room) }).parse({
    rooms: { a: { name: 'A', seats: 1 } },
  });
  Object.assign(shop.rooms.a!, { isOpen: true });
  expect(shop.patch({ rooms: { a: { seats: 2 } } }, { records: 'merge' }).rooms.a).toMatchObject({
    seats: 2,
    isOpen: true,
  });
});

test('a record that parsePatch read whole cannot be merged afterwards', () => {
  const Box = defineModel('Box', { label: String, sizes: recordOf(Integer) });
  const box = Box.parse({ label: '', sizes: { a: 1 } });
  const merging = { records: 'merge' } as const;
  expect(() => box.patch(Box.parsePatch({ sizes: { b: 2 } }), merging)).toThrow('to parsePatch too');
  box
    .patch(Box.parsePatch({ label: 'x' }), merging)
    .patch(Box.parsePatch({ sizes: { b: 2 } }, merging), merging);
  expect(box.serialize()).toEqual({ label: 'x', sizes: { a: 1, b: 2 } });
});

test('an untyped field takes the changes to a model as a whole value', () => {
  const instance = venue().patch({ extra: { old: true } });
  expect(instance.patch({ extra: Room.parsePatch({ seats: 3 }) }).extra).toEqual({ seats: 3 });
});
