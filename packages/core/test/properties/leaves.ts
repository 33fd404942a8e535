import fc from 'fast-check';
import * as entt from 'entt-models';

// Each drawn model with a tolerant type would warn that nobody listens, and a listener would make `cast` run its rules.
const { warn } = console;
console.warn = (text, ...rest) => void (/^A load (dropped|replaced)/.test(text) || warn(text, ...rest));

/** A type with no parts, the rules on it, and JSON that satisfies both. */
export interface Leaf {
  type: entt.TypeSpec;
  rules?: entt.RuleSpec[];
  valid: fc.Arbitrary<unknown>;
  /** A runtime value that satisfies both, to serve as a default. */
  preset: unknown;
  /** The kind of JSON that it reads. */
  json: 'string' | 'number' | 'boolean' | 'other';
  /** JSON Schema cannot say exactly what it accepts. */
  opaque?: boolean;
}

export class Money {
  constructor(readonly cents: number) {}
}

const money = entt.codec({
  name: 'amount',
  wire: String,
  is: (value) => value instanceof Money,
  decode: (text) => (/^\d{1,9}c$/.test(text) ? new Money(parseInt(text)) : undefined),
  encode: ({ cents }: Money) => `${cents}c`,
});

const unit = fc.constantFrom(...'abZ09 _-"\\\n\u2028é🐛');
const text = (minLength = 0, maxLength = 6) => fc.string({ unit, minLength, maxLength });
const among = fc.constantFrom<unknown[]>;
const instants = (min: string, max: string) =>
  fc.integer({ min: Date.parse(min), max: Date.parse(max) }).map((time) => new Date(time).toISOString());
const instant = instants('0001-01-01T00:00:00Z', '9999-12-30T00:00:00Z');
const zoned = fc.tuple(instant, among('Z', '+02:00', '-11:30')).map(([iso, zone]) => iso.slice(0, 19) + zone);
const MOMENT = new Date('2027-01-05T00:00:00Z');
const UUID = '123e4567-e89b-12d3-a456-426614174000';
const ODD_WORDS = ['on', 'say "hi"', 'back\\slash', 'two\nlines', '__proto__'];

const leaf =
  (type: entt.TypeSpec, json: Leaf['json']) =>
  (valid: Leaf['valid'], preset: unknown, ...rules: entt.RuleSpec[]): Leaf => ({
    type,
    json,
    valid,
    preset,
    rules,
  });
const string = leaf(String, 'string');
const number = leaf(Number, 'number');
const date = leaf(Date, 'string');
const opaque = (each: Leaf): Leaf => ({ ...each, opaque: true });

