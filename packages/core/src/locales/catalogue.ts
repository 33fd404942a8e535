import type { Issue, Params } from '../issues/issue';

/** The forms of a counted noun, by the plural categories of its language. */
type Plural = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

// prettier-ignore
type Phrase =
  // Whole messages.
  | 'invalid' | 'required' | 'empty' | 'accepted' | 'forbidden' | 'notAllowed' | 'format' | 'repeated' | 'wrongLength'
  | 'wrongFile' | 'unexpected' | 'badKey' | 'readOnly' | 'unreadable' | 'tooComplex' | 'moreIssues' | 'inapplicable' | 'changed'
  // Messages with a `#`.
  | 'mustBe' | 'atLeast' | 'atMost' | 'above' | 'below' | 'multiple' | 'before' | 'after'
  | 'minLength' | 'maxLength' | 'length' | 'fileSize' | 'fileType' | 'url' | 'onlyOne' | 'someOne'
  // What goes into `mustBe`.
  | 'text' | 'number' | 'integer' | 'date' | 'dateTime' | 'list' | 'object' | 'file' | 'email' | 'uuid' | 'ip' | 'json'
  | 'yes' | 'no' | 'quoted';

/**
 * The words of one language. A message stands under a field or after its label, so none of its words may have to agree
 * with the gender of that label. `characters` and `items` go into the phrases for lengths.
 */
export type Phrases = Record<Phrase, string> & Record<'characters' | 'items', Plural>;

/** A message for each built-in code. */
export type Catalogue = Readonly<Record<string, (issue: Issue) => string | undefined>>;

/** Undefined if the params do not allow it, as those of a server may not. */
type Wording = (params: Params) => string | undefined;

/** What the library says under the two codes that also carry the words of rules and setters. */
const LIBRARY_TEXT =
  /^(is invalid|could not be read|could not be brought from version \d+ to \d+|cannot be checked without the fields that it depends on|)$/;

/** What a rule says, under its usual code, of a value that its usual words could be untrue of. */
const UNJUDGED = 'is of a kind that cannot be checked';

/** A longer list helps nobody. */
const MOST_CHOICES = 10;

export function catalogue(language: string, phrases: Phrases): Catalogue {
  const usual = wordings(phrases, formats(language, language));
  const byLocale = new Map([[language, usual]]);
  const wordingsIn = (locale = language): typeof usual =>
    byLocale.get(locale) ?? byLocale.set(locale, wordings(phrases, formats(language, locale))).get(locale)!;
  const entries = Object.keys(usual).map((code) => [
    code,
    ({ params, message, locale }: Issue) => {
      const isOwn =
        /^(invalid|unreadable)$/.test(code) && typeof message === 'string' && !LIBRARY_TEXT.test(message);
      if (isOwn || (params?.hasOwnMessage && message)) return undefined;
      if (message === UNJUDGED) return phrases.invalid;
      const wording = wordingsIn(locale)[code]!;
      return (typeof wording === 'string' ? wording : wording(params ?? {})) ?? phrases.invalid;
    },
  ]);
  return Object.fromEntries(entries) as Catalogue;
}

