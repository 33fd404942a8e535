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
  Presence() {
    expect(codesOf(null, entt.present(), entt.notNull())).toEqual(['cantBeEmpty', 'cantBeNull']);
  },
  Types() {
    expect([codesOf('2001', Date), codesOf(['2'], [Number]), codesOf(null, Date)]).toEqual([
      ['wrongType'],
      ['wrongType'],
      [],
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
  },
  URLs() {
    expect(codesOf('ftp://localhost', entt.url(), entt.url({ schemes: ['ftp'], allowLocal: true }))).toEqual([
      'invalidURL',
    ]);
    expect(codesOf('data:,a', entt.url({ allowDataUrl: true }))).toEqual([]);
  },
  'Custom rules'() {
    expect(
      codesOf(
        '1234',
        entt.rule('invalidCardNumber', (value) => value.length === 16),
      ),
    ).toEqual(['invalidCardNumber']);
  },
  Parsing() {
    expect([entt.tryParse('03/04/2027', Date), entt.tryParse('false', Boolean)]).toEqual([
      '03/04/2027',
      false,
    ]);
    expect([entt.tryParse('1', Number), entt.tryParse('1', Date), entt.tryParse('1970-01-01', Date)]).toEqual(
      [1, '1', new Date(0)],
    );
  },
});
