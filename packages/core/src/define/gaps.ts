import { construct } from '../instance/construct';
import { misuse } from '../issues/errors';
import { INVALID } from '../rules/providers';
import { PASS, type Rule, then } from '../rules/rule';
import { asWritten, type Field, WRITTEN } from '../schema/field';
import type { FieldRecord } from '../schema/registry';
import { type Schema, schemaFor } from '../schema/schema';
import { classOf, type Loose, type Members, toRaw } from '../shared/objects';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { guard } from '../validate/instance';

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
type OnRead = (name: string) => unknown;

function refuseRead(place: string, name: string, { source }: Gap): never {
  return misuse(
    `${place} reads ${source.name}.${name}, which was left out: keep "${name}", or leave out what reads it`,
  );
}

/** A subclass of the derived model may declare a field again, and a caller may assign one. */
function missingFrom(instance: object, names: readonly string[]): string[] {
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
function observed(instance: object, missing: readonly string[], onRead: OnRead, onList?: () => void): object {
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

/** The options that may be functions, and which of their arguments is the instance. */
const HOOKS = {
  get: 1,
  set: 1,
  serialize: 1,
  deserialize: 1,
  fromMap: 1,
  toMap: 1,
  default: 0,
  empty: 0,
  fake: 0,
};

/** A field's options, with each function of the instance refusing to read what was left out. */
export function guardHooks(options: FieldRecord, place: string, gap: Gap): FieldRecord {
  const guarded: Loose = { ...options };
  for (const [key, index] of Object.entries(HOOKS)) {
    const hook: unknown = guarded[key];
    if (typeof hook !== 'function' || !gap.lost.length) continue;
    const onRead: OnRead = (name) => refuseRead(`The ${key} function of ${place}`, name, gap);
    const guard = (...args: unknown[]): unknown =>
      hook(
        ...args.map((arg, at) =>
          at === index && isModelInstance(arg) ? observed(arg, missingFrom(arg, gap.lost), onRead) : arg,
        ),
      );
    guarded[key] = Object.assign(guard, { [WRITTEN]: asWritten(hook) });
  }
  return guarded as FieldRecord;
}

/** A rule on a field. It sees the default of a field that was left out, as it would in the source if none were sent. */
export function fieldRule(rule: Rule, place: string, gap: Gap): Rule {
  if (gap.isPartial) return forPartial(rule, gap);
  if (rule.test || !gap.lost.length) return rule;
  const onRead: OnRead = (name) => {
    const field = gap.source.byName.get(name);
    const initial = field && !field.computed ? peekValue(construct(gap.source, undefined), field) : undefined;
    return initial === undefined ? refuseRead(`A rule of ${place}`, name, gap) : initial;
  };
  return {
    ...rule,
    forType: undefined,
    run(value, scope) {
      // A rule with no `test` runs once the instance is loaded.
      const instance = scope.instance as object;
      return rule.run(value, {
        ...scope,
        instance: observed(instance, missingFrom(instance, gap.lost), onRead),
      });
    },
  };
}

function forPartial(rule: Rule, { source, admitsNull }: Gap): Rule {
  const { test } = rule;
  const isSkipped = (value: unknown): boolean => value === undefined || (admitsNull && value === null);
  return {
    ...rule,
    forType: undefined,
    // A rule such as `present()` would otherwise make the field required again.
    test: test && ((value) => isSkipped(value) || test(value)),
    run(value, scope) {
      if (isSkipped(value)) return PASS;
      try {
        return rule.run(value, scope);
      } catch (error) {
        // The rule may count on a field that the source requires, and that this input lacks.
        const instance = scope.instance as Members | undefined;
        const isIncomplete = source.stored.some((field) => !field.optional && isAbsent(field, instance));
        if (!(error instanceof TypeError && isIncomplete)) throw error;
        return [{ ...INVALID, message: 'cannot be checked without the fields that it depends on' }];
      }
    },
  };
}

/** A null that the source would refuse is as good as no value. */
function isAbsent({ name, nullable }: Field, instance: Members | undefined): boolean {
  const value = instance?.[name];
  return value === undefined || (value === null && !nullable);
}

/** The rules on the whole source, each of which has no say once it needs a field that is not there. */
export function wholeModelRules(rules: readonly Rule[], gap: Gap): Rule[] {
  const { omitted, isPartial } = gap;
  const kept = rules.filter(({ fields }) => !fields?.some((name) => omitted.includes(name)));
  return kept.map((rule) => (rule.fields && !isPartial ? rule : unlessIncomplete(rule, gap)));
}

function unlessIncomplete(rule: Rule, { source, omitted, isPartial }: Gap): Rule {
  return {
    ...rule,
    forType: undefined,
    test: undefined,
    describeModel: undefined,
    run(value: Members, scope) {
      const absent = isPartial
        ? source.stored.filter((field) => isAbsent(field, value)).map(({ name }) => name)
        : [];
      if (rule.fields?.some((name) => absent.includes(name))) return PASS;
      const missing = [...missingFrom(value, omitted), ...absent];
      let isIncomplete = false;
      const onRead = (): undefined => void (isIncomplete = true);
      const instance = observed(value, missing, onRead, onRead);
      const outcome = guard(
        () => rule.run(instance, { ...scope, instance }),
        () => isIncomplete,
      );
      return then(outcome, (problems) => (isIncomplete ? PASS : problems));
    },
  };
}
