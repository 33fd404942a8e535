import { misuse } from '../issues/errors';
import { listValues } from '../issues/problems';
import { isPlain } from '../shared/objects';
import { simpleRule, type Rule, type RuleOptions } from './rule';

/** A list of values, a text to be a part of, or an object to be a key of. */
type Choices = readonly unknown[] | string | Readonly<Record<string, unknown>>;

interface Membership {
  words: string;
  values: unknown;
  has(value: unknown): boolean;
  /** The same in JSON Schema, if it can be said there. */
  schema?: Record<string, unknown> | undefined;
}

function membership(choices: Choices): Membership {
  if (typeof choices === 'string') {
    const has = (value: unknown): boolean => typeof value === 'string' && choices.includes(value);
    return { words: `part of ${JSON.stringify(choices)}`, values: choices, has };
  }
  if (!Array.isArray(choices) && !isPlain(choices))
    misuse('oneOf and noneOf take a list, a text or an object');
  const allowed = new Set<unknown>(Array.isArray(choices) ? choices : Object.keys(choices));
  const values = [...allowed];
  const isJson =
    values.length > 0 && !values.some((value) => typeof value === 'bigint' || Object(value) === value);
  return {
    words: `one of ${listValues(values)}`,
    values: isJson ? values : values.map(String),
    has: (value) => allowed.has(value),
    schema: isJson ? { enum: values } : undefined,
  };
}

/** In a list, a part of a text, or a key of an object. */
export function oneOf(choices: Choices, options?: RuleOptions): Rule {
  const { words, values, has, schema } = membership(choices);
  return simpleRule(
    {
      code: 'notContains',
      message: `must be ${words}`,
      params: { values },
      test: has,
      keywords: () => schema,
    },
    options,
  );
}

/** Not in a list, not a part of a text, or not a key of an object. Its issue does not list them: one is the value. */
export function noneOf(choices: Choices, options?: RuleOptions): Rule {
  const { has, schema } = membership(choices);
  return simpleRule(
    {
      code: 'contains',
      message: 'is one of the values that are not allowed',
      test: (value) => !has(value),
      keywords: () => schema && { not: schema },
    },
    options,
  );
}

/** Exactly this value. A number and a bigint of one size are equal. */
export function equalTo(expected: string | number | bigint | boolean, options?: RuleOptions): Rule {
  const isBig = typeof expected === 'bigint';
  const same = isBig ? Number(expected) : Number.isInteger(expected) ? BigInt(expected) : expected;
  const isExact = !isBig || Number.isSafeInteger(same);
  return simpleRule(
    {
      code: 'notEqualTo',
      message: `must be equal to ${listValues([expected])}`,
      params: { expected: isBig ? String(expected) : expected },
      test: (value) => value === expected || (isExact && value === same),
      keywords: () => (isBig ? undefined : { enum: [expected] }),
    },
    options,
  );
}
