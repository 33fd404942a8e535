import { misuse } from '../issues/errors';
import { readIso } from '../shared/iso-date';
import { builtInTag } from '../shared/objects';
import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

/** It looks for a bad character: matching all the good ones would fill the stack on long text. */
const NOT_IDENTIFIER = /^(?![\p{ID_Start}$_])|[^\p{ID_Continue}$\u200c\u200d]/u;
const RESERVED =
  'await break case catch class const continue debugger default delete do else enum export extends false finally ' +
  'for function if implements import in instanceof interface let new null package private protected public return ' +
  'static super switch this throw true try typeof var void while with yield';

/** Text that matches a regular expression. */
export function pattern(expression: RegExp, options?: RuleOptions): Rule<string> {
  if (builtInTag(expression) !== 'RegExp') misuse('pattern needs a regular expression');
  const { source, flags } = expression;
  const own = new RegExp(source, flags);
  return simpleRule(
    {
      code: 'invalidFormat',
      message: `must match ${String(expression)}`,
      params: { pattern: source },
      test(value) {
        // With the g or y flag, an expression resumes where it last stopped.
        own.lastIndex = 0;
        return typeof value === 'string' && own.test(value);
      },
      judges: isText,
      keywords: isPortable(expression) ? { string: { pattern: source } } : undefined,
    },
    options,
  );
}

/** A pattern in JSON Schema has the `u` flag and no other. */
function isPortable({ source, flags }: RegExp): boolean {
  try {
    return !/[imsvy]/.test(flags) && !!new RegExp(source, 'u');
  } catch {
    return false;
  }
}

/** A JavaScript identifier that is not a reserved word. */
export function identifier(options?: RuleOptions): Rule<string> {
  const reserved = RESERVED.split(' ');
  return simpleRule(
    {
      code: 'invalidJavascriptIdentifier',
      message: 'must be a JavaScript identifier',
      test: (value) => typeof value === 'string' && !NOT_IDENTIFIER.test(value) && !reserved.includes(value),
      judges: isText,
      keywords: { string: { not: { anyOf: [{ pattern: NOT_IDENTIFIER.source }, { enum: reserved }] } } },
    },
    options,
  );
}

interface UuidOptions extends RuleOptions {
  /** Also check the digits for this version, and for the variant of RFC 9562. */
  version?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A UUID with hyphens: by default, of any version. */
export function uuid(options?: UuidOptions): Rule<string> {
  assertRuleOptions(options, /^(code|message|version)$/);
  const { version, ...wording } = options ?? {};
  if (version !== undefined && !/^[1-8]$/.test(`${version}`)) misuse('the version of uuid is from 1 to 8');
  const marks = version && new RegExp(`^.{14}${version}.{4}[89abAB]`);
  return simpleRule(
    {
      code: 'invalidUUID',
      message: `must be a UUID${version ? ` of version ${version}` : ''}`,
      params: version && { version },
      test: (value) => isText(value) && UUID.test(value) && (!marks || marks.test(value)),
      judges: isText,
      keywords: { string: { format: 'uuid', maxLength: 36, ...(marks && { pattern: marks.source }) } },
    },
    wording,
  );
}

// RFC 3339, section 5.6: the part of ISO 8601 that JSON Schema's formats stand for.

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\dt\d\d:\d\d:)([0-5]\d|60)(?:\.\d+)?(z|[+-]\d\d:\d\d)$/i;
const DAY = 86_400_000;

function isDateTime(value: unknown): boolean {
  const [, minute, second, zone] = (isText(value) && DATE_TIME.exec(value)) || [];
  const start = minute ? readIso(`${minute}00${zone}`) : NaN;
  // A leap second ends a day in UTC.
  return second === '60' ? (start + 60_000) % DAY === 0 : !Number.isNaN(start);
}

/** Text such as `2027-01-05`, for a day that exists. To hold a `Date`, use the type `DateOnly`. */
export function isoDate(options?: RuleOptions): Rule<string> {
  return simpleRule(
    {
      code: 'invalidDate',
      message: 'must be a date as YYYY-MM-DD',
      test: (value) => isText(value) && DATE.test(value) && !Number.isNaN(readIso(value)),
      judges: isText,
      keywords: { string: { format: 'date' } },
    },
    options,
  );
}

/** Text such as `2027-01-05T10:00:00Z`, with seconds and an offset. To hold a `Date`, use the type `Date`. */
export function isoDateTime(options?: RuleOptions): Rule<string> {
  return simpleRule(
    {
      code: 'invalidDateTime',
      message: 'must be a date-time with an offset, as YYYY-MM-DDThh:mm:ssZ',
      test: isDateTime,
      judges: isText,
      keywords: { string: { format: 'date-time' } },
    },
    options,
  );
}
