import { areEqual } from '../compare/equal';
import { cloneValue, factoryOf, runConstructor } from '../instance/construct';
import { misuse } from '../issues/errors';
import type { Report } from '../issues/report';
import { assemble } from '../load/mode';
import { Call } from '../plan/call';
import type { Field } from '../schema/field';
import { schemaFor, schemaOfInstance, type Schema } from '../schema/schema';
import { toRaw } from '../shared/objects';
import { isSame, peekValue, storedValue } from '../state/storage';
import type { Editor } from './apply';
import { DRAFTER, deepCopy, type Draft } from './draft';
import { effectsOf } from './revert';
import { originalsOf } from './verdict';
import { perform, valueIn, type Write } from './writes';

// Editing an instance that `construct` made. `@Entity()` hands this to the schema, so no other model bundles it.

export const editor: Editor = { amend, remake, judge: rebuild };

export function refuseCopy({ name }: Schema, field: Field): never {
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

function remake(effects: Write[], ...args: Parameters<typeof assemble>): unknown {
  const [model, values, , old, call] = args;
  if (!old) return assemble(...args);
  const { failures } = call;
  const schema = schemaFor(model);
  let made: unknown;
  for (const effect of effectsOf([old], () => (made = assemble(...args)))) effects.push(effect);
  const isLost = (field: Field): boolean =>
    areEqual(values[field.name], peekValue(old, field), field) &&
    !areEqual(values[field.name], peekValue(made as object, field), field);
  const [unstable] = call.failures > failures ? [] : unstableAmong(schema.stored.filter(isLost), old);
  return unstable ? refuseCopy(schema, unstable) : made;
}

function amend(
  instance: object,
  writes: readonly Write[],
  { root, copies }: Draft,
  report: Report,
): Write[] | undefined {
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
}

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
