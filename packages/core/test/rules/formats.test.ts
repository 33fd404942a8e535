import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { check, email, ip, isoDate, isoDateTime, rule, url, uuid } from 'entt-models';

const V4 = '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d';

// prettier-ignore
const CASES: [name: string, rule: entt.Rule, good: string[], bad: string[]][] = [
  ['isoDate()', isoDate(), ['2028-02-29', '0000-01-01'], ['2027-02-29', '2027-1-5', '20270105', '2027-01-05T00:00:00Z', '2027-01-05\n', '+002027-01-05']],
  ['isoDateTime()', isoDateTime(),
    ['2027-01-05T10:00:00Z', '2027-01-05t10:00:00.123456789z', '2016-12-31T23:59:60Z', '2016-12-31T15:59:60-08:00'],
    ['2027-01-05', '2027-01-05T10:00Z', '2027-01-05T10:00:00', '2027-01-05 10:00:00Z', '2027-01-05T24:00:00Z', '2027-04-31T10:00:00Z', '2016-12-31T22:59:60Z', '2027-01-05T10:00:00+0200', '2027-01-05T10:00:00+24:00']],
  ['ip()', ip(), ['192.0.2.1', '::', '2001:DB8::1', '::ffff:192.0.2.1', '1:2:3:4:5:6:7::'],
    ['', '192.0.2', '192.0.2.256', '192.0.2.01', '192.0.2.0/24', '1::2::3', ':::', '1:2:3:4:5:6:7:8::', 'fe80::1%eth0', '[::1]', '192.0.2.1::']],
  ['ip({ version: 4 })', ip({ version: 4 }), ['0.0.0.0'], ['::1']],
  ['ip({ version: 6 })', ip({ version: 6 }), ['::1'], ['0.0.0.0']],
  ['uuid({ version: 4 })', uuid({ version: 4 }), [V4, V4.toUpperCase()], [V4.replace('-4', '-7'), V4.replace('-9', '-c'), `${V4}0`]],
  ['email({ international: true })', email({ international: true }),
    ['sales@example.com', 'größe@bücher.example', '販売@例え.テスト', 'बिक्री@उदाहरण.भारत', '€@example.com'],
    ['a@€.example', 'a\u00a0b@example.com', 'a\u202e@example.com', 'a\ud800@example.com', 'ö@example', 'ö＠example.com', `${'ö'.repeat(125)}@example.com`]],
  ['email()', email(), [], ['größe@example.com']],
  ['url({ requireScheme: false })', url({ requireScheme: false }),
    ['example.com', 'example.com:8080/a?to=https://example.org', 'https://example.com', 'bücher.example/@a'],
    ['', 'example', 'localhost', '10.0.0.1', '3.14', '//example.com', '/page', 'ftp://example.com', 'mailto:a@example.com', 'a@example.com', 'https:example.com', 'a.b://example.com/\\']],
  ['url({ requireScheme: false, allowLocal: true })', url({ requireScheme: false, allowLocal: true }),
    ['localhost:3000', 'intranet/page', '10.0.0.1:80', '[::1]:80'], ['javascript:1/alert(1)', 'tel:123', 'https://', 'example.com:', '123']],
  ['url()', url(), [], ['example.com']],
];

describe.each(CASES)('%s', (_, format, good, bad) => {
  test('tells good text from bad', () => {
    expect([...good, ...bad].filter((text) => !check(text, format).length)).toEqual(good);
  });

  test('refuses a megabyte of near misses, and a number', () => {
    for (const piece of ['1', '1.', ':', 'ö', 'a-'])
      expect(check(`${piece.repeat(2 ** 20)} `, format)).toHaveLength(1);
    expect(check(1, format)).toHaveLength(1);
  });
});

test('a version that does not exist is refused', () => {
  expect(() => ip({ version: 5 as any })).toThrow(entt.DefinitionError);
  expect(() => uuid({ version: 'all' as any })).toThrow(entt.DefinitionError);
});

test('a rule of your own gives its keywords to the schema, also for each item', () => {
  const iban = rule('invalidIBAN', () => true, { jsonSchema: { format: 'iban' } });
  const Payee = entt.defineModel('Payee', {
    main: { type: String, rules: iban, nullable: true },
    others: { type: [String], rules: entt.each(iban) },
  });
  const text = { type: 'string', format: 'iban' };
  expect(entt.toJsonSchema(Payee).properties).toEqual({
    main: { anyOf: [text, { type: 'null' }] },
    others: { type: 'array', items: text },
  });
  expect(() => rule('x', () => true, { jsonSchema: 'iban' as any })).toThrow(entt.DefinitionError);
});
