import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import {
  after,
  before,
  DateOnly,
  defineModel,
  enumOf,
  fileOf,
  Integer,
  type Issue,
  max,
  min,
  minLength,
  type RuleSpec,
  type TypeSpec,
  unionOf,
} from 'entt-models';
import { issueCodes } from '../support/codes';
import { issuesFrom, refusalOf } from '../support/issues';

type Catalogue = Readonly<Record<string, (issue: Issue) => string | undefined>>;

const LANGUAGES = ['de', 'en', 'es', 'fr', 'it', 'ja', 'nl', 'pl', 'pt', 'ru', 'zh'];
const catalogues: Record<string, Catalogue> = {};
for (const name of LANGUAGES) catalogues[name] = (await import(`entt-models/locales/${name}`)).messages;
const { de, en } = catalogues;

function field(type: TypeSpec, value: unknown, ...rules: RuleSpec[]) {
  return issuesFrom(defineModel('Form', { value: { type, rules } }), { value });
}

const thrown = (call: () => unknown) => refusalOf(call).issues;
const say = (messages: Catalogue, issue: Issue) => messages[issue.code]?.(issue) ?? issue.message;

function fail(): never {
  throw new TypeError();
}

const DAY = new Date('2027-01-05');
const NOON = new Date('2027-01-05T12:00Z');
const upload = new File(['abc'], 'a.txt');
const tagged = (kind: string) => defineModel(kind, { kind: enumOf([kind]) });
const Ticket = defineModel('Ticket', { id: { type: Number, readOnly: true } });
const Old = defineModel('Old', {}, { migrations: [fail] });
const Range = defineModel('Range', {
  from: { type: Number, rules: (from: number, range: { to: number }) => from < range.to.valueOf() },
  to: Number,
});
const money = entt.codec({ name: 'amount of money', is: () => false, decode: fail, encode: String });
const cycle: unknown[] = [];
cycle.push(cycle);
const diff = (op: object) => thrown(() => entt.applyDiff(Ticket.parse({ id: 1 }), [op as never]));

const among = (rule: typeof entt.exactlyOneOf) =>
  issuesFrom(
    entt.defineModel(
      'Contact',
      {
        email: { type: String, optional: true, label: 'A' },
        phone: { type: String, optional: true, label: 'B' },
      },
      { rules: [rule('email', 'phone')] },
    ),
    {},
  );

