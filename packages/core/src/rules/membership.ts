import { misuse } from '../issues/errors';
import { CANT_BE_NULL, listValues } from '../issues/issue';
import { isPlain } from '../shared/objects';
import { lengthOf } from './length';
import { compareDecimal, isDecimal } from './numbers';
import type { Keywords, Rule } from './rule';
import { isText, type RuleOptions, simpleRule } from './simple';

type Literal = string | number | bigint | boolean;

/** A list of values, a text to be a part of, or an object to be a key of. */
type Choices = readonly (Literal | null)[] | string | Readonly<Record<string, unknown>>;

interface Membership {
  words: string;
  /** The choices in a form that JSON can carry. */
  values: string | unknown[];
  has(value: unknown): boolean;
  /** Whether a value is of the same kind as one of the choices. */
  judges(value: unknown): boolean;
}

/** A number and a bigint of one size are the same choice. */
function normal(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function kindOf(value: unknown): string {
  return typeof value === 'bigint' || isDecimal(value) ? 'number' : typeof value;
}

function membership(choices: Choices): Membership {
  if (typeof choices === 'string') {
    const has = (value: unknown): boolean => typeof value === 'string' && choices.includes(value);
    return { words: `part of ${JSON.stringify(choices)}`, values: choices, has, judges: isText };
  }
  const list: unknown = isPlain(choices) ? Object.keys(choices) : choices;
  // An object would be compared by identity, which no loaded value has.
  if (!Array.isArray(list) || list.some((choice) => Object(choice) === choice))
    misuse('the choices must be a text, an object of keys, or a list of strings, numbers and booleans');
  const allowed = new Set(list.map(normal));
  const kinds = new Set(list.filter((choice) => choice != null).map(kindOf));
  const numbers = list.filter((choice): choice is number | bigint => kindOf(choice) === 'number');
  return {
    words: `one of ${listValues([...allowed])}`,
    values: Array.from(allowed, (value) => (typeof value === 'bigint' ? String(value) : value)),
    has: (value) =>
      isDecimal(value)
        ? numbers.some((each) => compareDecimal(value, each) === 0)
        : allowed.has(normal(value)),
    judges: (value) => !kinds.size || kinds.has(kindOf(value)),
  };
}

/** JSON Schema has no word for a part of a text, and allows no empty `enum`. */
function keywordsFor({ values, has }: Membership, isNegated?: boolean): Keywords | undefined {
  const isJson = (value: unknown): boolean =>
    has(value) && (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value));
  const listed = typeof values === 'string' ? [] : values.filter(isJson);
  if (!listed.length) return undefined;
  const schema = isNegated ? { not: { enum: listed } } : { enum: listed };
  return { string: schema, number: schema, boolean: schema, unknown: schema };
}

/** In a list, a part of a text, or a key of an object. */
export function oneOf(choices: Choices, options?: RuleOptions): Rule {
  const members = membership(choices);
  return simpleRule(
    {
      code: 'notContains',
      message: `must be ${members.words}`,
      params: { values: members.values },
      test: members.has,
      judges: members.judges,
      keywords: keywordsFor(members),
    },
    options,
  );
}

/** Not in a list, not a part of a text, or not a key of an object. Its issue does not list them: one is the value. */
export function noneOf(choices: Choices, options?: RuleOptions): Rule {
  const members = membership(choices);
  return simpleRule(
    {
      code: 'contains',
      message: 'is one of the values that are not allowed',
      always: members.has(null),
      test: (value) => !members.has(value),
      isNegative: true,
      judges: members.judges,
      keywords: keywordsFor(members, true),
    },
    options,
  );
}

/** Exactly this value. For a date, use `sameInstant`. */
export function equalTo(expected: Literal, options?: RuleOptions): Rule {
  const members = membership([expected]);
  return simpleRule(
    {
      code: 'notEqualTo',
      message: `must be equal to ${listValues([expected])}`,
      params: { expected: members.values[0] },
      test: members.has,
      judges: members.judges,
      keywords: keywordsFor(members),
    },
    options,
  );
}

function isPresent(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  // A file input that was left alone gives a file with no name and no content.
  if (typeof Blob === 'function' && value instanceof Blob) return value.size > 0 || !!(value as File).name;
  return value != null && lengthOf(value) !== 0;
}

/** Not null, undefined, blank text or an empty collection. `0` and `false` pass. */
export function present(options?: RuleOptions): Rule {
  return simpleRule(
    {
      code: 'cantBeEmpty',
      message: 'must not be empty',
      always: true,
      test: isPresent,
      keywords: { string: { pattern: '\\S' }, array: { minItems: 1 }, object: { minProperties: 1 } },
    },
    options,
  );
}

/** Not null or undefined. */
export function notNull(options?: RuleOptions): Rule {
  return simpleRule({ ...CANT_BE_NULL, always: true, test: (value) => value != null }, options);
}

/** No value at all. It suits `when` and contexts. */
export function forbidden(options?: RuleOptions): Rule {
  return simpleRule(
    { code: 'forbidden', message: 'is not allowed', test: () => false, keywords: { any: { not: {} } } },
    options,
  );
}
