import { safeParse, type Type } from 'entt-models';
import { bsonTypeOf, call, digitsOf } from '../peers/orms';
import { isObject, type Members } from '../shared';

/** Takes the place of a value that must not go out. It is an error only if its field is written. */
export class Unsendable {
  /** Keeps it from being read as a row. */
  readonly [Symbol.toStringTag] = 'Unsendable';
  /** The writer adds this to its error, which has the path. */
  readonly '~advice': string;

  constructor(advice: string) {
    this['~advice'] = advice;
  }
}

/**
 * A column's value for a field of one value, whose type it does not have. What a driver gives as text or as a value
 * object is converted if nothing is lost. `isStrict` is for entities: a plain row's primitives go out as they are.
 */
export function fitColumn(type: Type, value: unknown, isStrict: boolean): unknown {
  const digits = isObject(value) ? digitsOf(value) : typeof value === 'bigint' ? String(value) : undefined;
  if (digits === undefined && isObject(value)) return fitObject(type, value, isStrict);
  if (digits === undefined && !isStrict) return value;
  const given = digits ?? value;
  const number = typeof given === 'string' ? exactNumber(given) : undefined;
  for (const candidate of number === undefined ? [given] : [given, number]) {
    const result = safeParse(type, candidate);
    // Text that is already right stays as it was stored, even if the type would trim it.
    if (result.ok) return type.is(candidate) ? candidate : result.value;
  }
  const isTooLong =
    number === undefined && typeof given === 'string' && type.is(0) && /^-?[\d.]+$/.test(given);
  return new Unsendable(
    isTooLong ? 'a number would lose digits: declare the field as String' : misfit(value),
  );
}

/** The writer knows what to do with a driver's `Date`, and with an object that stands for text. */
function fitObject(type: Type, value: Members, isStrict: boolean): unknown {
  const isId = bsonTypeOf(value) === 'ObjectId';
  if (!isId && !(isStrict && value instanceof Date)) return value;
  const isText = typeof value.toJSON === 'function' && safeParse(type, call(value, 'toJSON')).ok;
  const isDay = value instanceof Date && type.is(new Date(0));
  return isText || isDay ? value : new Unsendable(misfit(value));
}

export function misfit(value: unknown): string {
  const kind = isObject(value) ? (bsonTypeOf(value) ?? value.constructor.name) : typeof value;
  return `the row has a value of type ${kind}: declare the field to match, or convert it`;
}

/** The number that prints as the same digits. */
function exactNumber(text: string): number | undefined {
  if (!/^-?\d+(\.\d+)?$/.test(text)) return undefined;
  const number = Number(text);
  const significant = (digits: string): string => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');
  return significant(String(number)) === significant(text) && Math.abs(number) <= Number.MAX_SAFE_INTEGER
    ? number
    : undefined;
}