function wordings(
  say: Phrases,
  { number, count, size, moment, either }: Formats,
): Record<string, string | Wording> {
  const literal = (value: unknown): string | undefined => {
    if (typeof value === 'boolean') return value ? say.yes : say.no;
    return typeof value === 'string' ? fill(say.quoted, value || ' ') : number(value);
  };
  const literals = (values: unknown): (string | undefined)[] =>
    listed(values).flatMap((value) => (value === null ? [] : [literal(value)]));

  const oneOf: Wording = ({ values }) => {
    // A box that has to be ticked.
    if (Array.isArray(values) && values.length === 1 && values[0] === true) return say.accepted;
    return fill(say.mustBe, either(literals(values))) ?? say.notAllowed;
  };

  const bound =
    (phrase: string, param: string): Wording =>
    (params) =>
      fill(phrase, number(params[param]));

  const length =
    (phrase: string, param: string, sign: string): Wording =>
    (params) => {
      const { kind, [param]: limit } = params;
      if (kind === 'text') return fill(phrase, count(limit, say.characters));
      if (/^(list|tuple|object)$/.test(textOf(kind))) return fill(phrase, count(limit, say.items));
      return fill(`${say.wrongLength} (${sign} #)`, number(limit)) ?? say.wrongLength;
    };

  const ofKind: Wording = (params) => {
    const { kind, kinds = [kind], values } = params;
    if (kind === 'enum') return oneOf(params);
    if (kind === 'tuple')
      return ('min' in params ? length(say.minLength, 'min', '≥') : length(say.length, 'length', '='))(
        params,
      );
    const nouns = listed(kinds)
      .map(textOf)
      .flatMap((each) => {
        if (each === 'enum') return literals(values);
        if (each === 'boolean') return [say.yes, say.no];
        if (/^(text|number|integer|date|dateTime|list|object|file)$/.test(each)) return say[each as Phrase];
        return each === 'tuple' ? say.list : each === 'timestamp' ? say.dateTime : undefined;
      });
    return fill(say.mustBe, either(nouns));
  };

  const among =
    (phrase: string): Wording =>
    ({ labels }) =>
      fill(phrase, either(listed(labels).map(textOf)));

  const mustBe = (noun: string): string => fill(say.mustBe, noun)!;

  return {
    required: say.required,
    cantBeNull: say.empty,
    wrongType: ofKind,
    fileTooLarge: ({ max }) => fill(say.fileSize, size(max)),
    wrongFileType: ({ types }) => fill(say.fileType, either(listed(types).map(fileFormat))) ?? say.wrongFile,
    unknownKey: say.unexpected,
    invalidKey: (params) => fill(`${say.badKey} (#)`, ofKind(params)) ?? say.badKey,
    unknownSubtype: oneOf,
    unreadable: say.unreadable,
    readOnly: say.readOnly,

    invalidJson: mustBe(say.json),
    invalidEncoding: say.unreadable,
    tooDeep: say.tooComplex,
    tooManyIssues: say.moreIssues,
    cyclic: say.tooComplex,
    invalidOperation: say.inapplicable,
    unknownPath: say.inapplicable,
    testFailed: say.changed,

    cantBeEmpty: say.empty,
    forbidden: say.forbidden,
    isTooShort: length(say.minLength, 'min', '≥'),
    isTooLong: length(say.maxLength, 'max', '≤'),
    wrongLength: length(say.length, 'length', '='),
    notGreaterThanOrEqualTo: bound(say.atLeast, 'min'),
    notLessThanOrEqualTo: bound(say.atMost, 'max'),
    notGreaterThan: bound(say.above, 'limit'),
    notLessThan: bound(say.below, 'limit'),
    notAnInteger: mustBe(say.integer),
    notMultipleOf: bound(say.multiple, 'step'),
    notUnique: say.repeated,
    notEqualTo: ({ expected }) => oneOf({ values: [expected] }),
    notContains: oneOf,
    contains: say.notAllowed,
    // The first day that is too late is the one after a limit in the middle of a day.
    tooLate: (params) => fill(say.before, moment(params, Math.ceil)),
    tooEarly: (params) => fill(say.after, moment(params, Math.floor)),
    notAt: (params) => fill(say.mustBe, moment(params, Math.floor)),
    invalidFormat: say.format,
    invalidEmail: mustBe(say.email),
    invalidURL: ({ schemes }) => fill(say.url, either(listed(schemes).map(schemeStart))),
    invalidUUID: ({ version }) => mustBe(fill(`${say.uuid} (v#)`, number(version)) ?? say.uuid),
    invalidIP: ({ version }) => mustBe(say.ip.replace('IP', fill('IPv#', number(version)) ?? 'IP')),
    invalidDate: mustBe(say.date),
    invalidDateTime: mustBe(say.dateTime),
    invalidJavascriptIdentifier: say.format,
    exactlyOneOf: among(say.onlyOne),
    atLeastOneOf: among(say.someOne),
    invalid: say.invalid,
  };
}

