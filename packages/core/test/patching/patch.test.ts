import { describe, expect, test } from '@jest/globals';
import {
  DefinitionError,
  EnTT,
  Property,
  Validate,
  clone,
  defineModel,
  email,
  patch,
  patchAsync,
  rule,
} from 'entt-models';
import { listen } from '../live/support';
import { brief, refusalOf } from '../support/issues';
import { Meetup, Venue, meetup } from './support';

const codes = (instance: object, input: unknown) => brief(refusalOf(() => patch(instance, input)).issues);

test('changes only what was sent, and brings no default back', () => {
  const event = meetup();
  expect(event.patch({ label: 'x' })).toBe(event);
  expect(event).toEqual(Object.assign(meetup(), { label: 'x', enabled: false }));
});

test('changes a nested model in place, and neither demands nor loses its other fields', () => {
  const event = meetup();
  const { venue } = event;
  expect(event.patch({ venue: { floor_no: 2 } }).venue).toBe(venue);
  expect({ ...venue }).toEqual({ street: 'Dock Road', floor: 2 });
});

test('creates a nested model that is absent, if enough of it was sent', () => {
  const event = meetup();
  expect(codes(event, { overflow: { floor_no: 2 } })).toEqual(['overflow.street: required']);
  expect(event.patch({ overflow: { street: 'Yard' } }).overflow).toStrictEqual(
    Venue.create({ street: 'Yard' }),
  );
});

test('replaces a nested value of the wrong class', () => {
  const event = Object.assign(meetup(), { venue: meetup() });
  expect(event.patch({ venue: { street: 'Yard' } }).venue).toBeInstanceOf(Venue);
});

test('reaches the fields of a nested subclass', () => {
  class Hall extends Venue {
    @Property(Number) doors = 1;
  }
  const event = Object.assign(meetup(), { venue: Hall.create({ street: 'Yard' }) });
  expect(event.patch({ venue: { doors: 2 } }).venue.doors).toBe(2);
});

test('replaces collections whole', () => {
  const { rooms, prices } = meetup().patch({ rooms: [], prices: { child: 2 } });
  expect([rooms, prices]).toEqual([[], { child: 2 }]);
});

test('null clears an optional field and is stored in a nullable one', () => {
  const { startsAt, topic } = meetup().patch({ starts_at: null, topic: null });
  expect([startsAt, topic]).toEqual([undefined, null]);
});

test('is one event, after all of it is applied, and none if nothing changed', () => {
  const event = meetup();
  const { events } = listen(event);
  const seen: number[] = [];
  event.venue.watch(() => seen.push(event.prices.child!));
  event.patch({ label: 'Launch', venue: { floor_no: 1 } });
  event.patch({ venue: { floor_no: 2 }, prices: { child: 2 } });
  expect(events).toMatchObject([
    { kind: 'update', changes: [{ path: ['venue', 'floor'] }, { path: ['prices'] }] },
  ]);
  expect(seen).toEqual([2]);
});

test.each([
  ['a wrong type', { seats: 'many' }, ['seats: wrongType']],
  ['a broken rule', { venue: { floor_no: -1 } }, ['venue.floor: notGreaterThanOrEqualTo']],
  ['both', { seats: 'many', venue: { street: '' } }, ['seats: wrongType', 'venue.street: isTooShort']],
  ['a bad item', { rooms: [{ street: '' }] }, ['rooms.0.street: isTooShort']],
  ['a broken invariant', { booked: 11 }, [': overbooked']],
  ['a read-only field', { id: 2 }, ['id: readOnly']],
])('with a good field and %s: throws, changes nothing, emits nothing', (_, bad, issues) => {
  const event = meetup();
  const heard = [listen(event), listen(event.venue)];
  expect(codes(event, { label: 'x', ...bad })).toEqual(issues);
  expect([event, heard.flatMap(({ events }) => events)]).toEqual([meetup(), []]);
});

