import { describe, expect, test } from '@jest/globals';
import {
  applyDiff,
  atLeastOneOf,
  changesOf,
  clone,
  commit,
  DateOnly,
  create,
  defineModel,
  Entity,
  enumOf,
  equals,
  exactlyOneOf,
  Integer,
  intersect,
  issuesOf,
  min,
  omit,
  parse,
  parseJson,
  partial,
  patch,
  serialize,
  tagOf,
  toJsonSchema,
  trackHistory,
  tupleOf,
  unionOf,
} from 'entt-models';
import { messages } from '../../src/locales/de';
import { brief, codesFrom, issuesFrom } from '../support/issues';

describe('a union with otherwise', () => {
  const Event: any = defineModel('Event', { type: String }, { unknownKeys: 'keep', subtypes: () => [Paid] });
  const Paid = class extends Event {
    static props = { type: enumOf(['paid']), amount: Integer };
  } as any;
  const AnyEvent = unionOf(Paid, { otherwise: () => Event });

  test('loads an unknown tag as that model, even the parent of the others', () => {
    const event = parse(AnyEvent, { type: 'lost', where: 'sea' }) as object;
    expect(event.constructor).toBe(Event);
    expect(serialize(event)).toEqual({ type: 'lost', where: 'sea' });
  });

  test('still checks a known tag, and still needs a tag', () => {
    expect(codesFrom(AnyEvent, { type: 'paid' })).toEqual(['amount: required']);
    expect(codesFrom(AnyEvent, {})).toEqual(['type: unknownSubtype']);
  });

  test('does not let the other model hold a known tag', () => {
    const log: any = parse(defineModel('Log', { event: AnyEvent }), { event: { type: 'lost' } });
    log.event.type = 'paid';
    expect(brief(issuesOf(log))).toEqual(['event.type: contains']);
  });

  test('has the tag of its known models', () => {
    const Sent = defineModel('Sent', { type: enumOf(['sent']) });
    expect([...tagOf(unionOf(Paid, Sent, { otherwise: Event }))!.options.keys()]).toEqual(['paid', 'sent']);
  });

  test('is refused without a tag', () => {
    const Plain = defineModel('Plain', { name: String });
    expect(() => parse(unionOf(Plain, { otherwise: Event }), { name: 'a' })).toThrow(
      'needs models with a tag',
    );
  });
});

describe('a tuple with a rest', () => {
  const Row = tupleOf(String, { rest: Date });
  const day = '2027-01-05T00:00:00.000Z';

  test('reads and writes any further items', () => {
    expect(parse(Row, ['a'])).toEqual(['a']);
    expect(parse(Row, ['a', day, day])).toEqual(['a', new Date(day), new Date(day)]);
    expect(parse(Row, ['a', '', day], { source: 'query' })).toEqual(['a', new Date(day)]);
    expect(codesFrom(Row, ['a', day, 5])).toEqual(['2: wrongType']);
    expect(issuesFrom(Row, [])[0].message).toBe('must be a list of at least 1 item');
    expect(issuesFrom(Row, [], { messages })[0].message).toBe('muss mindestens 1 Eintrag haben');
  });

  test('is edited past its places', () => {
    const holder = parse(defineModel('Holder', { row: Row }), { row: ['a', day] });
    expect(applyDiff(holder, [{ op: 'add', path: '/row/-', value: day }]).row[2]).toEqual(new Date(day));
  });

  test('is described in each dialect', () => {
    const type = tupleOf(String, { rest: Integer });
    const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
    expect(toJsonSchema(type)).toMatchObject({ prefixItems: [text], items: integer, minItems: 1 });
    expect(toJsonSchema(type, { target: 'draft-07' })).toMatchObject({
      items: [text],
      additionalItems: integer,
    });
    expect(toJsonSchema(type, { target: 'openapi-3.0' }).items).toEqual({ anyOf: [text, integer] });
  });
});