/** Each gives undefined for a value that it cannot write. */
interface Formats {
  number(value: unknown): string | undefined;
  count(value: unknown, forms: Plural): string | undefined;
  size(bytes: unknown): string | undefined;
  /** `round` gives the day that a limit comes to, for a field that holds days. */
  moment(params: Params, round: (days: number) => number): string | undefined;
  either(choices: readonly (string | undefined)[]): string | undefined;
}

const DAY = 86_400_000;

/** A limit is written as the person would have to type it, which `numerals` says. */
function formats(locale: string, numerals: string): Formats {
  // A limit of four digits may be a year, which takes no separator.
  const grouping = { useGrouping: 'min2' } as const;
  const whole = new Intl.NumberFormat(numerals, grouping);
  const exact = new Intl.NumberFormat(numerals, { ...grouping, maximumSignificantDigits: 21 });
  const plurals = new Intl.PluralRules(locale);
  const alternatives = new Intl.ListFormat(locale, { type: 'disjunction' });

  const number: Formats['number'] = (value) => {
    if (isNumber(value)) return exact.format(value);
    // A bigint comes as text.
    return /^-?\d+$/.test(textOf(value)) ? whole.format(BigInt(value as string)) : undefined;
  };
  return {
    number,
    count: (value, forms) =>
      isNumber(value) ? fill(forms[plurals.select(value)] ?? forms.other, number(value)) : undefined,
    size(bytes) {
      if (!isNumber(bytes)) return undefined;
      const power = [1e3, 1e6, 1e9].filter((step) => bytes >= step).length;
      const unit = ['byte', 'kilobyte', 'megabyte', 'gigabyte'][power];
      // Rounded down, so that a file of the size that is named fits.
      const amount = Math.floor((bytes * 100) / 1000 ** power) / 100;
      return amount.toLocaleString(locale, { style: 'unit', unit, unitDisplay: power ? 'short' : 'long' });
    },
    moment({ date, kind }, round) {
      const time = /^[+-]?\d+-\d\d-\d\d/.test(textOf(date)) ? Date.parse(date as string) : NaN;
      if (Number.isNaN(time)) return undefined;
      // A calendar day is held as midnight UTC, and is the same day everywhere.
      if (kind === 'date' || (kind === undefined && time % DAY === 0))
        return new Date(round(time / DAY) * DAY).toLocaleDateString(locale, {
          dateStyle: 'long',
          timeZone: 'UTC',
        });
      // A server's zone need not be the reader's, so it is named.
      return new Date(time).toLocaleString(locale, { dateStyle: 'long', timeStyle: 'long' });
    },
    either(choices) {
      const distinct = [...new Set(choices)];
      const isUsable = distinct.length > 0 && distinct.length <= MOST_CHOICES && distinct.every(Boolean);
      return isUsable ? alternatives.format(distinct as string[]) : undefined;
    },
  };
}

function fill(phrase: string, part: string | undefined): string | undefined {
  return part && phrase.replace('#', () => part);
}

function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** What is no list counts as one item that cannot be written. */
function listed(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [undefined];
}

/** `PNG` for `image/png`. People do not know a longer subtype by its name. */
function fileFormat(mediaType: unknown): string | undefined {
  return /\/([a-z\d]{2,4})$/.exec(textOf(mediaType))?.[1]!.toUpperCase();
}

function schemeStart(scheme: unknown): string | undefined {
  return fill(/^(https?|ftp|wss?)$/.test(textOf(scheme)) ? '#://' : '#:', textOf(scheme));
}
