import { describe, expect, jest, test } from '@jest/globals';
import { configure, defineModel, DefinitionError, handle, issuesOf, type Issue } from 'entt-models';
import { brief, issuesFrom, refusalOf } from '../support/issues';
import { Line, Order, orderJson } from '../support/order';

const bad = { ...orderJson(), created_at: undefined, lines: [{ quantity: 0, price: 1 }] };
const messagesOf = (issues: Issue[]) => issues.map(({ message }) => message);

describe('messages', () => {
  const german = { required: '{path} fehlt', notGreaterThanOrEqualTo: 'mindestens {min} {unit}' };

  test('a catalogue fills in params and the wire path, for one call', () => {
    expect(messagesOf(issuesFrom(Order, bad, { messages: german }))).toEqual([
      'created_at fehlt',
      'mindestens 1 {unit}',
    ]);
    expect(messagesOf(issuesFrom(Order, bad))).toEqual(['is required', 'must be at least 1']);
  });

  test('they reach the message of the error', () => {
    expect(refusalOf(() => Order.cast(bad).validate({ messages: german })).message).toContain(
      'quantity: mindestens 1',
    );
  });

  test('a function may word one code or all, and undefined keeps the default', () => {
    const shout = ({ code, message }: Issue) => (code === 'required' ? message.toUpperCase() : undefined);
    for (const messages of [shout, { required: shout }])
      expect(messagesOf(issuesFrom(Order, bad, { messages }))).toEqual(['IS REQUIRED', 'must be at least 1']);
  });

  test('those of a call come before the configured ones', () => {
    configure({ messages: german });
    expect(messagesOf(issuesFrom(Order, bad, { messages: { required: 'manque' } }))).toEqual([
      'manque',
      'mindestens 1 {unit}',
    ]);
    expect(Order.cast(bad).errors.createdAt[0].message).toBe('created_at fehlt');
  });
});

describe('onIssue', () => {
  function listen() {
    const heard: Issue[] = [];
    configure({ onIssue: (issue) => heard.push(issue) });
    return heard;
  }

  test.each<[string, (values: any, options?: object) => unknown]>([
    ['cast', (values, options) => Line.cast(values, options)],
    ['deserialize', (values, options) => new Line().deserialize(values, options)],
    ['merge', (values, options) => new Line().merge(values, options)],
  ])('hears what %s lets through, unless checks are skipped', (_, load) => {
    const heard = listen();
    load({ quantity: 0, price: 'free' }, { validate: false });
    expect(heard).toEqual([]);
    load({ quantity: 0, price: 'free' });
    expect(brief(heard)).toEqual(['quantity: notGreaterThanOrEqualTo', 'price: wrongType']);
  });

  test('hears nothing of issues that the caller is told', () => {
    const heard = listen();
    expect([Line.safeParse({}).ok, issuesOf(new Line()).length, heard]).toEqual([false, 1, []]);
  });

  test('without it, a lenient load runs no rule', () => {
    const seen = jest.fn(() => true);
    defineModel('Model', { a: { type: Number, rules: seen } }, { rules: [seen] }).cast({ a: 1 });
    expect(seen).not.toHaveBeenCalled();
  });
});

describe('handle', () => {
  const taken = { code: 409, message: 'is taken', test: (error: any, seat: any) => error.seat === seat.name };
  const Seat = defineModel('Seat', {
    name: { type: String, alias: 'label', handlers: [taken] },
    note: { type: String, optional: true },
  });
  const Booking = defineModel('Booking', {
    seats: { type: [Seat], alias: 'places', handlers: [{ code: 'full', test: (error) => error.isFull }] },
  });
  const booking = Booking.parse({ places: [{ label: 'A1' }, { label: 'A2' }] });

  test('turns an outside error into the issues of the fields that claim it', () => {
    expect(handle(booking, { seat: 'A2', isFull: true })).toEqual([
      { code: 'full', message: 'is invalid', params: {}, path: ['seats'], wirePath: ['places'] },
      {
        code: 409,
        message: 'is taken',
        params: {},
        path: ['seats', 1, 'name'],
        wirePath: ['places', 1, 'label'],
      },
    ]);
  });

  test('takes messages, by a numeric code too', () => {
    expect(messagesOf(handle(booking, { seat: 'A1' }, { messages: { 409: 'ist vergeben' } }))).toEqual([
      'ist vergeben',
    ]);
  });

  test('rethrows the very error that nobody claims', async () => {
    const outage = new Error('The database is down');
    await expect((async () => handle(booking, outage))()).rejects.toBe(outage);
  });

  test('does not let an async test claim everything', () => {
    const Model = defineModel('Model', { a: { handlers: [{ code: 1, test: async () => false }] } });
    expect(() => handle(new Model(), new Error())).toThrow(DefinitionError);
  });
});