describe('a model with a rest', () => {
  const Price = defineModel('Price', {
    cents: { type: Integer, rules: min(0) },
    cost: { type: Integer, optional: true, serialize: false },
  });
  const Prices = defineModel('Prices', { shopName: String }, { rest: Price, naming: 'snake_case' });
  const wire = { shop_name: 'a', eur: { cents: 1 } };

  test('reads, checks and writes the other keys as that type', () => {
    const prices: any = parse(Prices, { ...wire, eur: { cents: 1, cost: 7 } });
    expect(prices.eur).toBeInstanceOf(Price);
    expect(serialize(prices)).toEqual(wire);
    expect(equals(parse(Prices, serialize(prices, { io: 'stored' }), { io: 'stored' }), clone(prices))).toBe(
      true,
    );
    expect(codesFrom(Prices, { ...wire, usd: { cents: -1 } })).toEqual([
      'usd.cents: notGreaterThanOrEqualTo',
    ]);
    prices.eur.cents = -1;
    expect(brief(issuesOf(prices))).toEqual(['eur.cents: notGreaterThanOrEqualTo']);
  });

  test('has no unknown keys for a call to strip or reject', () => {
    for (const unknownKeys of ['strip', 'reject'] as const)
      expect(serialize(parse(Prices, wire, { unknownKeys }))).toEqual(wire);
  });

  test('refuses a key that it could not keep', () => {
    expect(codesFrom(Prices, { ...wire, shopName: { cents: 1 } })).toEqual(['shopName: unknownKey']);
  });

  test('is patched by key, and null removes one', () => {
    const prices = patch(parse(Prices, wire), { eur: null, gbp: null, usd: { cents: 2 } });
    expect(serialize(prices)).toEqual({ shop_name: 'a', usd: { cents: 2 } });
  });

  test('refuses to merge an object into one of them, and a type that is not there yet', () => {
    expect(() => patch(parse(Prices, wire), { eur: { cents: 2 } }, { records: 'merge' })).toThrow(
      'cannot be merged by key',
    );
    expect(() => defineModel('Early', {}, { rest: undefined })).toThrow('write () => Model');
  });

  test('is checked by edits whose rules wait for the draft', () => {
    const Ruled = defineModel('Ruled', { name: String }, { rest: Price, rules: [() => true] });
    const ruled = parse(Ruled, { name: 'a' });
    expect(() => patch(ruled, { usd: { cents: -1 } })).toThrow('usd.cents');
    expect(() => applyDiff(ruled, [{ op: 'add', path: '/usd', value: { cents: -1 } }])).toThrow('usd.cents');
  });

  test('has its models edited and moved by applyDiff, with what they hide', () => {
    const prices: any = parse(Prices, { ...wire, eur: { cents: 1, cost: 7 } });
    const history = trackHistory(prices);
    applyDiff(prices, [{ op: 'replace', path: '/eur/cents', value: 2 }]);
    expect([history.undo(), prices.eur.cents, history.redo()]).toEqual([true, 1, true]);
    expect(() => applyDiff(prices, [{ op: 'replace', path: '/eur/cents', value: -1 }])).toThrow('eur.cents');
    applyDiff(prices, [{ op: 'move', from: '/eur', path: '/usd' }]);
    expect({ ...prices }).toEqual({ shopName: 'a', usd: { cents: 2, cost: 7 } });
  });

  test('writes them by their type in changes, and for a plain object', () => {
    const Days = defineModel(
      'Days',
      { note: { type: String, optional: true, serialize: false } },
      { rest: DateOnly },
    );
    const days = parse(Days, {});
    commit(days);
    expect(changesOf(patch(days, { due: '2027-01-05' }))).toEqual({ due: '2027-01-05' });
    expect(serialize({ due: new Date('2027-01-05'), note: 'a' }, { as: Days })).toEqual({
      due: '2027-01-05',
    });
  });

  test('reads text, runtime values and exact numbers', () => {
    const Counts = defineModel('Counts', {}, { rest: BigInt });
    expect({ ...parse(Counts, new URLSearchParams('a=1&b='), { source: 'query' }) }).toEqual({ a: 1n });
    expect({ ...create(Counts, { a: 1n } as object) }).toEqual({ a: 1n });
    expect({ ...parseJson(Counts, '{"a":12345678901234567891}') }).toEqual({ a: 12345678901234567891n });
  });

  test('passes it on to derived models and subclasses, which may close it', () => {
    const Named = defineModel('Named', { note: { type: String, optional: true } });
    const bad = { ...wire, usd: 5 };
    for (const type of [partial(Prices), intersect(Prices, Named), class extends Prices {}])
      expect(codesFrom(type, bad)).toEqual(['usd: wrongType']);
    expect(codesFrom(omit(Prices, ['shopName']), wire)).toEqual(['shop_name: unknownKey']);
    expect(codesFrom(Entity({ unknownKeys: 'reject' })(class extends Prices {}), wire)).toEqual([
      'eur: unknownKey',
    ]);
    expect(() => defineModel('Both', {}, { rest: Price, unknownKeys: 'reject' })).toThrow(
      'leave out unknownKeys',
    );
    expect(() => intersect(Prices, defineModel('Counts', {}, { rest: Integer }))).toThrow('different types');
  });

  test('describes them', () => {
    expect(toJsonSchema(Prices).additionalProperties).toEqual({ $ref: '#/$defs/Price' });
    expect(toJsonSchema(Prices, { patch: true }).additionalProperties).toEqual({
      anyOf: [{ $ref: '#/$defs/Price' }, { type: 'null' }],
    });
  });
});

