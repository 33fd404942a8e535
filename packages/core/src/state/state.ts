import type { Issue } from '../issues/issue';
import { hide, isWritableProxy, toRaw, type Members } from '../shared/objects';
import { sharedSymbol } from '../shared/runtime';
import type { Type } from '../types/type';

/** Converts a value to a type as far as it can: wire data, unless it is said to be runtime values. */
export type Cast = (type: Type, value: unknown, source?: 'values') => unknown;

/** What an instance keeps beside its fields. Most never have any. */
export interface State {
  /** The instance itself, never a proxy. */
  readonly owner: Members;
  /** The values of the fields that have accessors. An absent one has no key. */
  readonly values: Members;
  /** The Vue proxy that the instance was last used through. */
  proxy: Members | undefined;
  /** Its place among watched objects. */
  node: Observer | undefined;
  /** Unknown keys that were kept. */
  extras: Map<string, unknown> | undefined;
  /** Converts what is assigned to a `cast` field. Loading lives on a higher row, and hands it down. */
  cast: Cast | undefined;
  isSetUp: boolean;
  /** Vue leaves an object with this flag unwrapped. */
  readonly __v_skip: true;
}

/** What an accessor tells the code that watches its instance. A program that never watches does not bundle that. */
export interface Observer {
  /** A field has taken a new value. */
  assigned(name: string, old: unknown, emits: boolean): void;
  /** Runs an assignment that goes through the user's code, which may assign other fields. */
  converting(name: string, assign: () => void): void;
  /** An unknown key is about to take a value. */
  keeping(key: string): void;
  /** Makes its links agree with the instance's contents. */
  rescan(): void;
  /** Vue has been found to hold the instance. */
  retrack(): void;
  /** A watcher is running. */
  readonly isDelivering: boolean;
  /** A field's value as a watcher that holds the raw instance must get it, for Vue to see its edits. */
  editable(name: string): unknown;
}

export const STATE = /* @__PURE__ */ sharedSymbol('state');

/** Why the last assignment to each field was refused. It lies outside `State` so that Vue tracks it. */
export const REJECTED = /* @__PURE__ */ sharedSymbol('rejected');

export type Rejected = ReadonlyMap<string, readonly Issue[]>;

export function peekState(instance: object): State | undefined {
  return (instance as Members)[STATE] as State | undefined;
}

/** A prototype with no members, so that a field may have any name. With null itself, an object is a slow dictionary. */
const NOTHING = /* @__PURE__ */ Object.create(null) as object;

export function newState(owner: Members): State {
  const values = Object.create(NOTHING) as Members;
  return {
    owner,
    values,
    proxy: undefined,
    node: undefined,
    extras: undefined,
    cast: undefined,
    isSetUp: false,
    __v_skip: true,
  };
}

export function assertTrackable(instance: object): void {
  if (!Object.isExtensible(instance)) throw new TypeError('A frozen or sealed instance cannot be tracked');
}

export function stateOf(instance: object): State {
  const owner = toRaw(instance) as Members;
  if (!Object.hasOwn(owner, STATE)) {
    assertTrackable(owner);
    hide(owner, STATE, newState(owner));
  }
  return owner[STATE] as State;
}

/** Marks an extra whose value lives in the property of its name. */
const EXPOSED = /* @__PURE__ */ sharedSymbol('exposed');

/** Keeps an unknown key, or with undefined drops it. It becomes a property too, unless that would hide a member. */
export function keepExtra(instance: object, key: string, value: unknown): void {
  if (value !== undefined && extraOf(instance, key) === value) return;
  const state = stateOf(instance);
  state.node?.keeping(key);
  const extras = (state.extras ??= new Map());
  // Vue would take an instance with one of its own flags for a proxy.
  const isExposed = extras.get(key) === EXPOSED || !(key in instance || key.startsWith('__v_'));
  if (value === undefined) extras.delete(key);
  else extras.set(key, isExposed ? EXPOSED : value);
  if (isExposed && value === undefined) delete (instance as Members)[key];
  else if (isExposed) (instance as Members)[key] = value;
  // Whatever has listed the kept keys through Vue's proxy has read the state, so Vue sees that stored once more.
  if (isWritableProxy(instance as Members) && hide(state.owner, STATE, undefined))
    (instance as Members)[STATE] = state;
}

export function extraOf(instance: object, key: string): unknown {
  const value = peekState(instance)?.extras?.get(key);
  return value === EXPOSED ? (instance as Members)[key] : value;
}

export function extrasOf(instance: object): [string, unknown][] {
  const extras = peekState(instance)?.extras;
  return extras ? [...extras.keys()].map((key) => [key, extraOf(instance, key)]) : [];
}
