import type { Problem } from '../issues/issue';
import type { Rule, Scope } from '../rules/rule';
import { type Loose, remember } from '../shared/objects';
import type { JsonSchema } from '../types/type';
import type { Range } from './random';

// A hint says what to aim at, in the keywords of JSON Schema and a few more. It is read from what rules already
// tell, so that they carry nothing for `sample`. A wrong hint costs a try, since every value is checked.

export type Hints = readonly JsonSchema[];

/** What each of the hints says under a keyword. */
export function said(hints: Hints, keyword: string): Loose[] {
  return hints.map((hint) => hint[keyword]).filter((value) => value !== undefined);
}

export function sizesIn(hints: Hints, unit: 'Length' | 'Items' | 'Properties'): Range {
  return [Math.max(0, ...said(hints, `min${unit}`)), Math.min(...said(hints, `max${unit}`))];
}

/** The values that the hints list, if they list any. */
export function choicesIn(hints: Hints): unknown[] | undefined {
  const lists: unknown[][] = [...said(hints, 'const').map((value) => [value]), ...said(hints, 'enum')];
  return lists.sort((a, b) => a.length - b.length)[0];
}

/** A built-in rule refuses undefined without a look at its scope, and its problem has the rule's arguments. */
export function hintsOfRule({ keywords = {}, test, isShallow, run }: Rule): Hints {
  const problems = test && isShallow ? (run(undefined, {} as Scope) as Problem[]) : [];
  return [...Object.values(keywords), ...problems.map(hintOfProblem)];
}

const standardHints = /* @__PURE__ */ new WeakMap<object, JsonSchema>();

/** What a declared rule says of itself, if it is a Standard Schema that has a JSON Schema. */
export function hintOfSpec(spec: Loose): JsonSchema {
  return remember(standardHints, spec, () => {
    try {
      return spec['~standard']?.jsonSchema?.input({ target: 'draft-2020-12' }) ?? {};
    } catch {
      // It has a part that JSON Schema cannot say.
      return {};
    }
  });
}

const FORMAT_BY_CODE: Readonly<Record<string, string>> = {
  invalidEmail: 'email',
  invalidURL: 'uri',
  invalidUUID: 'uuid',
  invalidIP: 'ip',
  invalidDate: 'date',
  invalidDateTime: 'date-time',
  invalidJavascriptIdentifier: 'identifier',
};

const FORMAT_BY_KIND: Readonly<Record<string, string>> = {
  integer: 'integer',
  number: 'integer',
  timestamp: 'integer',
  boolean: 'boolean',
  date: 'date',
  dateTime: 'date-time',
  bytes: 'byte',
};

/** What a value must be like not to have a problem. It goes by the params where it can, as a user may replace the code. */
export function hintOfProblem({ code, message, params = {} }: Problem): JsonSchema {
  const { min, max, length, limit, date, step, pattern, values, expected, kind, version, schemes } = params;
  if (code === 'invalidKey') return { propertyNames: { enum: values, format: FORMAT_BY_KIND[`${kind}`] } };
  if (code === 'wrongType') return {};
  if (limit !== undefined || date !== undefined)
    return hintOfLimit(code, limit ?? Date.parse(`${date}`), !!date);
  if ('kind' in params || /^(isTooShort|isTooLong|wrongLength|fileTooLarge)$/.test(`${code}`))
    return sized(min ?? length, max ?? length);
  if (code === 'cantBeEmpty') return sized(1, undefined);
  return {
    minimum: min,
    maximum: max,
    multipleOf: code === 'notAnInteger' ? 1 : step,
    const: expected,
    enum: typeof values === 'string' ? [values, ...values] : values,
    format: schemes ? 'uri' : (FORMAT_BY_CODE[code] ?? /^must have the format (.+)/.exec(message)?.[1]),
    version,
    schemes,
    expression: typeof pattern === 'string' ? expressionOf(pattern, message) : undefined,
  };
}

function sized(least: unknown, most: unknown): JsonSchema {
  const bounds = ['Length', 'Items', 'Properties'].flatMap((unit) => [
    [`min${unit}`, least],
    [`max${unit}`, most],
  ]);
  return Object.fromEntries(bounds) as JsonSchema;
}

/** Under a code of the user's, the value may belong on either side of the limit, or on it. */
function hintOfLimit(code: Problem['code'], limit: unknown, isDate: boolean): JsonSchema {
  const sides = [
    { exclusiveMinimum: limit },
    { exclusiveMaximum: limit },
    { minimum: limit, maximum: limit },
  ];
  const side = [/^(notGreaterThan|tooEarly)$/, /^(notLessThan|tooLate)$/, /^notAt$/].findIndex((codes) =>
    codes.test(`${code}`),
  );
  return sides[side] ?? { anyOf: isDate ? sides : sides.slice(0, 2) };
}

/** Only the usual message of `pattern` shows the flags. Without it, they are those that the source calls for. */
export function expressionOf(source: string, message = ''): RegExp | undefined {
  const shown = message.startsWith(`must match /${source}/`) && /[a-z]*$/.exec(message)![0];
  for (const flags of shown === false ? ['u', 'v', ''] : [shown.replace(/[gy]/g, '')]) {
    try {
      return new RegExp(source, flags);
    } catch {
      // It is not written for these flags.
    }
  }
  return undefined;
}
