import type { Problem } from '../issues/issue';
import { wrongType } from '../issues/problems';
import { builtInTag, isDate, isObject, isPlain, type Members } from '../shared/objects';
import { isModelInstance, isModelType } from '../types/model';
import { isScalar } from '../types/scalar';
import { partsOf } from '../types/spec';
import type { Type, Writer } from '../types/type';

/**
 * Writes an object that is not of its declared type, when only what is declared may go out. Nothing would filter
 * it, so it is refused, unless it stands for a value that the type allows, as an ObjectId does for text.
 */
export function writeMisfit(
  type: Type,
  value: Members,
  writer: Writer & { fail(problem: Problem): never },
  depth: number,
): unknown {
  // A database driver gives a calendar day as local midnight.
  const wallClock = isDate(value) && new Date(value.getTime() - value.getTimezoneOffset() * 60_000);
  if (wallClock && type.is(wallClock)) return writer.value(type, wallClock, depth);

  const parts = partsOf(type);
  // A model's fields go by property names, which `toJSON` need not use.
  const mayStandIn = !parts.some(isModelType) && !isModelInstance(value) && !isPending(value);
  if (mayStandIn && typeof value.toJSON === 'function') {
    const json: unknown = value.toJSON();
    if (isObject(json) ? type.is(json) : isReadable(parts, json))
      return isObject(json) ? writer.value(type, json, depth) : writer.untyped(json, depth);
  }
  // An adapter leaves advice in the place of a value that it cannot send.
  const advice = isPending(value) ? 'await the promise first' : (value['~advice'] as string | undefined);
  return writer.fail(wrongType(type.held ?? type.expected, advice));
}

/** Writing does not validate, but a type with a wire format of its own, such as a day, keeps to that format. */
function isReadable(parts: Type[], json: unknown): boolean {
  const scalars = parts.filter(isScalar);
  if (json == null || !scalars.some(({ fromJson }) => fromJson)) return true;
  return scalars.some(({ fromJson, is }) => is(json) || fromJson?.(json) !== undefined);
}

/** A promise, or a query that runs when it is awaited. Plain data may have a key named `then` beside others. */
export function isPending(value: Members): boolean {
  if (typeof value.then !== 'function') return false;
  return !isPlain(value) || Object.values(value).every((item) => typeof item === 'function');
}

/** Binary data, or an object such as a Date or a Decimal that knows its own JSON form. */
export function isOpaque(value: Members): boolean {
  return (
    typeof value.toJSON === 'function' ||
    ArrayBuffer.isView(value) ||
    /^(ArrayBuffer|Blob|File)$/.test(builtInTag(value))
  );
}