/** Each variant of each built-in issue, made by a real model, with what a person who reads English is told. */
// prettier-ignore
const VARIANTS: [issues: Issue[], english: string][] = [
  [field(String, undefined), 'is required'],
  [issuesFrom(Ticket, { ID: 1 }), 'is required'],
  [field(String, null), 'must not be empty'],
  [field(String, 1), 'must be text'],
  [field(Number, '1'), 'must be a number'],
  [field(Integer, 0.5), 'must be a whole number'],
  [field(BigInt, 'x'), 'must be a whole number'],
  [issuesFrom(BigInt, '123', { limits: { digits: 2 } }), 'is not valid'],
  [field(Boolean, 'true'), 'must be yes or no'],
  [field(Date, 1), 'must be a valid date and time'],
  [field(entt.timestamp('s'), 'x'), 'must be a valid date and time'],
  [field(DateOnly, '2027-02-31'), 'must be a valid date'],
  [field([String], 1), 'must be a list'],
  [field(entt.setOf(String), 1), 'must be a list'],
  [field(entt.tupleOf(String, String), 1), 'must have exactly 2 entries'],
  [field(entt.tupleOf(String), []), 'must have exactly 1 entry'],
  ...[Ticket, Object, entt.recordOf(String), entt.mapOf(String)].map((type): [Issue[], string] => [field(type, 1), 'must be a group of fields']),
  [field(fileOf(), 1), 'must be a file'],
  [field(entt.instanceOf(File), 1), 'must be a file'],
  [field(entt.instanceOf(URL), 1), 'is not valid'],
  [field(entt.Bytes, '!'), 'is not valid'],
  [field(money, 'x'), 'is not valid'],
  [field(entt.coerced(entt.nullable(Integer)), 'x'), 'must be a whole number'],
  [issuesFrom([Integer], '1,2', { source: 'query' }), 'must be a whole number'],
  [field(enumOf(['S', 'M', 'L']), 'x'), 'must be “S”, “M”, or “L”'],
  [field(enumOf([true]), false), 'must be confirmed'],
  [field(enumOf([...Array(11).keys()]), -1), 'does not allow this value'],
  [field(unionOf(Integer, entt.nullable(unionOf(DateOnly, enumOf(['X'])))), true), 'must be a whole number, a valid date, or “X”'],
  [field(unionOf(Integer, money), true), 'is not valid'],
  [issuesFrom(Old, { _v: 9 }), 'is not valid'],
  [field(fileOf({ maxSize: 2 }), upload), 'must not be larger than 2 bytes'],
  [field(fileOf({ types: ['image/png', 'application/pdf'] }), upload), 'must be a file of type PNG or PDF'],
  [field(fileOf({ types: ['image/*'] }), upload), 'does not allow this type of file'],
  [issuesFrom(Ticket, { id: 1, x: 1 }, { unknownKeys: 'reject' }), 'is not expected here'],
  [field(entt.recordOf(Number, { keys: Integer }), { x: 1 }), 'has a key that is not valid (must be a whole number)'],
  [field(entt.recordOf(Number, { keys: entt.normalized(String, entt.trim) }), { x: 1, 'x ': 1 }), 'has a key that is not valid'],
  [field(unionOf(tagged('X'), tagged('Y')), {}), 'must be “X” or “Y”'],
  [field(unionOf(Ticket, { pick: () => undefined }), {}), 'does not allow this value'],
  [field(entt.normalized(String, fail), ''), 'could not be read'],
  [issuesFrom(Old, {}), 'could not be read'],
  [thrown(() => Ticket.parse({ id: 1 }).patch({ id: 2 })), 'cannot be changed'],

  [thrown(() => entt.parseJson(Number, '{,')), 'must be valid JSON'],
  [thrown(() => entt.parseJson(Number, Buffer.from([0x31, 0xff]))), 'could not be read'],
  [issuesFrom(entt.Unknown, cycle), 'is too complex'],
  [issuesFrom([String], Array(101).fill(1)).slice(100), 'has more errors than can be shown'],
  [thrown(() => entt.serialize(cycle)), 'is too complex'],
  [diff({ op: 'remove', path: 'id' }), 'cannot be applied'],
  [diff({ op: 'remove', path: '/none' }), 'cannot be applied'],
  [diff({ op: 'test', path: '/id', value: 2 }), 'has changed in the meantime'],

  [among(entt.exactlyOneOf), 'needs exactly one of these: A or B'],
  [among(entt.atLeastOneOf), 'needs at least one of these: A or B'],
  [issuesFrom(entt.tupleOf(String, { rest: Number }), []), 'must have at least 1 entry'],
  [field(String, '', entt.present()), 'must not be empty'],
  [field(String, '', entt.forbidden()), 'must be left empty'],
  [field(String, '', minLength(1)), 'must have at least 1 character'],
  [field([String], [''], entt.each(minLength(2))), 'must have at least 2 characters'],
  [field([String], [], minLength(2)), 'must have at least 2 entries'],
  [field(unionOf(String, [String]), [], minLength(2)), 'does not have the right length (≥ 2)'],
  [field(String, 'abc', entt.maxLength(2)), 'must have at most 2 characters'],
  [field(String, '', entt.length(5)), 'must have exactly 5 characters'],
  [field(Number, 0, min(1900)), 'must be at least 1900'],
  [field(Number, 1, max(0.0001)), 'must be at most 0.0001'],
  [field(BigInt, '0', entt.greaterThan(10n ** 22n + 1n)), 'must be greater than 10,000,000,000,000,000,000,001'],
  [field(Number, 0, entt.lessThan(0)), 'must be less than 0'],
  [field(Number, 0.5, entt.integer()), 'must be a whole number'],
  [field(Number, 0.3, entt.multipleOf(0.25)), 'must be a multiple of 0.25'],
  [field([Number], [1, 1], entt.unique()), 'must not contain the same entry twice'],
  [field(Number, 1, entt.equalTo(2)), 'must be 2'],
  [field(Boolean, false, entt.equalTo(true)), 'must be confirmed'],
  [field(Boolean, true, entt.equalTo(false)), 'must be no'],
  [field(Number, 0, entt.oneOf([1, 2, null])), 'must be 1 or 2'],
  [field(String, 'x', entt.oneOf('abc')), 'does not allow this value'],
  [field(String, 'x', entt.noneOf(['x'])), 'does not allow this value'],
  [field(DateOnly, '2027-01-05', before(DAY)), 'must be before January 5, 2027'],
  [field(DateOnly, '2027-01-06', before(() => NOON)), 'must be before January 6, 2027'],
  [field(DateOnly, '2027-01-05', after(NOON)), 'must be after January 5, 2027'],
  [field(Date, DAY, after(DAY)), `must be after ${DAY.toLocaleString('en', { dateStyle: 'long', timeStyle: 'long' })}`],
  [field(DateOnly, '2027-01-06', entt.sameInstant(DAY)), 'must be January 5, 2027'],
  [field(String, '', entt.pattern(/^secret/)), 'does not have the right format'],
  [field(String, '', entt.email()), 'must be a valid email address'],
  [field(String, '', entt.url()), 'must be a valid address that starts with http:// or https://'],
  [field(String, '', entt.uuid()), 'must be a valid UUID'],
  [field(String, '', entt.uuid({ version: 4 })), 'must be a valid UUID (v4)'],
  [field(String, '', entt.ip()), 'must be a valid IP address'],
  [field(String, '', entt.ip({ version: 6 })), 'must be a valid IPv6 address'],
  [field(String, '', entt.isoDate()), 'must be a valid date'],
  [field(String, '', entt.isoDateTime()), 'must be a valid date and time'],
  [field(String, '1', entt.identifier()), 'does not have the right format'],
  [field(String, '', () => false), 'is not valid'],
  [entt.check(new (class Money {})(), min(1)), 'is not valid'],
  [issuesFrom(entt.partial(Range), { from: 1 }), 'is not valid'],
];

