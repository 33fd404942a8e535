import { describe, expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import { codec, DefinitionError, EnTT, instanceOf, parse, Property, stringify } from 'entt-models';
import { codesFrom, issuesFrom } from '../support/issues';

const Money = codec({
  name: 'amount',
  wire: String,
  is: Decimal.isDecimal,
  decode: (text) => new Decimal(text),
  encode: (amount: Decimal) => amount.toFixed(2),
});

class Invoice extends EnTT {
  @Property(Money) total!: Decimal;
  @Property([Money]) parts: Decimal[] = [];
  @Property(instanceOf(URL), { optional: true }) link?: URL;
}

describe('codec', () => {
  test('decodes on the way in and encodes on the way out', () => {
    const invoice = Invoice.parse({ total: '0.3', parts: ['0.1', '0.2'] });
    expect(Decimal.sum(...invoice.parts).equals(invoice.total)).toBe(true);
    expect(stringify(invoice)).toBe('{"total":"0.30","parts":["0.10","0.20"]}');
  });

  test('keeps an instance in the input as it is', () => {
    const total = new Decimal(1);
    expect(Invoice.parse({ total }).total).toBe(total);
  });

  test('checks the wire type before decoding', () => {
    expect(issuesFrom(Money, 0.1)).toMatchObject([{ message: 'must be a string' }]);
    expect(codesFrom(Money, null)).toEqual([': cantBeNull']);
  });

  test('reports a failure to decode without the message that quotes the input', () => {
    expect(issuesFrom(Money, 'secret')).toMatchObject([
      { code: 'wrongType', message: 'must be a valid amount' },
    ]);
  });

  test('takes undefined from decode as a failure, and lets misuse through', () => {
    const base = { name: 'thing', is: () => false, encode: String };
    expect(codesFrom(codec({ ...base, decode: () => undefined }), 1)).toEqual([': wrongType']);
    const broken = codec({ ...base, decode: () => parse(Symbol as any, 1) });
    expect(() => parse(broken, 1)).toThrow(DefinitionError);
  });

  test('does not decode what an instance holds', () => {
    const invoice = Object.assign(Invoice.parse({ total: '1' }), { total: '1' });
    expect(Object.keys(invoice.errors)).toEqual(['total']);
  });

  test('needs its three functions', () => {
    expect(() => codec({ name: 'x', is: () => true, decode: String } as any)).toThrow(
      'is, decode and encode',
    );
  });
});

describe('instanceOf', () => {
  test('keeps the instance, and lets it write itself', () => {
    const link = new URL('https://example.com/a');
    const invoice = Invoice.parse({ total: '1', link });
    expect(invoice.link).toBe(link);
    expect(JSON.parse(stringify(invoice)).link).toBe('https://example.com/a');
  });

  test('names the class that it wants', () => {
    expect(issuesFrom(instanceOf(URL), 'https://example.com')[0].message).toBe('must be an instance of URL');
    expect(() => instanceOf(undefined as any)).toThrow('instanceOf needs a class');
  });
});
