import { misuse } from '../issues/errors';
import { isDate } from '../shared/objects';
import type { Rule } from './rule';
import { assertRuleOptions, type RuleOptions, ruleWithKind } from './simple';

/** A fixed moment, or a function that gives one at each check, such as `() => new Date()`. */
type Moment = Date | (() => Date);

function dateRule(code: string, words: string, sign: number, moment: Moment, options?: RuleOptions): Rule {
  if (typeof moment === 'function') {
    assertRuleOptions(options);
    return madeAtEachCheck(() => dateRule(code, words, sign, moment(), options));
  }
  const limit = isDate(moment) ? moment.getTime() : NaN;
  if (Number.isNaN(limit)) misuse(`the limit in "must be ${words}" has to be a valid Date`);
  const date = moment.toISOString();
  const test = (value: unknown): boolean => isDate(value) && Math.sign(value.getTime() - limit) === sign;
  return ruleWithKind(
    { code, message: `must be ${words} ${date}`, params: { date }, test, judges: isDate },
    options,
  );
}

function madeAtEachCheck(make: () => Rule): Rule {
  return {
    '~rule': true,
    run: (value, scope) => make().run(value, scope),
    forType: (type, place) => madeAtEachCheck(() => make().forType!(type, place)),
  };
}

/** Earlier than the moment. */
export function before(moment: Moment, options?: RuleOptions): Rule<Date> {
  return dateRule('tooLate', 'before', -1, moment, options);
}

/** Later than the moment. */
export function after(moment: Moment, options?: RuleOptions): Rule<Date> {
  return dateRule('tooEarly', 'after', 1, moment, options);
}

/** Exactly at the moment. */
export function sameInstant(moment: Moment, options?: RuleOptions): Rule<Date> {
  return dateRule('notAt', 'at', 0, moment, options);
}
