import { misuse } from '../issues/errors';
import type { Schema } from '../schema/resolve';
import { schemaFor } from '../schema/schema';
import { classOf, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';

// Code that was written for a model may read a field that a derived model lacks. It would get undefined, and go on
// to a wrong result, so such a read is noticed as it happens.

/** What a derived model lacks. */
export interface Gap {
  readonly source: Schema;
  readonly isPartial: boolean;
  /** Every field may be null too. */
  readonly admitsNull: boolean;
  /** The members that were left out. */
  readonly omitted: readonly string[];
  /** Those of them that a valid instance of the source always has. */
  readonly lost: readonly string[];
}

/** Gives what a read of a missing member yields, or throws. */
export type OnRead = (name: string) => unknown;

export function refuseRead(place: string, name: string, { source }: Gap): never {
  return misuse(
    `${place} reads ${source.name}.${name}, which was left out: keep "${name}", or leave out what reads it`,
  );
}

/** A subclass of the derived model may declare a field again, and a caller may assign one. */
export function missingFrom(instance: object, names: readonly string[]): string[] {
  const { byName } = schemaFor(classOf(instance));
  return names.filter((name) => !(name in instance) && !byName.has(name));
}

/** Hears reads while a getter or method runs. Handing it a proxy as `this` would cut it off from #private fields. */
function hearingReads<T>(instance: object, missing: readonly string[], onRead: OnRead, run: () => T): T {
  const raw = toRaw(instance);
  const holder = (Object.isExtensible(raw) ? raw : Object.getPrototypeOf(raw)) as Members;
  const names = missing.filter((name) => !(name in raw));
  for (const name of names)
    Object.defineProperty(holder, name, { configurable: true, get: () => onRead(name) });
  try {
    return run();
  } finally {
    for (const name of names) delete holder[name];
  }
}

export function guardGetter(
  get: () => unknown,
  place: string,
  names: readonly string[],
  gap: Gap,
): () => unknown {
  const onRead: OnRead = (name) => refuseRead(place, name, gap);
  return function (this: object) {
    return hearingReads(this, missingFrom(this, names), onRead, () => get.call(this));
  };
}

/**
 * The instance as a rule or a hook sees it. Unlike `hearingReads`, it also hears reads after an `await`.
 * `onList` is told when the keys are listed, which shows the instance to be incomplete just as a read does.
 */
export function observed(
  instance: object,
  missing: readonly string[],
  onRead: OnRead,
  onList?: () => void,
): object {
  if (!missing.length) return instance;
  const hearing = (run: () => unknown): unknown => hearingReads(instance, missing, onRead, run);
  return new Proxy(instance as Members, {
    get(target, key): unknown {
      if (missing.includes(key as string)) return onRead(key as string);
      if (Object.hasOwn(target, key) || key === 'constructor') return target[key];
      const value = hearing(() => target[key]);
      return typeof value === 'function'
        ? (...args: unknown[]) => hearing(() => value.apply(target, args))
        : value;
    },
    set: (target, key, value) => Reflect.set(target, key, value),
    has(target, key) {
      if (missing.includes(key as string)) onList?.();
      return key in target;
    },
    ownKeys(target) {
      onList?.();
      return Reflect.ownKeys(target);
    },
  });
}
