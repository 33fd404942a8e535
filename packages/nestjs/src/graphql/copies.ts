import type { NestInterceptor } from '@nestjs/common';
import { schemaOf } from 'entt-models';
import { tap } from 'rxjs';
import { isOwnInstance } from '../bridge';
import { isObject, isPlain, type Members } from '../shared';
import { isStandIn } from './stand-ins';

// An interceptor such as class-transformer's makes plain copies of a resolver's models, hidden fields and all.

/** What a method gave, before any interceptor, by the `info` of its call. */
const results = new WeakMap<object, unknown>();

const originals = new WeakMap<object, object>();

/** For a resolver that has other interceptors. It comes after the one for its `@Returns`. */
export const RESULT_NOTER: NestInterceptor = {
  intercept: (context, next) =>
    next.handle().pipe(tap((result) => results.set(context.getArgByIndex(3) ?? {}, result))),
};

/** Finds the copies in what the interceptors of a call have made of its result. */
export function noteCopiesIn(result: unknown, info: object): void {
  if (results.has(info)) pair(results.get(info), result, new Set());
}

/** The result may be inside an envelope, under a key that the original lacks. */
function pair(original: unknown, result: unknown, seen: Set<object>): void {
  if (
    !isObject(original) ||
    original === result ||
    !(isPlain(result) || Array.isArray(result)) ||
    seen.has(result)
  )
    return;
  seen.add(result);
  const copy = result as Members;
  if (isStandIn(original) && sharesKey(copy, original)) {
    originals.set(copy, original);
    // The copy stands in from here on, so it needs what the stand-in inherits.
    Reflect.setPrototypeOf(copy, Object.getPrototypeOf(original) as object);
  } else if (isOwnInstance(original) && showsTooMuch(copy, original)) originals.set(copy, original);

  const items =
    original instanceof Set
      ? ([...original] as unknown as Members)
      : original instanceof Map
        ? (Object.fromEntries(original) as Members)
        : original;
  const shares = (key: string): boolean =>
    Object.hasOwn(items, key) && Array.isArray(items) === Array.isArray(copy);
  for (const key of Object.keys(copy)) pair(shares(key) ? items[key] : original, copy[key], seen);
}

function sharesKey(copy: Members, standIn: object): boolean {
  return Object.keys(standIn).some((key) => key in copy);
}

function showsTooMuch(copy: Members, instance: object): boolean {
  return schemaOf(instance).fields.some(
    ({ name, options: { serialize } }) => (serialize === false || Array.isArray(serialize)) && name in copy,
  );
}

/** The model that an object is a copy of, or else the object. */
export function originalOf(value: object): object {
  return originals.get(value) ?? value;
}

/** Plain data, with the models in the place of their copies, and what `unwrap` gives in that of stand-ins. */
export function withOriginals(
  value: unknown,
  unwrap: (standIn: object) => unknown,
  open = new Set<object>(),
): unknown {
  const original = isObject(value) ? originalOf(value) : value;
  if (isStandIn(original)) return unwrap(original);
  if (original !== value || !(isPlain(value) || Array.isArray(value)) || open.has(value)) return original;
  open.add(value);
  const given = Object.entries(value);
  const entries = given.map(([key, item]) => [key, withOriginals(item, unwrap, open)] as const);
  open.delete(value);
  if (entries.every(([, item], index) => Object.is(item, given[index]![1]))) return value;
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
