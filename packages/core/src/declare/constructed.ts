import { childrenOf } from '../compare/contents';
import { areEqualIn } from '../compare/equal';
import type { Editor } from '../edit/apply';
import { editor, refuseCopy } from '../edit/constructed';
import { runConstructor, type Factory } from '../instance/construct';
import { misuse } from '../issues/errors';
import { UNKNOWN_KEY } from '../issues/issue';
import { refusalFor } from '../issues/report';
import { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import type { Field } from '../schema/field';
import type { EntityOptions } from '../schema/options';
import type { Schema } from '../schema/schema';
import type { Slot } from '../schema/view';
import { isObject, member, put, toRaw, type Class, type Members } from '../shared/objects';
import { extrasOf, keepExtra } from '../state/state';
import { isSame, peekValue } from '../state/storage';
import type { Read } from '../types/type';
import { applyLateRules, checkAgain } from '../validate/instance';

// A class with `construct` is loaded into a draft: an object with the class's prototype, on which no constructor
// has run. The instance is made of the draft's values once they are known to be good.

export function factoryFor(
  options: EntityOptions,
  stored: readonly Field[],
): (Factory & Editor & { draft: Class }) | undefined {
  const { construct: make, extensions } = options;
  if (!make) return undefined;
  const hooked = stored.find(({ convert }) => convert ?? extensions?.some((extension) => extension.set));
  if (hooked)
    misuse(`construct would run the set function of ${hooked.name} on every copy: convert with normalized()`);
  const hidden = stored.filter((field) => field.hasOwnAccessors || field.isShadowing);
  /** The draft of each instance that is being copied, and whether it has been met again inside itself. */
  const copying = new Map<object, { draft: object; isCyclic: boolean }>();

  const build: Factory['build'] = (schema, draft, report) => {
    const values = valuesOf(schema, draft);
    let instance: unknown;
    try {
      instance = make(values);
    } catch (error) {
      if (!report) throw error;
      report.refuse(refusalFor(error, values));
      return draft;
    }
    return assertBuilt(schema, instance, draft);
  };

  return {
    draft: class {
      constructor() {
        for (const { name } of hidden) put(this, name, undefined);
      }
    },
    build,
    reader: (plan, draftReader) => finishing(plan, draftReader(draftPlan(plan)), build),
    copy(schema, original, copyValue, standIns) {
      const outer = copying.get(original);
      if (outer && !standIns)
        misuse(`${schema.name} has construct, so it cannot be copied while it holds itself`);
      if (outer) return ((outer.isCyclic = true), outer.draft);
      const draft = runConstructor(schema);
      const own = { draft, isCyclic: false };
      copying.set(original, own);
      try {
        for (const field of stored) draft[field.name] = copyValue(peekValue(original, field), field);
      } finally {
        copying.delete(original);
      }
      const instance = own.isCyclic ? draft : build(schema, draft, standIns ? new Call() : undefined);
      const changed = stored.find(
        (field) => !areEqualIn(field, peekValue(instance, field), draft[field.name]),
      );
      if (changed && !standIns) refuseCopy(schema, changed);
      if (standIns && !changed) follow(original, instance, standIns);
      // An edit may be about to mend what `construct` would refuse or change, so for that the values alone will do.
      return withExtras(changed ? draft : instance, original, copyValue);
    },
    ...editor,
  };
}

/** `construct` may keep copies of what it is given. A write to a part of the original must then go to such a copy. */
function follow(original: unknown, copy: unknown, copies: Map<object, object>): void {
  if (
    !isObject(original) ||
    !isObject(copy) ||
    isSame(original, copy) ||
    copies.get(toRaw(original)) === copy
  )
    return;
  copies.set(toRaw(original), copy);
  const counterparts = new Map(childrenOf(copy));
  for (const [key, child] of childrenOf(original)) follow(child, counterparts.get(key), copies);
}

/** The rules on stored fields judge the draft. Those on getters and on the whole model need the instance. */
function draftPlan(plan: Plan): Plan {
  const lateSlots = plan.lateSlots.filter(({ field }) => !field.computed);
  return { ...plan, lateSlots, modelRules: [], hasLateRules: lateSlots.length > 0 };
}

function finishing(plan: Plan, readDraft: Read, build: Factory['build']): Read {
  return (input, call, depth) => {
    const { count: start, failures } = call;
    const draft = readDraft(input, call, depth) as object;
    if (draft === input) return draft;
    if (call.failures !== failures && !call.lenient && !plan.mode.settings.lenient) {
      // A draft is no instance, so the rules of the model that holds it must be excused as for a wrong type.
      const index = call.entries.findIndex((entry, at) => at >= start && entry.problem);
      if (index >= 0) call.entries[index] = { ...call.entries[index]!, byRule: false };
      return draft;
    }
    const instance = call.halted ? draft : build(plan.schema, draft, call);
    if (instance === draft) return draft;
    const isChanged = ({ field }: Slot): boolean =>
      !isSame(peekValue(instance, field), member(draft, field.name));
    const changed = call.failures === failures ? plan.steps.filter(isChanged) : [];
    for (const step of changed) checkAgain(step, peekValue(instance, step.field), call as Call, depth);
    const lateSlots = plan.lateSlots.filter(
      ({ field }) => field.computed || changed.some((step) => step.field === field),
    );
    if (plan.hasLateRules)
      applyLateRules({ ...plan, lateSlots }, instance, call as Call, start, input as object);
    if (Object.isExtensible(instance)) return withExtras(instance, draft, (value) => value);
    for (const [key] of extrasOf(draft)) call.refuse({ ...UNKNOWN_KEY, path: [key] });
    return instance;
  };
}

function withExtras(instance: object, source: object, copyValue: (value: unknown) => unknown): object {
  for (const [key, value] of extrasOf(source)) keepExtra(instance, key, copyValue(value));
  return instance;
}

function valuesOf({ name: model, fields, stored }: Schema, draft: object): Members {
  const values: Members = {};
  for (const field of stored) {
    const value = peekValue(draft, field);
    if (value !== undefined) put(values, field.name, value);
  }
  if (stored.length === fields.length) return values;
  // A getter is taken for a computed field, so a value that `construct` wants for one was never loaded.
  return new Proxy(values, {
    get: (target, key) =>
      fields.some(({ name, computed }) => computed && name === key)
        ? misuse(
            `${model}.${String(key)} is computed, so construct gets no value for it: give it readOnly: true`,
          )
        : target[key],
  });
}

function assertBuilt({ name, model, stored }: Schema, instance: unknown, draft: object): object {
  if (!(instance instanceof model))
    misuse(`construct must give an instance of ${name}; a subclass needs one of its own`);
  const lost = stored.find(
    (field) => peekValue(instance, field) === undefined && member(draft, field.name) !== undefined,
  );
  return lost
    ? misuse(`construct was given a value for ${name}.${lost.name}, and the instance does not have it`)
    : instance;
}
