import { contentsOf } from '../compare/contents';
import { areEqual } from '../compare/equal';
import type { Editor, Policy } from '../edit/apply';
import { deepCopy } from '../edit/draft';
import { keeping, perform, type Write } from '../edit/writes';
import { construct } from '../instance/construct';
import { READ_ONLY, UNKNOWN_KEY } from '../issues/issue';
import type { Location } from '../issues/report';
import { runsSetFunctions } from '../load/instance';
import { castAssigned } from '../load/mode';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { memberOf, type Field } from '../schema/field';
import { schemaFor, schemaOfInstance, type Schema } from '../schema/schema';
import { viewOf } from '../schema/view';
import { chainOf, classOf, entriesOf, member, put, type Members } from '../shared/objects';
import { extraOf } from '../state/state';
import { peekValue } from '../state/storage';
import { Changes, EntryChanges, collectionOf } from './changes';

/** Stands for the new value in a patch that has failed. It differs from every old one. */
const UNRESOLVED = /* @__PURE__ */ Symbol();

const ROOT: Location = { path: [], wirePath: [] };

/** How changes are held against the instance that they are for. */
interface Resolving {
  readonly mode: Mode;
  readonly call: Call;
  readonly isLocked: NonNullable<Policy['isLocked']>;
  /** What `construct` has done to the parts that a new instance takes over from an old one. */
  readonly effects: Write[];
}

/** The writes that changes come to. There are none for an input that could not be read as changes. */
export function resolve(instance: object, changes: unknown, how: Omit<Resolving, 'effects'>): Write[] {
  const { mode, call, isLocked } = how;
  const effects: Write[] = [];
  const read = (): Write[] =>
    changes instanceof Changes ? writesFor(instance, changes, { mode, call, isLocked, effects }) : [];
  const writes = (call.walk(read, changes) ?? []) as Write[];
  return effects.length ? [...effects, ...writes] : writes;
}

/**
 * The writes for one instance, after reporting those to fields that are locked. Changes to a record, a Map, an
 * absent model or one that `construct` made cannot be made in place, so each is a write of the whole new value.
 */
function writesFor(target: object, changes: Changes, resolving: Resolving, at: Location = ROOT): Write[] {
  const { call, mode, isLocked } = resolving;
  const schema = schemaOfInstance(target);
  const conversion = runsSetFunctions(schema, mode) ? 'hooks' : 'setter';
  const writes: Write[] = [];
  for (const [name, change] of changes.values) {
    const field = schema.byName.get(name);
    if (!field || field.computed) continue;
    const mark = call.count;
    const current = peekValue(target, field);
    const inside = change instanceof Changes ? within(schema, name, resolving) : resolving;
    const isShut = isOutOfReach(schema, field, changes, mode);
    if (change instanceof Changes && !isShut && isEditable(current, change)) {
      writes.push(...writesFor(current as object, change, inside, call.pin()));
    } else {
      const value = wholeValue(current, change, inside);
      const needs = changes.converted?.has(name) ? undefined : conversion;
      const isClosed =
        isShut || isLocked(field.options, current) || (schema.hasConstruct && Object.isFrozen(target));
      if (!isClosed) writes.push({ target, place: field, value, needs, at });
      else if (!areEqual(current, value, field)) call.refuse(READ_ONLY);
    }
    call.locate(mark, field);
  }
  const kept = keptBy(schema, target, changes);
  if (Object.isExtensible(target)) writes.push(...keeping(target, kept, at));
  else for (const [key] of kept) call.refuse({ ...UNKNOWN_KEY, path: [key] });
  return writes;
}

/**
 * Whether `parsePatch` took a value from its input that a patch of that input would leave out, as it read for a parent
 * class or in another context. That is refused and not dropped, since the program may have set the same value itself.
 */
