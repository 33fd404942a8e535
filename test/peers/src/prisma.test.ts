import { describe, expect, test } from '@jest/globals';
import { DbNull, Decimal, JsonNull } from '@prisma/client/runtime/client';
import { Bytes, codec, DateOnly, Integer, parse, Property, Unknown } from 'entt-models';
import { sent, useZone, ZONES } from './support/returns';

const Money = codec({
  name: 'decimal',
  wire: String,
  is: Decimal.isDecimal,
  decode: (text) => new Decimal(text),
  encode: (value) => value.toFixed(),
});

class Invoice {
  @Property(Integer) id!: number;
  @Property(BigInt) serial!: bigint;
  @Property(String) net!: string;
  @Property(Number) tax!: number;
  @Property(Money) gross!: Decimal;
  @Property(DateOnly) due!: Date;
  @Property(Bytes) seal!: Uint8Array;
  @Property(String, { optional: true }) note?: string;
  @Property(Unknown) extra!: unknown;
}

/** The client gives plain objects, and a date column at midnight UTC. */
const row = (changes?: object) => ({
  id: 7n,
  serial: 2n ** 60n,
  net: new Decimal('12345678901234567890.12'),
  tax: new Decimal('0.19'),
  gross: new Decimal('1.5'),
  due: new Date('2027-01-05'),
  seal: new Uint8Array([1, 2, 3]),
  note: null,
  extra: { rate: new Decimal('0.5') },
  ...changes,
});

describe.each(ZONES)('Prisma in %s', (zone, offset) => {
  useZone(zone, offset);

  test('its values go out as their fields say, and can be read back', async () => {
    const body = await sent(Invoice, row());
    expect(body).toEqual({
      id: 7,
      serial: '1152921504606846976',
      net: '12345678901234567890.12',
      tax: 0.19,
      gross: '1.5',
      due: '2027-01-05',
      seal: 'AQID',
      extra: { rate: '0.5' },
    });
    expect(parse(Invoice, body).gross).toBeInstanceOf(Decimal);
  });
});

test('its markers of null go out as null', async () => {
  expect((await sent(Invoice, row({ extra: JsonNull }))).extra).toBeNull();
  expect((await sent(Invoice, row({ extra: [DbNull] }))).extra).toEqual([null]);
});

test.each([{ tax: new Decimal('0.12345678901234567891') }, { id: 2n ** 60n }])(
  'a number that would lose digits is an error (%#)',
  async (changes) => {
    const [name] = Object.keys(changes);
    expect(await sent(Invoice, row(changes))).toMatch(new RegExp(`${name}: .*would lose digits`));
  },
);

test('a Decimal in the place of a model is an error', async () => {
  class Amount {
    @Property(String, { optional: true }) currency?: string;
  }
  class Priced {
    @Property(Amount) net!: Amount;
  }
  expect(await sent(Priced, row())).toContain('net: must be an object (the row has a value of type Decimal');
});
