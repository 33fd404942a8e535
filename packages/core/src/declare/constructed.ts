import { areEqual, areEqualIn } from '../compare/equal';
import type { Editor } from '../edit/apply';
import { DRAFTER, type Draft } from '../edit/draft';
import { originalsOf } from '../edit/verdict';
import { localKeysOf, perform, valueIn, type Place, type Write } from '../edit/writes';
import { cloneValue, runConstructor, type Factory } from '../instance/construct';
import { misuse } from '../issues/errors';
import { UNKNOWN_KEY } from '../issues/issue';
import { refusalFor, type Report } from '../issues/report';
import { assemble } from '../load/mode';
import { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import { memberOf, type Field } from '../schema/field';
import type { EntityOptions } from '../schema/options';
import { schemaOfInstance, type Schema } from '../schema/schema';
import type { Slot } from '../schema/view';
import { chainOf, member, put, toRaw, type Class, type Members } from '../shared/objects';
import { extrasOf, keepExtra } from '../state/state';
import { isSame, peekValue } from '../state/storage';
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
  const copying = new Set<object>();
  /** The undecorated properties that an edit has shown to follow from the fields. */
  const workedOut = new Set<string>();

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

  /** What `construct` makes of copies of the values that an instance holds. Undefined if it refuses them. */
  const rebuild = (instance: object, report: Report, copies?: Map<object, object>): object | undefined => {
    const schema = schemaOfInstance(instance);
    const draft = runConstructor(schema);
    for (const field of stored)
      draft[field.name] = cloneValue(peekValue(instance, field), copies, undefined, field);
    const built = build(schema, draft, report);
    return built === draft ? undefined : built;
  };

  return {
    draft: class {
      constructor() {
        for (const { name } of hidden) put(this, name, undefined);
      }
    },
    build,
    assemble,
    amend(instance, writes, draft, report) {
      // The class's own code expects the types of its fields, and a lenient load keeps any value.
      const isMistyped = ({ type }: Field, value: unknown): boolean => value !== undefined && !type.is(value);
      if (stored.some((field) => isMistyped(field, peekValue(draft.root, field)))) return undefined;
      const built = build(schemaOfInstance(instance), draft.root, report);
      const all = built === draft.root ? undefined : amended(instance, writes, draft, built);
      for (const { place } of all ?? []) if (typeof place === 'string') workedOut.add(place);
      return all;
    },
    judge: (instance, report) => void rebuild(instance, report),
    refresh(instance) {
      const copies = new Map<object, object>();
      const built = workedOut.size && rebuild(instance, new Call(), copies);
      if (built) perform(takenFrom(built, [...workedOut], instance, copies), false);
    },
    reader: (plan, draftReader) => finishing(plan, draftReader(draftPlan(plan)), build),
    copy(schema, original, copyValue, isStandIn) {
      if (copying.has(original))
        misuse(`${schema.name} has construct, so it cannot be copied while it holds itself`);
      const draft = runConstructor(schema);
      copying.add(original);
      try {
        for (const field of stored) draft[field.name] = copyValue(peekValue(original, field), field);
      } finally {
        copying.delete(original);
      }
      // An edit may be about to mend what `construct` would refuse or change, so for that the values alone will do.
      const instance = withExtras(
        build(schema, draft, isStandIn ? new Call() : undefined),
        original,
        copyValue,
      );
      const changed = stored.find(
        (field) => !areEqualIn(field, peekValue(instance, field), draft[field.name]),
      );
      if (changed && isStandIn) return withExtras(draft, original, copyValue);
      return changed
        ? misuse(`${schema.name} cannot be copied, because construct changes ${changed.name} each time`)
        : instance;
    },
  };
}

/** The writes, with those that make an instance what `construct` has built of its draft. Undefined if it needs none. */
function amended(
  instance: object,
  writes: readonly Write[],
  { root, copies }: Draft,
  built: object,
): Write[] | undefined {
  const schema = schemaOfInstance(instance);
  const sentFor = (place: Place): Write | undefined =>
    writes.find((write) => write.place === place && isSame(write.target, instance));
  const changed: Place[] = schema.stored.filter((field) => {
    // It may have edited a collection that it was given, so a value that was sent is compared as it was sent.
    const sent = !field.hasOwnAccessors && sentFor(field);
    return !areEqual(peekValue(built, field), sent ? sent.value : peekValue(root, field), field);
  });

  // What the old values gave, and the new ones no longer give, is something that the constructor works out.
  const former = cloneValue(instance, undefined, DRAFTER);
  const isStale = (read: (holder: object) => unknown): boolean =>
    areEqual(read(former), read(instance)) &&
    !areEqual(read(former), read(built)) &&
    !areEqual(read(root), read(built));
  for (const key of localKeysOf(built, schema))
    if (typeof valueIn(built, key) !== 'function' && isStale((holder) => valueIn(holder, key)))
      changed.push(key);
  perform(
    changed.map((place) => ({ target: root, place, value: valueIn(built, place) })),
    false,
  );
  const lost = gettersOf(schema).find((name) => isStale((holder) => shownBy(holder, name)));
  if (lost)
    misuse(`${schema.name}.${lost} shows #private state that only construct can set: make a new instance`);

  const others = writes.filter((write) => !changed.some((place) => sentFor(place) === write));
  return changed.length ? [...others, ...takenFrom(built, changed, instance, copies)] : undefined;
}

/** The writes that give an instance what one that was built of `copies` has in some places. */
function takenFrom(
  built: object,
  places: readonly Place[],
  instance: object,
  copies: Draft['copies'],
): Write[] {
  const originals = originalsOf(copies).set(built, toRaw(instance));
  return places.map((place) => {
    const value = valueIn(built, place);
    originals.delete(value as object);
    return { target: instance, place, value: cloneValue(value, originals) };
  });
}

/** The getters of a class that are no stored fields, decorated or not. */
function gettersOf({ model, byName }: Schema): string[] {
  const names = chainOf(model.prototype as object).flatMap(Object.getOwnPropertyNames);
  return names.filter((name) => byName.get(name)?.computed ?? memberOf(model, name)?.get);
}

/** A getter may throw on a bad value, which a lenient load keeps. */
function shownBy(instance: object, name: string): unknown {
  try {
    return (instance as Members)[name];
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
  for (const field of stored)
    if (peekValue(draft, field) !== undefined) put(values, field.name, peekValue(draft, field));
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
