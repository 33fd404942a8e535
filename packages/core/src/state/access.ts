import { refusalFor } from '../issues/refusal';
import type { Report } from '../issues/report';
import type { Field } from '../schema/field';
import type { Class, Members } from '../shared/objects';
import { singleton } from '../shared/singleton';
import { peekState } from './state';

/** How the library stores a value: with or without `set` functions and events, and always past the guards. */
export interface StoreMode {
  readonly hooks: boolean;
  readonly events: boolean;
}

export const INITIAL: StoreMode = { hooks: true, events: false };
export const COPY: StoreMode = { hooks: false, events: false };
export const EDIT: StoreMode = { hooks: true, events: true };
export const RESTORE: StoreMode = { hooks: false, events: true };

/**
 * The library reads and writes fields by plain property access, so that Vue and other proxies see it do so.
 * An accessor takes no other argument, so this is how it learns that the access in progress is the library's own.
 */
export const access = /* @__PURE__ */ singleton('access', {
  /** Skip `get` functions. */
  isUnmasked: false,
  /** Skip the guards on assignment. */
  store: undefined as StoreMode | undefined,
  /** The class whose constructor a factory is running. */
  building: undefined as Class | undefined,
  /** The class that generated code is about to build, and sets up by itself. It spares its constructor a look-up. */
  plain: undefined as Class | undefined,
});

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

/** `storedValue`, for an instance that may not be filled yet. A getter of the class may throw on one. */
export function peekValue(instance: object, field: Field): unknown {
  try {
    // Reading comes first, so that Vue tracks a field that is not there yet.
    const value = storedValue(instance, field);
    return value === undefined || field.hasOwnAccessors || Object.hasOwn(instance, field.name)
      ? value
      : undefined;
  } catch (error) {
    if (field.hasOwnAccessors) return undefined;
    throw error;
  }
}

export function store(instance: object, field: Field, value: unknown, mode: StoreMode): void {
  // Only an accessor takes the mode back down. Left up, it would apply to what a Vue effect assigns.
  access.store = field.isLive || peekState(instance)?.node ? mode : undefined;
  try {
    (instance as Members)[field.name] = value;
  } finally {
    access.store = undefined;
  }
}

/** Stores input. If the class's own code throws on it, reports that and gives false. */
export function storeInput(
  instance: object,
  field: Field,
  value: unknown,
  mode: StoreMode,
  report: Report | undefined,
): boolean {
  try {
    store(instance, field, value, mode);
    // A getter may be the first to find that it cannot use the value.
    if (field.hasOwnAccessors && value !== undefined) storedValue(instance, field);
    return true;
  } catch (error) {
    if (!field.isConverting) throw error;
    report?.refuse(refusalFor(error, value));
    return false;
  }
}

/** Whether `instance[name]` is all that `storedValue` comes to. */
export function isReadPlainly({ isMasked, isShadowing }: Field): boolean {
  return !isMasked && !isShadowing;
}
