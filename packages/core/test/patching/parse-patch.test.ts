import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Property,
  Validate,
  defineModel,
  enumOf,
  forbidden,
  min,
  parsePatch,
  parsePatchAsync,
  rule,
  Integer,
  Serializable,
  merge,
  patch,
  recordOf,
} from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { Meetup, Venue } from './support';

const codes = (model: any, input: unknown, options?: object) =>
  brief(refusalOf(() => parsePatch(model, input, options)).issues);

test('gives only the keys that were sent, converted and by property name, with no defaults', () => {
  expect(Meetup.parsePatch({})).toStrictEqual({});
  expect(Meetup.parsePatch({ label: 'x', starts_at: '2027-01-05T10:00:00Z', other: 1 })).toStrictEqual({
    label: 'x',
    startsAt: new Date('2027-01-05T10:00:00Z'),
  });
});

test('takes a nested model in part, and the items of a collection whole', () => {
  const changes = Meetup.parsePatch({ venue: { floor_no: 2 }, rooms: [{ street: 'Annex' }] });
  expect(changes).toStrictEqual({ venue: { floor: 2 }, rooms: [Venue.create({ street: 'Annex' })] });
  expect(codes(Meetup, { rooms: [{ floor_no: 2 }] })).toEqual(['rooms.0.street: required']);
});

test('keeps null and absent apart', () => {
  expect(Meetup.parsePatch({ topic: null, starts_at: null, label: undefined })).toStrictEqual({
    topic: null,
    startsAt: undefined,
  });
  expect(codes(Meetup, { label: null, venue: null })).toEqual(['label: cantBeNull', 'venue: cantBeNull']);
});

test('does not let null clear a required field that a context checks only when present', () => {
  const User = defineModel('User', { name: String }, { contexts: { edit: { optional: ['name'] } } });
  expect(codes(User, { name: null }, { context: 'edit' })).toEqual(['name: cantBeNull']);
});

test('lists every issue, by wire name', () => {
  const { message } = refusalOf(() => Meetup.parsePatch({ label: '', venue: { floor_no: -1 } }));
  expect(message).toMatch(
    /^Invalid Meetup \(2 issues\)\n {2}label: .*\n {2}venue\.floor_no: must be at least 0$/,
  );
});

test.each([
  [null, ': cantBeNull'],
  ['hi', ': wrongType'],
  [[], ': wrongType'],
  [{ venue: [] }, 'venue: wrongType'],
  [{ startsAt: '2027-01-05T10:00:00Z' }, 'startsAt: unknownKey'],
])('refuses %j', (input, issue) => {
  expect(codes(Meetup, input)).toEqual([issue]);
});

test('follows the policy on unknown keys', () => {
  expect(codes(Meetup, { venue: { other: 1 } }, { unknownKeys: 'reject' })).toEqual([
    'venue.other: unknownKey',
  ]);
});

test('reads a form, in which a blank is absent', () => {
  const form = new URLSearchParams('seats=4&label=&venue[floor_no]=2');
  expect(Meetup.parsePatch(form, { source: 'form' })).toStrictEqual({ seats: 4, venue: { floor: 2 } });
});

test('stops at the depth limit', () => {
  const Link: any = defineModel('Link', { next: { type: () => Link, optional: true } });
  let input = {};
  for (let depth = 0; depth < 10_000; depth++) input = { next: input };
  expect(codes(Link, input)).toEqual([expect.stringMatching(/next: tooDeep$/)]);
});

test('reads the subtype that a tag names', () => {
  @Entity({ subtypes: () => [Circle, Square] })
  class Shape extends EnTT {}
  class Circle extends Shape {
    @Property(enumOf(['circle'])) kind = 'circle';
    @Property(Number) radius = 0;
  }
  class Square extends Shape {
    @Property(enumOf(['square'])) kind = 'square';
  }
  expect(Shape.parsePatch({ kind: 'circle', radius: 2 })).toStrictEqual({ kind: 'circle', radius: 2 });
});

describe('a rule that reads another field', () => {
  class Range extends EnTT {
    @Property(Number) low = 0;
    @Property(Number) @Validate((high: number, range: Range) => high >= range.low) high = 0;
  }

  test('runs if that field was sent too', () => {
    expect(codes(Range, { low: 5, high: 1 })).toEqual(['high: invalid']);
  });

  test('otherwise waits for patch', () => {
    const changes = Range.parsePatch({ high: -1 });
    expect(brief(refusalOf(() => Range.create().patch(changes)).issues)).toEqual(['high: invalid']);
    expect(Range.create({ low: -5 }).patch(changes).high).toBe(-1);
  });
});

test('async rules run in parsePatchAsync, and are an error in parsePatch', async () => {
  const User = defineModel('User', {
    name: { type: String, rules: rule('taken', async (name) => name !== 'root') },
  });
  expect(await parsePatchAsync(User, { name: 'guest' })).toEqual({ name: 'guest' });
  await expect(parsePatchAsync(User, { name: 'root' })).rejects.toMatchObject({
    issues: [{ code: 'taken' }],
  });
  expect(() => User.parsePatch({ name: 'root' })).toThrow(/async/i);
});

