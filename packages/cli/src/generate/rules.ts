// The rules that stand for a schema's limits on text, numbers and collections.
import { camelCase } from './names';
import { valuesOf } from './atoms';
import type { Keywords, Kind, Note, Schema } from './schema';
import type { Rule, Scalar } from './shapes';

const NUMERIC = {
  minimum: 'min',
  maximum: 'max',
  exclusiveMinimum: 'greaterThan',
  exclusiveMaximum: 'lessThan',
  multipleOf: 'multipleOf',
};

const LIMITS: Partial<Record<Kind, Partial<Record<keyof Keywords, string>>>> = {
  string: { minLength: 'minLength', maxLength: 'maxLength' },
  number: NUMERIC,
  integer: NUMERIC,
  array: { minItems: 'minLength', maxItems: 'maxLength' },
  object: { minProperties: 'minLength', maxProperties: 'maxLength' },
};

const call = (name: string, ...args: unknown[]): Rule => ({ name, args });

/** The formats of text that have a rule of their own. `fromJsonSchema` checks the others. */
const FORMATS = new Map([
  ['date-time', call('isoDateTime')],
  ['date', call('isoDate')],
  ['email', call('email')],
  ['uuid', call('uuid')],
  ['ipv4', call('ip', { version: 4 })],
  ['ipv6', call('ip', { version: 6 })],
]);

const CONVERTED = new Map<string | undefined, Scalar['type']>([
  ['date-time', 'Date'],
  ['date', 'DateOnly'],
  ['byte', 'Bytes'],
]);

/** The type that holds text of a format. Text with any other limit stays text, as the limit is on its spelling. */
export function convertedType(atoms: readonly Schema[]): Scalar['type'] | undefined {
  const [format, ...others] = new Set(valuesOf(atoms, 'format'));
  const limits = (['pattern', 'minLength', 'maxLength'] as const).flatMap((key) =>
    valuesOf<typeof key>(atoms, key),
  );
  return others.length || limits.length ? undefined : CONVERTED.get(format);
}

/** What no rule can check goes to `notes`. */
export function rulesOf(atoms: readonly Schema[], kind: Kind, notes: Note[]): Rule[] {
  const rules = Object.entries(LIMITS[kind] ?? {}).flatMap(([keyword, name]) =>
    [...new Set(valuesOf(atoms, keyword as keyof Keywords))]
      .filter((limit) => name !== 'minLength' || limit !== 0)
      .map((limit) => call(name, limit)),
  );
  if (kind === 'array' && valuesOf(atoms, 'uniqueItems').includes(true)) rules.push(call('unique'));
  for (const format of new Set(valuesOf(atoms, 'format'))) {
    // An `Integer` is safe, and so has fewer than 64 bits.
    const applies = format.startsWith('int')
      ? kind === 'number' || (kind === 'integer' && format !== 'int64')
      : kind === 'string';
    if (applies) rules.push(FORMATS.get(format) ?? { name: camelCase(format), format });
  }
  for (const { at, keywords } of atoms) {
    const { pattern } = keywords;
    if (kind !== 'string' || pattern === undefined) continue;
    const expression = expressionOf(pattern);
    if (expression) rules.push(call('pattern', expression));
    else notes.push({ at, text: 'a pattern that JavaScript cannot read' });
  }
  return rules;
}

/**
 * A pattern has the `u` flag, which refuses needless escapes such as `\_`. Without the flag those are read, but so
 * are `\A` and `\p{Alpha}` of other languages, and wrongly.
 */
function expressionOf(pattern: string): RegExp | undefined {
  const isForeign = /\\[^\W\d_bBdDfnrsStuvwWx]|\[:\w+:\]/.test(pattern.replace(/\\\\/g, ''));
  for (const flags of isForeign ? ['u'] : ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      continue;
    }
  }
  return undefined;
}
