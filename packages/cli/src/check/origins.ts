import type { Rule, Type } from '../../../core/src/server';

// A rule or a type keeps its arguments in a closure, as more would grow every browser bundle. So the user's
// module is given a copy of the library's exports that notes each call.

/** The call that made a rule or a type. */
export interface Origin {
  readonly name: string;
  readonly args: readonly unknown[];
}

type Callable = (...args: unknown[]) => unknown;

/** On the rule itself, because a derived model copies its source's rules with a spread. */
const ORIGIN = Symbol('origin');

/** Apart from the type, because a wrapper copies the members of what it wraps. */
const origins = new WeakMap<object, Origin>();
const names = new WeakMap<object, string>();

/** These types show all that they are made of. */
const TRANSPARENT = /^(nullable|unionOf|tupleOf|setOf)$/;

export function noting<T extends object>(library: T): T {
  const entries = Object.entries(library).map(([name, value]) => {
    if (typeof value !== 'function' || !/^[a-z]/.test(name) || TRANSPARENT.test(name)) return [name, value];
    const noted = (...args: unknown[]): unknown => note((value as Callable)(...args), { name, args });
    names.set(noted, name);
    return [name, noted];
  });
  return Object.fromEntries(entries) as T;
}

function note(made: unknown, origin: Origin): unknown {
  const {
    '~rule': isRule,
    forType,
    '~kind': kind,
    parts,
    thunk,
  } = Object(made) as Rule & Type & { thunk: Callable };
  if (isRule) {
    const noted: Rule['forType'] = forType && ((type, place) => note(forType(type, place), origin) as Rule);
    return { ...(made as Rule), forType: noted, [ORIGIN]: origin };
  }
  if (kind === 'lazy') Object.assign(made as Type, { thunk: () => note(thunk(), origin) });
  else if (kind === 'nullable') note(parts![0], origin);
  else if (kind && !origins.has(made as Type)) origins.set(made as Type, origin);
  return made;
}

export function originOf(made: object): Origin | undefined {
  return origins.get(made) ?? (made as { [ORIGIN]?: Origin })[ORIGIN];
}

/** The name of one of the library's own functions, such as `trim`. */
export function exportName(code: object): string | undefined {
  return names.get(code);
}