const ISSUES = VARIANTS.flatMap(([issues]) => issues);

const wordsOf = (text: string) => text.toLowerCase().match(/\p{L}{2,}/gu) ?? [];

/** Every word of the library's own messages and of the English catalogue, but for the names of formats. */
const ENGLISH = new Set(
  ISSUES.flatMap((issue) => wordsOf(`${issue.message} ${say(en, issue)}`)).filter(
    (word) => !/^(json|uuid|ipv?|png|pdf|https?|utc|gmt|bytes?)$/.test(word),
  ),
);

/** The words that a language has in common with English. */
const SHARED: Record<string, string[]> = {
  de: ['text', 'format', 'mail'],
  es: ['no'],
  fr: ['date', 'type', 'multiple', 'format', 'mail'],
  it: ['no', 'data', 'file', 'mail'],
  nl: ['is', 'of', 'type'],
  pl: ['format', 'mail'],
  pt: ['data', 'item', 'no', 'mail'],
};

/** What is wrong with a catalogue: a code that it lacks, and each English word that it lets through. */
function faultsOf(language: string, messages: Catalogue, codes = issueCodes()) {
  const isForeign = (word: string) =>
    language !== 'en' && ENGLISH.has(word) && !SHARED[language]?.includes(word);
  const faults = [
    ...codes.filter((code) => !messages[code]).map((code) => `no ${code}`),
    ...ISSUES.flatMap((issue) => wordsOf(say(messages, issue)).filter(isForeign)),
  ];
  return [...new Set(faults)];
}

test('there is a catalogue for each of these languages, and no other', () => {
  const files = readdirSync(new URL('../../src/locales', import.meta.url));
  expect(files.sort()).toEqual([...LANGUAGES, 'catalogue'].map((name) => `${name}.ts`).sort());
});

test('the variants have every built-in code, and English words each for a person', () => {
  expect([...new Set(ISSUES.map(({ code }) => code))].sort()).toEqual(issueCodes().sort());
  expect(VARIANTS.map(([issues]) => issues.map((issue) => say(en, issue)))).toEqual(
    VARIANTS.map(([, english]) => [english]),
  );
});

