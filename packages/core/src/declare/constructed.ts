import { areEqual, areEqualIn } from '../compare/equal';
import type { Editor } from '../edit/apply';
import { DRAFTER, deepCopy } from '../edit/draft';
import { effectsOf } from '../edit/revert';
import { originalsOf } from '../edit/verdict';
import { perform, valueIn, type Write } from '../edit/writes';
import { cloneValue, factoryOf, runConstructor, type Factory } from '../instance/construct';
import { misuse } from '../issues/errors';
import { UNKNOWN_KEY } from '../issues/issue';
import { refusalFor, type Report } from '../issues/report';
import { assemble } from '../load/mode';
import { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import type { Field } from '../schema/field';
import type { EntityOptions } from '../schema/options';
import { schemaFor, schemaOfInstance, type Schema } from '../schema/schema';
import type { Slot } from '../schema/view';
import { member, put, toRaw, type Class, type Members } from '../shared/objects';
import { extrasOf, keepExtra } from '../state/state';
import { isSame, peekValue, storedValue } from '../state/storage';
import type { Read } from '../types/type';
import { applyLateRules, checkAgain } from '../validate/instance';

// A class with `construct` is loaded into a draft: an object with the class's prototype, on which no constructor
// has run. The instance is made of the draft's values once they are known to be good.

export function factoryFor(
  options: EntityOptions,
  stored: readonly Field[],
): (Editor & { draft: Class }) | undefined {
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
    copy(schema, original, copyValue, isStandIn) {
      const outer = copying.get(original);
      if (outer && !isStandIn)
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
      const instance = own.isCyclic ? draft : build(schema, draft, isStandIn ? new Call() : undefined);
      const changed = stored.find(
        (field) => !areEqualIn(field, peekValue(instance, field), draft[field.name]),
      );
      if (changed && !isStandIn) refuseCopy(schema, changed);
      // An edit may be about to mend what `construct` would refuse or change, so for that the values alone will do.
      return withExtras(changed ? draft : instance, original, copyValue);
    },
    judge: (instance, report) => void rebuild(instance, report),
    amend,
    remake,
  };
}

function refuseCopy({ name }: Schema, field: Field): never {
  misuse(`${name} cannot be copied, because construct changes ${field.name} each time`);
}

/** What `construct` makes of copies of the values that an instance holds. Undefined if it refuses them. */
function rebuild(instance: object, report: Report = new Call()): object | undefined {
  const schema = schemaOfInstance(instance);
  const draft = runConstructor(schema);
  const copies = new Map<object, object>([[toRaw(instance), draft]]);
  for (const field of schema.stored)
    draft[field.name] = cloneValue(peekValue(instance, field), copies, DRAFTER, field);
  const built = factoryOf(schema)!.build(schema, draft, report);
  return built === draft ? undefined : built;
}

/** The fields whose held values `construct` would change even without an edit, as it would hash a hash. */
function unstableAmong(fields: readonly Field[], instance: object): Field[] {
  const again = fields.length && rebuild(instance);
  return fields.filter(
    (field) => again && !areEqual(peekValue(again, field), peekValue(instance, field), field),
  );
}

const remake: Editor['remake'] = (effects, model, values, mode, old, call, depth) => {
  if (!old) return assemble(model, values, mode, old, call, depth);
  const { failures } = call;
  const schema = schemaFor(model);
  let made: unknown;
  for (const effect of effectsOf([old], () => (made = assemble(model, values, mode, old, call, depth))))
    effects.push(effect);
  const isLost = (field: Field): boolean =>
    areEqual(values[field.name], peekValue(old, field), field) &&
    !areEqual(values[field.name], peekValue(made as object, field), field);
  const [unstable] = call.failures > failures ? [] : unstableAmong(schema.stored.filter(isLost), old);
  return unstable ? refuseCopy(schema, unstable) : made;
};

const amend: Editor['amend'] = (instance, writes, { root, copies }, report) => {
  const schema = schemaOfInstance(instance);
  const isMistyped = (field: Field): boolean => {
    const value = peekValue(root, field);
    return value !== undefined && !field.type.is(value);
  };
  // The class's own code expects the types of its fields, so it gets the old value for a bad one that is to be kept.
  const kept = schema.stored.filter(isMistyped);
  for (const field of kept) DRAFTER.fill(root, field, deepCopy(peekValue(instance, field)));
  const built = factoryOf(schema)!.build(schema, root, kept.some(isMistyped) ? new Call() : report);
  if (built === root) return undefined;

  const sentFor = (field: Field): Write | undefined =>
    writes.find(({ place, target }) => place === field && isSame(target, instance));
  // It may have edited a collection that it was given, so a value that was sent is compared as it was sent.
  const given = (field: Field): unknown => {
    const sent = !field.hasOwnAccessors && sentFor(field);
    return sent ? sent.value : peekValue(root, field);
  };
  const different = schema.stored.filter(
    (field) => !kept.includes(field) && !areEqual(peekValue(built, field), given(field), field),
  );
  const unedited = different.filter((field) => areEqual(given(field), peekValue(instance, field), field));
  const unstable = unstableAmong(unedited, instance);
  const changed = different.filter((field) => !unstable.includes(field));
  perform(
    changed.map((place) => ({ target: root, place, value: valueIn(built, place) })),
    false,
  );
  if (!unstable.length && !kept.length) assertNothingStale(instance, root, built);
  if (!changed.length) return undefined;

  const originals = originalsOf(copies).set(built, toRaw(instance));
  const amendments = changed.map((place): Write => {
    const value = valueIn(built, place);
    originals.delete(value as object);
    return { target: instance, place, value: cloneValue(value, originals) };
  });
  return [...writes.filter((write) => !changed.some((field) => sentFor(field) === write)), ...amendments];
};

/** Refuses an edit after which a computed field would go on showing what the constructor worked out from the old values. */
function assertNothingStale(instance: object, edited: object, built: object): void {
  const { name, fields } = schemaOfInstance(instance);
  const agree = (field: Field, a: object, b: object): boolean =>
    areEqual(shownBy(a, field), shownBy(b, field));
  const suspects = fields.filter((field) => field.computed && !agree(field, edited, built));
  const former = suspects.length && rebuild(instance);
  const stale =
    former && suspects.find((field) => agree(field, former, instance) && !agree(field, former, built));
  if (stale)
    misuse(
      `${name}.${stale.name} shows state that only construct can set: make a new instance, or work it out in the getter`,
    );
}

/** A getter may throw on a bad value, which a lenient load keeps. */
function shownBy(instance: object, field: Field): unknown {
  try {
    return storedValue(instance, field);
  } catch {
    return undefined;
  }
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