function isOutOfReach({ model }: Schema, field: Field, { view, sent }: Changes, { settings }: Mode): boolean {
  if (!view || !sent?.has(field.name)) return false;
  // The input of an unrelated class is that class's to decide.
  const own = chainOf(model).includes(view.schema.model)
    ? viewOf(model, view.form, settings.context ?? view.context)
    : viewOf(model, 'own', settings.context);
  return !own.stored.some((slot) => slot.field === field);
}

/** The keys to keep. In a patch, null removes one that is there. */
function keptBy(
  schema: Schema,
  target: object | undefined,
  { extras, removesNull }: Changes,
): [string, unknown][] {
  return extras
    .filter(([key]) => !schema.takenKeys.has(key))
    .map(([key, value]) => [
      key,
      value === null && removesNull && target && extraOf(target, key) != null ? undefined : value,
    ]);
}

function isEditable(current: unknown, changes: Changes): boolean {
  return (
    !(changes instanceof EntryChanges) &&
    current instanceof changes.model &&
    !schemaFor(classOf(current)).hasConstruct
  );
}

/** A new value with the changes, which leaves the current one as it is. */
function wholeValue(current: unknown, change: unknown, resolving: Resolving): unknown {
  const { call } = resolving;
  if (!(change instanceof Changes)) return change;
  // The patch has failed, and the class's own code must not meet a value of the wrong type.
  if (!call.lenient && call.hasTypeFailure(0)) return UNRESOLVED;
  if (change instanceof EntryChanges) return withEntries(current, change, resolving);
  const old = current instanceof change.model ? current : undefined;
  const schema = schemaFor(old ? classOf(old) : change.model);
  if (schema.hasConstruct) return rebuilt(schema, old, change, resolving);
  if (!old && change.made) return change.made;
  const instance = old ? deepCopy(old) : construct(schema, castAssigned);
  perform(
    writesFor(instance, change, old ? resolving : { ...resolving, isLocked: () => false }),
    false,
    call,
  );
  if (!old) change.made = instance;
  return instance;
}

function withEntries(current: unknown, { model, values }: EntryChanges, resolving: Resolving): object {
  const { call } = resolving;
  const entries = new Map(((!Array.isArray(current) && entriesOf(current)) || []) as [string, unknown][]);
  for (const [key, item] of values) {
    const mark = call.count;
    if (item === null) entries.delete(key);
    else entries.set(key, wholeValue(entries.get(key), item, resolving));
    call.locate(mark, key);
  }
  return collectionOf(model, entries);
}

/** What `construct` makes of the old values and the changes. */
function rebuilt(schema: Schema, old: object | undefined, changes: Changes, resolving: Resolving): unknown {
  const { call, mode, isLocked } = resolving;
  const values: Members = Object.fromEntries([...contentsOf(old), ...keptBy(schema, old, changes)]);
  for (const [name, change] of changes.values) {
    const field = schema.byName.get(name);
    if (!field || field.computed) continue;
    const mark = call.count;
    const held = member(values, name);
    const value = wholeValue(held, change, within(schema, name, resolving));
    // On a getter alone, `readOnly` says no more than that the field is stored.
    const isClosed = old && isLocked(field.options, held) && !isGetterAlone(schema, name);
    if ((isClosed || isOutOfReach(schema, field, changes, mode)) && !areEqual(held, value, field))
      call.refuse(READ_ONLY);
    put(values, name, value);
    call.locate(mark, field);
  }
  const checking = call.lenient ? mode : mode.strict;
  return (schema.factory as Editor).remake(resolving.effects, schema.model, values, checking, old, call, 0);
}

function isGetterAlone({ model }: Schema, name: string): boolean {
  const member = memberOf(model, name);
  return !!member?.get && !member.set;
}

/** A context may send a field's value into another. */
function within({ model }: Schema, name: string, resolving: Resolving): Resolving {
  const step = planFor(resolving.mode, model).steps.find(({ field }) => field.name === name);
  return step?.nested ? { ...resolving, mode: step.mode } : resolving;
}
