import { expect } from '@jest/globals';
import * as entt from 'entt-models';
import { rows } from './guide';

const codesOf = (...args: Parameters<typeof entt.check>) => entt.check(...args).map(({ code }) => code);

rows('Suma', {
  'One value'() {
    expect(entt.check('a', entt.minLength(2))).toMatchObject([
      { code: 'isTooShort', params: { min: 2 }, message: expect.any(String) },
    ]);
  },
  'Missing codes'() {
    expect([codesOf('5', Number, entt.min(1)), codesOf('2027', Date, entt.after(new Date(0)))]).toEqual([
      ['wrongType'],
      ['wrongType'],
    ]);
  },
  Presence() {
    expect(codesOf(null, entt.present(), entt.notNull())).toEqual(['cantBeEmpty', 'cantBeNull']);
    expect([new Map([[1, 1]]), new Set([1])].flatMap((value) => codesOf(value, entt.present()))).toEqual([]);
  },
  Types() {
    expect([codesOf('2001', Date), codesOf(['2'], [Number]), codesOf(null, Date)]).toEqual([
      ['wrongType'],
      ['wrongType'],
      [],
    ]);
    expect([codesOf(NaN, Number), codesOf(Infinity, Number), codesOf([], Object)].flat()).toEqual([
      'wrongType',
      'wrongType',
      'wrongType',
    ]);
  },
  Length() {
    expect(codesOf('🐛🐛', entt.minLength(3), entt.maxLength(1), entt.length(4))).toEqual([
      'isTooShort',
      'isTooLong',
      'wrongLength',
    ]);
  },
  Numbers() {
    const rules = [
      entt.equalTo(1),
      entt.greaterThan(2),
      entt.min(2),
      entt.lessThan(1),
      entt.max(1),
      entt.integer(),
    ];
    // prettier-ignore
    expect(codesOf(1.5, ...rules)).toEqual([
      'notEqualTo', 'notGreaterThan', 'notGreaterThanOrEqualTo', 'notLessThan', 'notLessThanOrEqualTo', 'notAnInteger',
    ]);
  },
  Dates() {
    const rules = [entt.before(new Date(0)), entt.after(new Date(9)), entt.sameInstant(new Date(0))];
    expect(codesOf(new Date(5), ...rules)).toEqual(['tooLate', 'tooEarly', 'notAt']);
  },
  Membership() {
    const issues = entt.check('xl', entt.oneOf(['s']), entt.noneOf({ xl: true }), entt.oneOf('xxl'));
    expect(issues.map(({ code, params }) => [code, params])).toEqual([
      ['notContains', { values: ['s'] }],
      ['contains', {}],
    ]);
  },
  Formats() {
    const rules = [entt.pattern(/a/), entt.email(), entt.uuid(), entt.identifier()];
    expect(codesOf('1', ...rules)).toEqual([
      'invalidFormat',
      'invalidEmail',
      'invalidUUID',
      'invalidJavascriptIdentifier',
    ]);
    expect(codesOf('a@[192.0.2.1]', entt.email())).toEqual(['invalidEmail']);
  },
  Identifiers() {
    const passes = (name: unknown) => codesOf(name, entt.identifier()).length === 0;
    expect(['größe', 'int', 'let', null].map(passes)).toEqual([true, true, false, true]);
  },
  URLs() {
    expect(codesOf('ftp://localhost', entt.url(), entt.url({ schemes: ['ftp'], allowLocal: true }))).toEqual([
      'invalidURL',
    ]);
    expect(codesOf('data:,a', entt.url({ allowDataUrl: true }))).toEqual([]);
    expect(
      [entt.url(), entt.url({ allowLocal: true })].map((rule) => codesOf('http://printer.local', rule)),
    ).toEqual([['invalidURL'], []]);
  },
  'Blank text'() {
    const rules = [entt.pattern(/a/), entt.email(), entt.url(), entt.oneOf(['a'])];
    const unlessBlank = entt.when((text) => text.trim(), ...rules);
    for (const text of ['', ' '])
      expect([codesOf(text, ...rules).length, codesOf(text, unlessBlank)]).toEqual([4, []]);
    expect(codesOf('b', unlessBlank)).toHaveLength(4);
  },
  'Custom rules'() {
    expect(
      codesOf(
        '1234',
        entt.rule('invalidCardNumber', (value) => value.length === 16),
      ),
    ).toEqual(['invalidCardNumber']);
    const returning = (verdict: string | undefined) =>
      codesOf(
        1,
        entt.rule('custom', () => verdict),
      );
    expect([
      returning(undefined),
      returning('text'),
      codesOf(
        null,
        entt.rule('custom', () => false),
      ),
    ]).toEqual([[], ['custom'], []]);
  },
  Parsing() {
    expect([entt.tryParse('03/04/2027', Date), entt.tryParse('false', Boolean)]).toEqual([
      '03/04/2027',
      false,
    ]);
    expect([entt.tryParse('1', Number), entt.tryParse('1', Date), entt.tryParse('1970-01-01', Date)]).toEqual(
      [1, '1', new Date(0)],
    );
    expect([entt.tryParse(1, String), entt.tryParse(1, Boolean), entt.tryParse('1', [Number])]).toEqual([
      1,
      1,
      [1],
    ]);
    expect(entt.tryParse(1, [Number])).toBe(1);
    expect(() => entt.tryParse(1, Array)).toThrow(entt.DefinitionError);
  },
});
