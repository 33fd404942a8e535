import { DefinitionError, type ParseResult, type Type } from 'entt-models';
import { typeOf, withoutNull } from './kinds';
import { readInput } from './text';

/** How one locale writes numbers. */
export class Numerals {
  private readonly decimal: string;
  private readonly group: string;
  /** From zero to nine. */
  private readonly digits: string[];

  constructor(readonly locale: string) {
    const format = formatFor(locale);
    const parts = format.formatToParts(1234567.5);
    const mark = (kind: string): string => parts.find(({ type }) => type === kind)?.value ?? ' ';
    this.decimal = mark('decimal');
    this.group = plain(mark('group'));
    this.digits = Array.from({ length: 10 }, (_, digit) => format.format(digit));
  }

  /** What a text input shows for a number or its text. It has no groups, which would move as the person types. */
  show(value: unknown): unknown {
    const text = String(value);
    return text.includes('.') && this.decimal !== '.' ? text.replace('.', this.decimal) : value;
  }

  read(type: Type, text: string): ParseResult<unknown> {
    const usual = this.respell(text);
    // A codec might make a number of any text, so `Number` says what is wrong in its place.
    const result = readInput(
      usual === undefined && withoutNull(type).parts ? typeOf(Number) : type,
      usual ?? '?',
    );
    if (result.ok || this.decimal === '.') return result;
    const issues = result.issues.map((issue) => ({
      ...issue,
      message: issue.message.replace(', with a point for a fraction', ''),
    }));
    return { ok: false, issues };
  }

  /** The text with a point and no groups. Undefined if a mark is out of place: to a German, `1.5` is neither 15 nor 1.5. */
  private respell(typed: string): string | undefined {
    const text = [...typed]
      .map((sign) => (this.digits.includes(sign) ? this.digits.indexOf(sign) : sign))
      .join('');
    const [whole = '', ...fraction] = plain(text).trim().split(this.decimal);
    // Where groups have spaces, people also type a point: for a fraction, or between groups. `1.250` could be either.
    if (
      this.group === ' ' &&
      this.decimal !== '.' &&
      !fraction.length &&
      /(^|\D)[1-9]\d{0,2}\.\d{3}(?!\d)/.test(whole)
    )
      return undefined;
    const spaces = fraction.length ? /(?<=\d)[ .](?=\d)/ : /(?<=\d) (?=\d)/;
    const [first = '', ...groups] = whole.split(this.group === ' ' ? spaces : this.group);
    const isGrouped =
      /(^|\D)[1-9]\d{0,2}$/.test(first) &&
      groups.every((group, index) => (index < groups.length - 1 ? /^\d{2,3}$/ : /^\d{3}(?!\d)/).test(group));
    if ((groups.length && !isGrouped) || fraction.length > 1 || /[.,]/.test(fraction[0] ?? ''))
      return undefined;
    return [first + groups.join(''), ...fraction].join('.');
  }
}

function formatFor(locale: string): Intl.NumberFormat {
  try {
    return new Intl.NumberFormat(locale);
  } catch {
    throw new DefinitionError(`The locale of a form is a tag such as "de-CH", and "${locale}" is none`);
  }
}

/** Wide digits, narrow spaces, and the signs that no keyboard has, as the usual ones. */
function plain(text: string): string {
  return text
    .normalize('NFKC')
    .replaceAll('’', "'")
    .replaceAll('−', '-')
    .replace(/\p{Cf}/gu, '');
}

const numeric = new WeakMap<Type, boolean>();

/** Whether a type reads amounts, as a codec for money does, and one for versions does not. Only trying it shows that. */
export function isNumeric(type: Type): boolean {
  if (!numeric.has(type)) numeric.set(type, readsAmounts(type));
  return numeric.get(type)!;
}

function readsAmounts(type: Type): boolean {
  const { values, '~kind': kind } = withoutNull(type);
  const one = values || /^(list|set|tuple)$/.test(kind) ? undefined : readInput(type, '1');
  if (!one?.ok) return false;
  if (!type.is('') && (typeof one.value === 'bigint' || 'toExponential' in Object(one.value))) return true;
  return readInput(type, '1.5').ok && !readInput(type, '1.2.3').ok;
}