export const leaves = {
  string: string(text(), 'x'),
  number: number(fc.double({ noNaN: true, noDefaultInfinity: true }), 1.5),
  integer: leaf(entt.Integer, 'number')(fc.maxSafeInteger(), 1),
  boolean: leaf(Boolean, 'boolean')(fc.boolean(), true),
  bigint: leaf(BigInt, 'string')(fc.bigInt(-(2n ** 80n), 2n ** 80n).map(String), 7n),
  date: date(fc.oneof(instant, zoned), MOMENT),
  day: leaf(entt.DateOnly, 'string')(
    instant.map((iso) => iso.slice(0, 10)),
    MOMENT,
  ),
  wallClock: opaque(
    leaf(entt.dateTime({ assume: '+02:00' }), 'string')(
      instant.map((iso) => iso.slice(0, 19)),
      MOMENT,
    ),
  ),
  words: leaf(entt.enumOf(ODD_WORDS), 'string')(among(...ODD_WORDS), 'on'),
  openWords: leaf(entt.enumOf(['on', 'off'], { open: true }), 'string')(
    fc.oneof(among('on'), text()),
    'on',
    entt.maxLength(6),
  ),
  openLevels: leaf(entt.enumOf([1, 2], { open: true, name: 'Level' }), 'number')(among(1, 2, 2.5), 1),
  levels: leaf(entt.enumOf([0, 1, 2.5]), 'number')(among(0, 1, 2.5), 0),
  unknown: leaf(entt.Unknown, 'other')(fc.jsonValue({ maxDepth: 2 }), { list: [1] }),
  object: leaf(Object, 'other')(fc.dictionary(text(), fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 }), {}),
  money: opaque(
    leaf(money, 'string')(
      fc.nat(99_999).map((cents) => `${cents}c`),
      new Money(5),
    ),
  ),
  bytes: leaf(entt.Bytes, 'string')(fc.base64String({ maxLength: 8 }), new Uint8Array([1])),
  seconds: leaf(entt.timestamp('s'), 'number')(fc.integer(), MOMENT),
  milliseconds: leaf(entt.timestamp('ms'), 'number')(fc.integer({ min: -1e13, max: 1e13 }), MOMENT),
  named: leaf(entt.enumOf(['s', 'm', 'l'], { name: 'Size' }), 'string')(
    among('s', 'm'),
    's',
    entt.noneOf(['l']),
  ),
  trimmed: leaf(entt.normalized(String, entt.trim, entt.upperCase), 'string')(text(), 'X'),
  rounded: opaque(
    leaf(
      entt.normalized(Number, (n) => Math.round(Math.abs(n))),
      'number',
    )(fc.float({ min: -9, max: 9, noNaN: true }), 1, entt.max(9)),
  ),
  // It also reads text, so no union can tell it from a string.
  coerced: opaque(
    leaf(entt.coerced(entt.Integer), 'other')(fc.oneof(fc.nat(), fc.nat().map(String)), 1, entt.min(0)),
  ),
  delimited: leaf(entt.delimited(entt.Integer), 'other')(
    fc.uniqueArray(fc.nat(), { maxLength: 3 }),
    [1],
    entt.unique(),
  ),
  jsonText: leaf(entt.jsonText([entt.nullable(entt.Integer)]), 'other')(
    fc.array(fc.option(fc.nat()), { maxLength: 3 }),
    [1],
    entt.maxLength(3),
  ),
  keyed: leaf(entt.mapOf(Boolean, { keys: entt.enumOf(['a', 1]) }), 'other')(
    fc.dictionary(fc.constantFrom('a', '1'), fc.boolean(), { maxKeys: 2 }),
    new Map([['a', true]]),
  ),
  schema: leaf(
    entt.fromJsonSchema({
      type: 'object',
      properties: { size: { type: 'integer', minimum: 0 }, next: { $ref: '#' } },
      required: ['size'],
      additionalProperties: false,
    }),
    'other',
  )(fc.record({ size: fc.nat(), next: fc.record({ size: fc.nat() }) }, { requiredKeys: ['size'] }), {
    size: 1,
  }),

  sized: string(text(2, 4), 'abc', entt.minLength(2), entt.maxLength(4)),
  pair: string(text(2, 2), 'ab', entt.length(2)),
  present: string(
    text().map((rest) => `${rest}x`),
    'x',
    entt.present(),
  ),
  notNull: string(text(), '', entt.notNull()),
  pattern: string(
    fc.nat().map((n) => `#${n}`),
    '#1',
    entt.pattern(/^#\d+$/g),
  ),
  email: string(
    fc.nat().map((n) => `sales+${n}@example.com`),
    'sales@example.com',
    entt.email(),
  ),
  uuid: string(among(UUID, UUID.toUpperCase()), UUID, entt.uuid()),
  uuid4: string(fc.uuid({ version: 4 }), UUID.replace('-12d3', '-42d3'), entt.uuid({ version: 4 })),
  idnEmail: opaque(
    string(among('größe@bücher.example'), 'sales@example.com', entt.email({ international: true })),
  ),
  bareUrl: opaque(string(among('example.com/a'), 'example.com', entt.url({ requireScheme: false }))),
  ip: string(fc.oneof(fc.ipV4(), among('::1', '2001:db8::8a2e:370:7334')), '::1', entt.ip()),
  isoDate: string(
    instant.map((iso) => iso.slice(0, 10)),
    '2027-01-05',
    entt.isoDate(),
  ),
  isoDateTime: string(zoned, MOMENT.toISOString(), entt.isoDateTime()),
  quarters: number(
    fc.integer().map((n) => n / 4),
    0.25,
    entt.multipleOf(0.25),
  ),
  identifier: string(among('$a', '_', 'größe'), 'a', entt.identifier()),
  url: opaque(
    string(
      fc.nat().map((n) => `https://example.com/${n}`),
      'https://example.com',
      entt.url(),
    ),
  ),
  colour: string(among('red', 'blue'), 'red', entt.oneOf(['red', 'blue', 'none']), entt.noneOf(['none'])),
  bounded: number(fc.integer({ min: 1, max: 9 }), 1, entt.min(1), entt.max(9), entt.integer()),
  between: number(fc.double({ min: 0.1, max: 0.9, noNaN: true }), 0.5, entt.greaterThan(0), entt.lessThan(1)),
  agreed: leaf(Boolean, 'boolean')(among(true), true, entt.equalTo(true)),
  huge: opaque(leaf(BigInt, 'string')(fc.bigInt(1n, 2n ** 70n).map(String), 1n, entt.min(1n))),
  past: opaque(
    date(instants('1970-01-02', '2027-01-04'), new Date(1), entt.after(new Date(0)), entt.before(MOMENT)),
  ),
  exact: opaque(date(among('2027-01-05', '2027-01-05T02:00:00+02:00'), MOMENT, entt.sameInstant(MOMENT))),
  even: opaque(
    number(
      fc.nat().map((n) => 2 * n),
      2,
      entt.rule('odd', (value) => value % 2 === 0),
    ),
  ),
  conditional: opaque(
    string(
      text(0, 3),
      '',
      entt.when((value) => value !== '', entt.maxLength(3)),
    ),
  ),
} satisfies Record<string, Leaf>;

export type LeafName = keyof typeof leaves;