test('lets a read-only field be sent with the value that it has, and guards a nested one', () => {
  expect(meetup().patch({ id: 1, label: 'x' }).label).toBe('x');
  const series = defineModel('Series', { first: { type: Meetup, alias: '1st' } }).create({ first: meetup() });
  const { issues } = refusalOf(() => series.patch({ '1st': { id: 2 } }));
  expect(issues).toMatchObject([{ code: 'readOnly', path: ['first', 'id'], wirePath: ['1st', 'id'] }]);
});

test('judges an invariant on the end result', () => {
  expect(meetup().patch({ booked: 20, seats: 20 }).booked).toBe(20);
});

test('is not stopped by an issue elsewhere, but is by one in what it sends', () => {
  const event = meetup();
  event.label = event.venue.street = '';
  expect(event.patch({ seats: 5, venue: { floor_no: 3 } }).venue.floor).toBe(3);
  expect(codes(event, { label: '', venue: { street: '' } })).toEqual([
    'label: isTooShort',
    'venue.street: isTooShort',
  ]);
});

test('does not take a new issue for an old one with the same code', () => {
  const rules = [({ a }: any) => a > 0 || 'a is low', ({ b }: any) => b > 0 || 'b is low'];
  const pair = defineModel('Pair', { a: Number, b: Number }, { rules }).cast({ a: 0, b: 1 });
  expect(() => pair.patch({ b: 0 })).toThrow('(1 issue)\n  b is low');
});

test('is refused when there are too many issues to tell old from new', () => {
  const event = meetup();
  event.label = event.venue.street = '';
  const { issues } = refusalOf(() => event.patch({ booked: 11 }, { limits: { issues: 1 } }));
  expect(brief(issues)).toEqual([': tooManyIssues']);
});

test('checks what a set hook stores, as parse does, and changes nothing if one throws', () => {
  const User = defineModel('User', {
    name: { type: String, default: '' },
    email: { type: String, set: (text: string) => decodeURI(text).trim(), rules: email() },
  });
  const user = User.parse({ email: ' a@example.com ' });
  expect(user.patch({ email: ' b@example.com ' }).email).toBe('b@example.com');
  expect(() => user.patch({ name: 'x', email: '%' })).toThrow('URI malformed');
  expect(user.name).toBe('');
});

test('gives rules the new computed values and the local state', () => {
  class Basket extends EnTT {
    budget = { most: 0 };
    fits = () => this.total <= this.budget.most;
    @Property(Number) @Validate((_: number, basket: Basket) => basket.fits()) count = 0;
    get total() {
      return this.count * 2;
    }
  }
  const basket = Object.assign(new Basket(), { budget: { most: 10 } });
  expect(basket.patch({ count: 5 }).count).toBe(5);
  expect(codes(basket, { count: 6 })).toEqual(['count: invalid']);
});

test('gives a mapping the instance as it will be', () => {
  const map = (value: number, { factor }: any) => value * factor;
  class Scale extends defineModel('Scale', {
    unit: Number,
    size: { type: Number, from: { path: 'size', map } },
  }) {
    get factor() {
      return this.unit * 10;
    }
  }
  const scale = Scale.parse({ unit: 1, size: 1 });
  expect([scale.patch({ size: 2 }).size, scale.patch({ unit: 3, size: 2 }).size]).toEqual([20, 60]);
});

test('keeps unknown keys on request, and changes no prototype', () => {
  const input = JSON.parse('{"colour": "red", "__proto__": {"isAdmin": true}, "venue": {"constructor": 1}}');
  const event: any = meetup().patch(input, { unknownKeys: 'keep' });
  expect([event.colour, event.isAdmin, event.venue.constructor]).toEqual(['red', undefined, Venue]);
});