test('a field sent under its property name is refused, with the name to use', () => {
  const Place = defineModel('Place', { zipCode: { type: String, from: 'address.zip' } });
  expect(refusalOf(() => parsePatch(Place, { zipCode: 'a' })).issues).toMatchObject([
    { path: ['zipCode'], message: 'is not a known field (send it as "address.zip")' },
  ]);
});

test('a property name is accepted where it is one of the wire names of another field', () => {
  const Post = defineModel('Post', {
    name: { type: String, from: 'slug' },
    title: { type: String, from: ['title', 'name'] },
  });
  expect(parsePatch(Post, { name: 'a' })).toEqual({ title: 'a' });
});

test('takes models in part at every depth', () => {
  const Tour = defineModel('Tour', { first: Meetup });
  expect(parsePatch(Tour, { first: { venue: { floor_no: 2 } } })).toEqual({ first: { venue: { floor: 2 } } });
});

test('a mapping that fails gives one issue', () => {
  const Price = defineModel('Price', {
    cents: { type: Number, deserialize: (text: string) => JSON.parse(text) },
  });
  expect(codes(Price, { cents: 'x' })).toEqual(['cents: unreadable']);
});

test('a mapping finds nothing in a field that was not sent', () => {
  const Price = defineModel('Price', {
    unit: String,
    label: { type: String, deserialize: (text: string, price: any) => `${text} ${price.unit ?? 'each'}` },
  });
  expect(parsePatch(Price, { label: '5' })).toEqual({ label: '5 each' });
});

test('the rules of a field do not judge a part of its model', () => {
  const Booking = defineModel('Booking', { venue: { type: Venue, rules: forbidden() } });
  expect(parsePatch(Booking, { venue: { floor_no: 2 } })).toEqual({ venue: { floor: 2 } });
});

describe('a rule on a field of a patch', () => {
  class Range extends EnTT {
    @Property(Number) @Validate(min(0)) step!: number;
    @Property(String) unit!: string;
    @Property(Number) low!: number;
    @Property(Number)
    @Validate(rule('narrow', (high, range) => range.unit.trim() && high > range.lowest()))
    high!: number;
    lowest() {
      return this.low + 1;
    }
  }

  test('may call a method that reads what was sent', () => {
    expect(codes(Range, { unit: 'm', low: 1, high: 2 })).toEqual(['high: narrow']);
  });

  test('runs although another field has the wrong type', () => {
    expect(codes(Range, { step: 'x', unit: 'm', low: 1, high: 2 })).toEqual([
      'step: wrongType',
      'high: narrow',
    ]);
  });

  test('adds nothing if it stumbles over that field', () => {
    expect(codes(Range, { step: -1, unit: 5, low: 1, high: 2 })).toEqual([
      'step: notGreaterThanOrEqualTo',
      'unit: wrongType',
    ]);
  });
});

describe.each([patch, merge])('what it gave, applied with %p', (apply) => {
  class Payment extends EnTT {
    @Property(Integer) amount = 0;
    @Property(String) note = '';
  }
  class Voucher extends Payment {
    @Serializable({ deserialize: false }) override amount = 50;
  }
  @Entity({ contexts: { self: { exclude: ['role', 'payment'] }, admin: {} } })
  class Member extends EnTT {
    @Property(String) role = 'user';
    @Property(Integer) @Serializable({ deserialize: ['admin'] }) credit = 0;
    @Property(Payment) payment: Payment = new Voucher();
  }

  const refused = (call: () => unknown) => brief(refusalOf(call).issues);

  test("may not change what the instance's own class closes", () => {
    const sent = { amount: 999, note: 'Thanks' };
    expect(refused(() => apply(new Voucher(), Payment.parsePatch(sent)))).toEqual(['amount: readOnly']);
    expect(refused(() => apply(new Member(), Member.parsePatch({ payment: sent })))).toEqual([
      'payment.amount: readOnly',
    ]);
    expect(apply(new Voucher(), Payment.parsePatch({ ...sent, amount: 50 })).note).toBe('Thanks');
  });

  test('may not change what the context of the call closes', () => {
    const Form = defineModel('Form', { role: String });
    for (const changes of [Member.parsePatch({ role: 'admin' }), Form.parsePatch({ role: 'admin' })])
      expect(refused(() => apply(new Member(), changes, { context: 'self' }))).toEqual(['role: readOnly']);
    const inside = Member.parsePatch({ payment: { note: 'Mine' } });
    expect(refused(() => apply(new Member(), inside, { context: 'self' }))).toEqual(['payment: readOnly']);
  });

  test('keeps what its own context opened, what an unrelated class took, and what the program put in', () => {
    expect(apply(new Member(), Member.parsePatch({ credit: 5 }, { context: 'admin' })).credit).toBe(5);
    expect(
      apply(new Member(), defineModel('Form', { credit: Integer }).parsePatch({ credit: 5 })).credit,
    ).toBe(5);
    const edited = Object.assign(Payment.parsePatch({ amount: 999 }), { amount: 60 });
    expect(apply(new Voucher(), edited).amount).toBe(60);
  });
});

test('a record that the program has put in the result replaces the old one, even when records are merged', () => {
  const Stock = defineModel('Stock', { counts: recordOf(Integer) });
  const changes = Object.assign(Stock.parsePatch({}, { records: 'merge' }), { counts: { b: 2 } });
  expect(Stock.parse({ counts: { a: 1 } }).patch(changes, { records: 'merge' }).counts).toEqual({ b: 2 });
});
