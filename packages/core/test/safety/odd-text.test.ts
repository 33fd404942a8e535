import { describe, expect, test } from '@jest/globals';
import { check, defineModel, enumOf, pattern, serialize, url } from 'entt-models';
import { codesFrom, refusalOf } from '../support/issues';

// prettier-ignore
const TEXTS = [
  'say "hi"', "it's", 'back\\slash', 'ends\\', 'two\nlines', '\u2028', '`${1}`', '$&$\'', '*/', '\ud800',
  '"]=0;throw 1;//',
];

describe.each(TEXTS)('the text %j', (text) => {
  test('works as a field name, an alias and an enum value', () => {
    const alias = `${text}!`;
    const Inner = defineModel(text, { [text]: enumOf([text]) });
    const Outer = defineModel('Outer', { items: { type: [Inner], alias } });
    const input = { [alias]: [{ [text]: text }] };
    const outer = Outer.parse(input);
    expect(outer.items[0][text]).toBe(text);
    expect(serialize(outer)).toEqual(input);
    expect(refusalOf(() => Outer.parse({ [alias]: [{ [text]: 'other' }] })).issues).toMatchObject([
      { code: 'wrongType', path: ['items', 0, text], wirePath: [alias, 0, text] },
    ]);
  });

  test('works as the name of a context', () => {
    const Account = defineModel('Account', { id: Number, note: { type: String, serialize: [text] } });
    const account = Account.parse({ id: 1, note: 'a' }, { context: text });
    expect([serialize(account), serialize(account, { context: text })]).toEqual([
      { id: 1 },
      { id: 1, note: 'a' },
    ]);
  });
});

test('a key in the input cannot add a line to a message', () => {
  const Strict = defineModel('Strict', {}, { unknownKeys: 'reject' });
  const { message } = refusalOf(() => Strict.parse({ 'a\n  admin: logged in': 1 }));
  expect(message.split('\n')).toEqual([
    'Invalid Strict (1 issue)',
    '  ["a\\n  admin: logged in"]: is not a known field',
  ]);
});

test.each([/^a/g, /a/y])('the pattern %s gives the same answer twice', (expression) => {
  const Codes = defineModel('Codes', { code: { type: String, rules: pattern(expression) } });
  const answers = ['a', 'a', 'b', 'b', 'a'].map((code) => codesFrom(Codes, { code }).length);
  expect(answers).toEqual([0, 0, 1, 1, 0]);
  expect(expression.lastIndex).toBe(0);
});

test.each([
  'javascript:void 0',
  'JavaScript:void(0)',
  ' javascript:void(0)',
  'javascript://example.com/%0avoid(0)',
  'data:text/html,a',
])('%j is not a URL', (text) => {
  expect(check(text, url())).toMatchObject([{ code: 'invalidURL' }]);
  expect(check(text, url({ allowLocal: true }))).toMatchObject([{ code: 'invalidURL' }]);
});
