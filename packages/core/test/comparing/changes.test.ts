import { expect, test, describe } from '@jest/globals';
import { changesOf, commit, defineModel } from 'entt-models';
import { Part, part } from '../live/support';
import { Meetup, Venue, meetup } from '../patching/support';

test.each<[string, (event: Meetup) => unknown, object]>([
  ['nothing', () => {}, {}],
  ['a field', (event) => (event.label = 'x'), { label: 'x' }],
  [
    'a date, by its input name',
    (event) => event.startsAt!.setTime(0),
    { starts_at: '1970-01-01T00:00:00.000Z' },
  ],
  ['a cleared field as null', (event) => (event.startsAt = undefined), { starts_at: null }],
  ['null', (event) => (event.topic = null), { topic: null }],
  ['a nested model in part', (event) => (event.venue.floor = 2), { venue: { floor_no: 2 } }],
  [
    'a new nested model whole',
    (event) => (event.overflow = event.venue),
    { overflow: { street: 'Dock Road', floor_no: 1 } },
  ],
  ['a list whole', (event) => event.rooms[0]!.floor++, { rooms: [{ street: 'Annex', floor_no: 1 }] }],
  ['a record whole', (event) => (event.prices.child = 2), { prices: { adult: 5, child: 2 } }],
])('writes %s, as a body that patch applies', (_, edit, body) => {
  const event = commit(meetup());
  edit(event);
  expect(changesOf(event)).toStrictEqual(body);
  expect(meetup().patch(JSON.parse(JSON.stringify(body)))).toEqual(event);
});

test('leaves a hidden field out unless asked, at any depth', () => {
  const series = commit(defineModel('Series', { first: Meetup }).create({ first: meetup() }));
  series.first.pin = '1234';
  expect([changesOf(series), changesOf(series, { hidden: true })]).toEqual([{}, { first: { pin: '1234' } }]);
});

test('follows a context', () => {
  const User = defineModel(
    'User',
    { name: String, role: String },
    { contexts: { self: { include: ['name'] } } },
  );
  const user = Object.assign(commit(User.create({ name: 'a', role: 'a' })), { name: 'b', role: 'b' });
  expect(changesOf(user, { context: 'self' })).toEqual({ name: 'b' });
});

test('writes what differs from the defaults before any commit', () => {
  expect(changesOf(Venue.create({ street: 'Yard' }))).toEqual({ street: 'Yard' });
});

test('writes kept unknown keys that changed', () => {
  const item: any = commit(Part.parse({ colour: 'red', shape: 'round', mass: 1 }, { unknownKeys: 'keep' }));
  Object.assign(item, { colour: 'blue', mass: undefined });
  expect(changesOf(item)).toEqual({ colour: 'blue', mass: null });
});

test('ends on a cycle', () => {
  const [a, b] = [part('a'), part('b')];
  [a.next, b.next] = [b, a];
  commit(a);
  a.size = b.size = 1;
  expect(changesOf(a)).toEqual({ size: 1, next: { size: 1 } });
});

describe('kept keys', () => {
  const Loose = defineModel('Loose', {}, { unknownKeys: 'keep' });
  const loose = (): any => commit(Loose.parse({ gone: 1, changed: 1 }));

  test('are removed, changed and added on the other side', () => {
    const edited = loose().patch({ changed: 2, added: null });
    delete edited.gone;
    expect(loose().patch(changesOf(edited)).serialize()).toStrictEqual({ changed: 2, added: null });
  });

  test('are sent as null if they have become null', () => {
    expect(changesOf(Object.assign(loose(), { changed: null }))).toEqual({ changed: null });
  });
});