describe('with what parsePatch gave', () => {
  test('does the same as with the wire data', () => {
    const input = { starts_at: null, venue: { floor_no: 2 }, overflow: { street: 'Yard' } };
    expect(meetup().patch(Meetup.parsePatch(input))).toEqual(meetup().patch(input));
  });

  test('gives each instance values of its own', () => {
    const changes = Meetup.parsePatch({ rooms: [{ street: 'Yard' }] });
    const [a, b] = [meetup().patch(changes), meetup().patch(changes)];
    a.rooms[0]!.floor = 5;
    expect([b.rooms[0]!.floor, changes.rooms![0]!.floor]).toEqual([0, 0]);
  });

  test('checks what was edited in between', () => {
    expect(codes(meetup(), Object.assign(Meetup.parsePatch({}), { label: 5 }))).toEqual(['label: wrongType']);
  });

  test('refuses a patch for another model', () => {
    const error = new DefinitionError('The patch has a field "street", and Meetup has none');
    expect(() => meetup().patch(Venue.parsePatch({ street: 'Yard' }))).toThrow(error);
  });
});

describe('patchAsync', () => {
  const isFree = rule('taken', async (name: string) => name !== 'root');
  const Account = defineModel(
    'Account',
    { name: { type: String, rules: isFree }, low: Number, high: Number },
    { rules: [rule('crossed', ({ low, high }: any) => low <= high)] },
  );
  const account = (name = 'guest') => Account.cast({ name, low: 0, high: 10 });

  test('changes nothing until async rules have passed', async () => {
    const user = account();
    const before = clone(user);
    await expect(patchAsync(user, { name: 'root', low: 1 })).rejects.toMatchObject({
      issues: [{ code: 'taken' }],
    });
    const pending = patchAsync(user, { name: 'ops' });
    expect(user).toEqual(before);
    expect((await pending).name).toBe('ops');
  });

  test('is not stopped by an async issue that was there already', async () => {
    expect((await patchAsync(account('root'), { low: 1 })).low).toBe(1);
  });

  test('does not let two patches in flight break an invariant between them', async () => {
    const user = account();
    const results = await Promise.allSettled([patchAsync(user, { low: 8 }), patchAsync(user, { high: 2 })]);
    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
    expect([user.low, user.high]).toEqual([8, 10]);
  });

  test('is what a model with async rules needs, unless they are skipped', () => {
    expect(() => account().patch({ name: 'root' })).toThrow(DefinitionError);
    expect(account().patch({ name: 'root' }, { skipAsync: true }).name).toBe('root');
  });
});

test('a mapping reads the fields that were not sent from the instance, and a nested change as it was sent', () => {
  const Sign = defineModel('Sign', {
    prefix: String,
    venue: Venue,
    text: {
      type: String,
      deserialize: (text: string, sign: any) => `${sign.prefix} ${sign.venue.street} ${text}`,
    },
  });
  const sign = Sign.create({ prefix: 'To', venue: { street: 'Dock Road' }, text: '' });
  expect(patch(sign, { venue: { street: 'Annex' }, text: 'left' }).text).toBe('To Annex left');
});

test('a rule that reads a field which was not sent is reported beside a wrong type', () => {
  const Range = defineModel('Range', {
    unit: String,
    low: Number,
    high: { type: Number, rules: rule('narrow', (high, range) => high > range.low) },
  });
  const range = Range.create({ unit: 'm', low: 1, high: 2 });
  expect(codes(range, { unit: 5, high: 0 })).toEqual(['unit: wrongType', 'high: narrow']);
});

test('is refused when the instance is too deep to be checked', () => {
  const event = meetup();
  const error = refusalOf(() => patch(event, { label: 'Party' }, { limits: { depth: 1 } }));
  expect([brief(error.issues), event.label]).toEqual([['venue: tooDeep'], 'Launch']);
});

test('is not stopped by an issue of the whole instance that was there already', () => {
  const event = Object.assign(meetup(), { booked: 11 });
  expect(patch(event, { label: 'Party' }).label).toBe('Party');
});
