import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { defineModel, length, pattern, sample, type Rule } from 'entt-models';
import { textMatching } from '../../src/sample/regexp';
import { Random } from '../../src/sample/random';
import { holds } from '../properties/cases';

const textFor = (seed: number, ...rules: Rule<any>[]) =>
  sample(defineModel('Holder', { text: { type: String, rules } }), { seed }).text;

test.each([
  /^\+?[1-9]\d{1,14}$/,
  /^#(?:[0-9a-f]{3}){1,2}$/i,
  /^(?<quote>['"])\w+\k<quote>$/,
  /^(\w{3})-(\d)\2-\1$/,
  /^(?!admin$)(?!.*--)[a-z-]{3,}(?<!-)$/,
  /^[\u4e00-\u9fff]{2}\p{Emoji_Presentation}\u{1F41B}\uD83D\uDC1B$/u,
  /^\x41\cJ\0\t[\b]\/$/,
  /^[^\0-\uffff]$/u,
  /^a$\n^b$/m,
  /\bcat\b/y,
  new RegExp('^[\\p{L}--[a-zA-Z]][[a-f]&&[d-z]]$', 'v'),
  new RegExp('^a{,2}]\\8\\101\\k<x>$'),
])('%s is matched', (expression) => {
  for (let seed = 0; seed < 10; seed++)
    expect(textFor(seed, pattern(expression))).toMatch(new RegExp(expression));
});

const ATOMS = String.raw`a Z 7 - é 🐛 . \d \D \w \W \s \S \. \n \x41 \u00e9 [a-f] [^a-z] [\]x] [\d_] [^\W\d] \p{Lu} \P{L} \u{1F41B}`;
const COUNTS = ['', '', '', '?', '*', '+', '+?', '{2}', '{0,3}', '{2,}'];

/** Groups are counted only by bounded counts, so that no engine has to backtrack for long. */
const { source } = fc.letrec<{ source: string; item: string }>((tie) => ({
  source: fc
    .array(fc.array(tie('item'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((options) => options.map((items) => items.join('')).join('|')),
  item: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(fc.constantFrom(...ATOMS.split(' ')), fc.constantFrom(...COUNTS)).map((parts) => parts.join('')),
    fc
      .tuple(fc.constantFrom('(', '(?:'), tie('source'), fc.constantFrom(')', ')?', '){2}'))
      .map((parts) => parts.join('')),
  ),
}));

// Without the flag v, under which Node 20 gets some counted groups wrong.
const expressions = fc
  .tuple(source, source, fc.constantFrom('', '\\1'), fc.constantFrom('', 'u', 's', 'iu'))
  .map(([first, second, echo, flags]) => new RegExp(`^(${first})(?:${second})${echo}$`, flags));

test('an expression without look-arounds is matched at the first try', () => {
  holds(
    fc.tuple(expressions, fc.nat()),
    ([expression, seed]) => {
      expect(textMatching(expression, [0, 12], new Random(`${seed}`))).toMatch(expression);
    },
    Number(process.env.FUZZ_CASES ?? 200),
  );
});

test('a length that some match has is met again', () => {
  holds(
    fc.tuple(expressions, fc.nat()),
    ([expression, seed]) => {
      const size = [...textMatching(expression, [0, 12], new Random(`${seed}`))].length;
      expect([...textFor(seed + 1, pattern(expression), length(size))]).toHaveLength(size);
    },
    Number(process.env.FUZZ_CASES ?? 60),
  );
});
