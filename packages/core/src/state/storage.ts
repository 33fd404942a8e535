import { misuse } from '../issues/errors';
import { refusalFor, type Report } from '../issues/report';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { type Class, isDate, isObject, type Members, put, toRaw } from '../shared/objects';
import { singleton } from '../shared/runtime';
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
  /** The instances whose edits Vue must not see, because they are about to be taken back. */
  unseen: undefined as { has(instance: object): boolean } | undefined,
  /** The class of the stand-in that is being made. */
  standIn: undefined as Class | undefined,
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
  report: Pick<Report, 'refuse'> | undefined,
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

/** The node that watches an object, by the object and by the proxy that stands for it. */
export const watched = /* @__PURE__ */ singleton('nodes', new WeakMap<object, object>());

/** Whether putting one value in place of the other changes nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || !isObject(a) || !isObject(b)) return a === b || Object.is(a, b);
  if (isDate(a)) return isDate(b) && Object.is(a.getTime(), b.getTime());
  const [left, right] = [toRaw(a), toRaw(b)];
  return (watched.get(left) ?? left) === (watched.get(right) ?? right);
}

/** Makes a field absent, as it is before its first value. */
export function unset(instance: object, field: Field, mode: StoreMode): void {
  const { name } = field;
  if (!Object.getOwnPropertyDescriptor(instance, name)?.set) return void delete (instance as Members)[name];
  store(instance, field, undefined, mode);
  delete peekState(instance)?.values[name];
  Reflect.defineProperty(instance, name, { enumerable: false });
}

// A value that an instance holds has been through its setter. Running that again could convert it twice, or refuse it.

/** How a copy is given the values that its original holds. */
export interface Filler {
  readonly makesStandIns?: true;
  /** Gives false if a setter refuses the value, which it may take once other fields are filled. */
  fill(instance: object, field: Field, value: unknown, mode?: StoreMode): boolean;
  giveUp(instance: object, field: Field, value: unknown): void;
}

/** Stores a value, unless the field has it. Gives false if a setter refuses it. */
export function offer(instance: object, field: Field, value: unknown, mode = COPY): boolean {
  const isThere = isSame(peekValue(instance, field), value) && (field.hasOwnAccessors || value === undefined);
  return isThere || storeInput(instance, field, value, mode, undefined);
}

/** It refuses a setter that converts a simple value. */
export const COPIER: Filler = {
  fill(instance, field, value, mode) {
    if (!offer(instance, field, value, mode)) return false;
    const isKept = !field.hasOwnAccessors || isObject(value) || isSame(peekValue(instance, field), value);
    return isKept || cannotFill(instance, field);
  },
  giveUp: cannotFill,
};

/** Setters may check each other, as the ends of a range do. So one that refuses is tried again after the others. */
export function inAnyOrder<T>(items: readonly T[], attempt: (item: T) => boolean): readonly T[] {
  const refused = items.filter((item) => !attempt(item));
  return refused.length && refused.length < items.length ? inAnyOrder(refused, attempt) : refused;
}

/** Copies the undecorated properties that a field's getter reads, which mostly leaves its setter nothing to do. */
export function copyBacking(
  original: Members,
  copy: object,
  { name, hasOwnAccessors }: Field,
  copyValue: (value: unknown) => unknown,
): void {
  if (!hasOwnAccessors) return;
  const { byName } = schemaOfInstance(original);
  const keys = new Set<string | symbol>();
  const spy = new Proxy(original, { get: (...read) => (keys.add(read[1]), Reflect.get(...read)) });
  try {
    Reflect.get(Object.getPrototypeOf(original) as object, name, spy);
  } catch {
    // #private state cannot be reached through a proxy.
  }
  for (const key of keys) {
    if (typeof key !== 'string' || byName.has(key) || !Object.hasOwn(original, key)) continue;
    if (typeof original[key] !== 'function') put(copy, key, copyValue(original[key]));
  }
}

export function cannotFill(instance: object, { name }: Field): never {
  misuse(
    `${schemaOfInstance(instance).name}.${name} cannot be copied or restored, because it has no setter, or one that changes ` +
      'or refuses what its getter gives. Make it a field with the set option',
  );
}

/** Whether storing a value in a field may write to other fields. */
export function reachesOthers({ hasOwnAccessors, hooksSeeInstance }: Field): boolean {
  return hasOwnAccessors || hooksSeeInstance;
}
