import { misuse } from '../issues/errors';

// A rule may meet a value that it cannot judge, as `min` does a Date. Where the field allows values of several
// kinds, that is bad input. Where its type allows only that kind, no input could pass, and the declaration is wrong.

/** What rules need to know of a type. */
export interface DeclaredType {
  readonly '~kind': string;
  readonly parts?: readonly DeclaredType[];
  readonly values?: readonly unknown[];
  is(value: unknown): boolean;
}

/** The type without null, or undefined if its values may be of several kinds. */
export function oneKindOf(type: DeclaredType): DeclaredType | undefined {
  const { '~kind': kind, parts, values } = type;
  if (kind === 'nullable') return oneKindOf(parts![0]!);
  const isMixed = /union|unknown/.test(kind) || values?.some((value) => typeof value !== typeof values[0]);
  return isMixed ? undefined : type;
}

export function cannotJudge(place: string, what: string, value: unknown): never {
  const kind = (Object(value) as object).constructor;
  return misuse(
    `${place}: ${what} cannot judge ${typeof kind === 'function' ? kind.name : 'Object'} values. ` +
      'Use a rule for that type, each(rule) for the items of a list, or rule(code, test) with a test of your own',
  );
}
