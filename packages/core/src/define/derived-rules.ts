import { construct } from '../construct/construct';
import { INVALID } from '../rules/foreign';
import { PASS, type Rule, then } from '../rules/rule';
import { asWritten, type Field, WRITTEN } from '../schema/field';
import type { FieldRecord } from '../schema/registry';
import { isObject, type Loose, type Members } from '../shared/objects';
import { peekValue } from '../state/storage';
import { guard } from '../validate/rules';
import { type Gap, missingFrom, observed, type OnRead, refuseRead } from './gaps';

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
          at === index && isObject(arg) ? observed(arg, missingFrom(arg, gap.lost), onRead) : arg,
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