describe('rules on alternative fields', () => {
  const fields = {
    emailAddress: { type: String, optional: true, label: 'E-Mail' },
    phone: { type: String, optional: true, nullable: true, label: 'Telefon' },
  } as const;
  const [One, Some] = [exactlyOneOf, atLeastOneOf].map((among) =>
    defineModel('Contact', fields, { naming: 'snake_case', rules: [among('emailAddress', 'phone')] }),
  );

  test.each([
    [{}, false, false],
    [{ phone: null }, false, false],
    [{ email_address: '', phone: null }, true, true],
    [{ email_address: 'a', phone: 'b' }, false, true],
  ])('count the values in %j', (input, ...verdicts) => {
    expect([One, Some].map((type) => !issuesFrom(type, input).length)).toEqual(verdicts);
  });

  test('name the keys for a client, and the labels for a person', () => {
    expect(issuesFrom(One, {})[0]).toMatchObject({
      code: 'exactlyOneOf',
      path: [],
      message: 'must have exactly one of email_address, phone',
    });
    expect(issuesFrom(Some, {}, { messages })[0].message).toBe(
      'braucht mindestens eine dieser Angaben: E-Mail oder Telefon',
    );
  });

  test('judge the result of a patch', () => {
    const contact = parse(One, { phone: 'b' });
    expect(() => patch(contact, { email_address: 'a' })).toThrow('exactly one');
    expect(patch(contact, { email_address: 'a', phone: null }).emailAddress).toBe('a');
  });

  test('are in JSON Schema, but not in that of a patch or a partial model', () => {
    expect(toJsonSchema(One).oneOf).toMatchObject([{ required: ['email_address'] }, { required: ['phone'] }]);
    expect(toJsonSchema(One, { patch: true }).oneOf).toBeUndefined();
    expect(toJsonSchema(partial(One)).oneOf).toBeUndefined();
    expect(codesFrom(partial(One), {})).toEqual([]);
  });

  test('refuse a mistake in their declaration', () => {
    expect(() => exactlyOneOf('a', 'a')).toThrow('two or more different fields');
    expect(() => parse(defineModel('Typo', fields, { rules: [exactlyOneOf('mail', 'phone')] }), {})).toThrow(
      'no field "mail"',
    );
  });
});
