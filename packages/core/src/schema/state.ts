import type { Issue } from '../issues/issue';
import { hide, type Class, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { sharedSymbol, singleton } from '../shared/singleton';
import type { Type } from '../types/type';
import type { Field } from './field';

export type Cast = (type: Type, value: unknown) => unknown;

/** What an instance keeps beside its fields. Most never have any. */
export interface State {
  /** The instance itself, never a proxy. */
  readonly owner: Members;
  /** The values of the fields that have accessors. */
  readonly values: Members;
  /** The Vue proxy that the instance was last used through. */
  proxy: Members | undefined;
  /** Its place among watched objects. */
  node: unknown;
  /** Unknown keys that were kept. */
  extras: Map<string, unknown> | undefined;
  /** Converts what is assigned to a `cast` field. Loading lives on a higher row, and hands it down. */
  cast: Cast | undefined;
  isSetUp: boolean;
}

export const STATE = /* @__PURE__ */ sharedSymbol('state');

/** Why the last assignment to each field was refused. It lies outside `State` so that Vue tracks it. */
export const REJECTED = /* @__PURE__ */ sharedSymbol('rejected');

export type Rejected = ReadonlyMap<string, readonly Issue[]>;

/**
 * The library reads and writes fields by plain property access, so that Vue sees it do so.
 * These flags tell an accessor that the access in progress is the library's own.
 */
export const access = /* @__PURE__ */ singleton('access', {
  /** Skip `get` hooks. */
  isUnmasked: false,
  /** Skip the guards on assignment. */
  store: undefined as { readonly hooks: boolean; readonly events: boolean } | undefined,
  /** The class whose constructor a factory is running. */
  building: undefined as Class | undefined,
  /** A class that is known to need no setup. Generated code names the one it is about to build, to save a look-up. */
  plain: undefined as Class | undefined,
});

export function peekState(instance: object): State | undefined {
  return (instance as Members)[STATE] as State | undefined;
}

export function stateOf(instance: object): State {
  const owner = toRaw(instance) as Members;
  if (!Object.hasOwn(owner, STATE)) {
    const state: State = {
      owner,
      values: {},
      proxy: undefined,
      node: undefined,
      extras: undefined,
      cast: undefined,
      isSetUp: false,
    };
    if (!Object.isExtensible(owner)) throw new TypeError('A frozen or sealed instance cannot be tracked');
    // Vue leaves a sealed object unwrapped.
    hide(owner, STATE, Object.seal(state));
  }
  return owner[STATE] as State;
}

/** What a field holds, whatever its getter would show. */
export function storedValue(instance: object, field: Field): unknown {
  if (field.isShadowing && !Object.hasOwn(instance, field.name)) return undefined;
  if (!field.isMasked) return (instance as Members)[field.name];
  access.isUnmasked = true;
  try {
    return (instance as Members)[field.name];
  } finally {
    access.isUnmasked = false;
  }
}

/** What a field holds in an instance that is not filled yet, where a getter of the class may throw. */
export function initialValue(instance: object, field: Field): unknown {
  if (!field.hasOwnAccessors)
    return Object.hasOwn(instance, field.name) ? storedValue(instance, field) : undefined;
  try {
    return storedValue(instance, field);
  } catch {
    return undefined;
  }
}