describe.each(LANGUAGES)('the catalogue %s', (language) => {
  const messages = catalogues[language];

  test('has every code, and lets no English through', () => {
    expect(faultsOf(language, messages)).toEqual([]);
  });

  test('names each limit, and says the same of an issue that has been through JSON', () => {
    for (const issue of ISSUES) {
      const text = say(messages, issue);
      expect(text).not.toContain('#');
      expect(/\d/.test(text)).toBe(/\d/.test(say(en, issue)));
      expect(say(messages, JSON.parse(JSON.stringify(issue)))).toBe(text);
    }
  });

  test('has a phrase whatever a server sends for params', () => {
    const names = [...new Set(ISSUES.flatMap(({ params }) => Object.keys(params)))];
    const odd: unknown[] = [
      undefined,
      null,
      NaN,
      '',
      'constructor',
      [],
      [null],
      [[]],
      {},
      { toString: 1 },
      [{ toString: 1 }],
    ];
    const kinds = ['text', 'list', 'tuple', 'enum', 'union', 'date'].map((kind) => ({ kind }));
    const filled = odd.map((value) => Object.fromEntries(names.map((name) => [name, value])));
    const all = [...odd, ...filled, ...kinds.flatMap((kind) => filled.map((each) => ({ ...each, ...kind })))];
    const texts = issueCodes().flatMap((code) =>
      all.map((params) => messages[code]({ code, params } as Issue)),
    );
    expect(
      [...new Set(texts)].filter((text) => !text || /undefined|null|NaN|\[object|Invalid D|#/.test(text)),
    ).toEqual([]);
  });
});

describe('the test of a catalogue fails', () => {
  test('for a code with no phrase, as a new one would be', () => {
    expect(faultsOf('de', de, [...issueCodes(), 'notPrime'])).toEqual(['no notPrime']);
  });

  test.each<[string, Catalogue]>([
    ['a default message', { readOnly: () => undefined }],
    ['a phrase of the English catalogue', { testFailed: en.testFailed }],
    ['a param with English in it', { wrongType: ({ params }) => `muss ${params.expected} sein` }],
  ])('for %s', (_, flaw) => {
    expect(faultsOf('de', { ...de, ...flaw })).not.toEqual([]);
  });
});

describe('a catalogue', () => {
  const said = (language: string, [issue]: Issue[]) => say(catalogues[language], issue);

  test('counts, lists and writes numbers as its language does', () => {
    const lengths = (language: string) =>
      [1, 2, 5, 22].map((n) =>
        said(language, field(String, '', minLength(n)))
          .split(' ')
          .at(-1),
      );
    expect(lengths('pl')).toEqual(['znak', 'znaki', 'znaków', 'znaki']);
    expect(lengths('ru')).toEqual(['символ', 'символа', 'символов', 'символа']);
    expect(said('de', field(Number, 0, min(12345.5)))).toBe('muss mindestens 12.345,5 sein');
    expect(said('de', field(Number, 1, max(1e-25)))).toBe(`darf höchstens 0,${'0'.repeat(24)}1 sein`);
    expect(said('de', field(enumOf(['a', '$&']), ''))).toBe('muss „a“ oder „$&“ sein');
  });

  test('rounds the size of a file down, so that what it names would fit', () => {
    const large = new File([new Uint8Array(2 ** 20 + 1)], 'a');
    expect(said('en', field(fileOf({ maxSize: 2 ** 20 }), large))).toBe('must not be larger than 1.04 MB');
  });

  test('leaves the words of a rule or a setter as their author wrote them', () => {
    const refuse = () => {
      throw new Error('ist gesperrt');
    };
    const Form = defineModel('Form', {
      a: { type: String, rules: () => 'ist vergeben' },
      b: { type: String, set: refuse },
      c: { type: String, rules: entt.pattern(/^\d{5}$/, { message: 'hat fünf Ziffern' }) },
    });
    const issues = issuesFrom(Form, { a: '', b: '', c: '' }, { messages: de });
    expect(issues.map(({ message }) => message)).toEqual([
      'ist vergeben',
      'ist gesperrt',
      'hat fünf Ziffern',
    ]);
  });

  test('can be spread and overridden', () => {
    const Form = defineModel('Form', {
      a: String,
      b: Number,
      c: { type: String, rules: entt.rule('taken', () => false) },
    });
    const messages = { ...de, required: '{label} fehlt', taken: 'ist vergeben' };
    const issues = issuesFrom(Form, { b: '', c: '' }, { messages });
    expect(issues.map(({ message }) => message)).toEqual(['a fehlt', 'muss eine Zahl sein', 'ist vergeben']);
  });
});
