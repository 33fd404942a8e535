import { misuse } from '../issues/errors';
import { isKind, type Type } from '../types/type';

// A rule may meet a value that it cannot judge, as `min` does a Date. Where the field allows values of several
// kinds, that is bad input. Where its type allows only that kind, no input could pass, and the declaration is wrong.

/** The type without null, or undefined if its values may be of several kinds. */
export function oneKindOf(type: Type): Type | undefined {
  const { '~kind': kind, parts, values } = type;
  if (kind === 'nullable') return oneKindOf(parts![0]!);
  const isMixed =
    isKind(type, 'union', 'unknown') || values?.some((value) => typeof value !== typeof values[0]);
  return isMixed ? undefined : type;
}

export function cannotJudge(place: string, what: string, value: unknown): never {
  const kind = (Object(value) as object).constructor;
  return misuse(
    `${place}: ${what} cannot judge ${typeof kind === 'function' ? kind.name : 'Object'} values. ` +
      'Use a rule for that type, each(rule) for the items of a list, or rule(code, test) with a test of your own',
  );
}
