import { contentsOf } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { writeSlot } from '../dump/instance';
import { dumping } from '../dump/serialize';
import { POLICIES, editorOf } from '../edit/apply';
import { keeping, perform, type Write } from '../edit/writes';
import { cloneValue } from '../instance/construct';
import { READ_ONLY } from '../issues/issue';
import { decode, readExtras } from '../load/instance';
import { assemble } from '../load/mode';
import { Changes } from '../patch/changes';
import { preview } from '../patch/preview';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor, type Plan, type Step } from '../plan/plan';
import type { Field } from '../schema/field';
import { schemaFor } from '../schema/schema';
import { expectedKeys, viewOf } from '../schema/view';
import {
  classOf,
  dig,
  entriesOf,
  isMap,
  isObject,
  isPlain,
  isRecordLike,
  isSet,
  member,
  put,
  remember,
  toRaw,
  type Class,
  type Members,
} from '../shared/objects';
import { extraOf } from '../state/state';
import { isSame, peekValue } from '../state/storage';
import { isModelInstance, isModelType } from '../types/model';
import { partsOf, resolveType } from '../types/spec';
import { tagFor, type Type, type Union } from '../types/type';
import { Unknown, isUntyped, typeAt } from '../types/unknown';
import { rawItems } from '../watch/list-node';
import { batch } from '../watch/watch';
import type { Document } from './document';
import type { Origins } from './origins';
import { Stretch, idIn, itemsBehind, joined, jsonOf, sizeOf, type WirePair } from './wire';

/** A place in the document: what it is to be, and what it was, both in the instance and on the wire. */
interface Spot {
  readonly wire: unknown;
  readonly held?: unknown;
  readonly was?: unknown;
}

/** The search for the writes that bring an instance into line with its edited wire form. */
export interface Rewriting {
  readonly call: Call;
  readonly document: Document;
  readonly origins: Origins;
  /** False inside an instance that is being replaced: the old one must keep all that it holds as it is. */
  readonly mayEdit: boolean;
  /** The edits in place that it has found so far. None is made until all is read. */
  readonly writes: Write[];
  /** For each new list that has stretches of an old one, the check of its other items. */
  readonly itemChecks: Map<unknown, Write['check']>;
  /** The edited copies that it has made of shared instances, each with the wire form of its original. */
  readonly copies: Map<unknown, unknown>;
  /** The instances that it has dealt with. A shared one is met more than once. */
  readonly done: Set<object>;
}

/** The runtime value for a place. It goes down to what changed, so that all else stays the very value that it was. */
function readValue(declared: Type, place: Spot, mode: Mode, rewriting: Rewriting, depth: number): unknown {
  const { wire, held, was } = place;
  const { call, origins } = rewriting;
  if (wire === was) return toRaw(held);
  const origin = origins.of(wire)?.instance;
  const isStructure = Array.isArray(wire) || isPlain(wire);
  const type = isStructure && optionFor(declared, wire, origin ?? held, mode, call);
  if (!type) return mode.strict.readerOf(declared)(wire, call, depth);
  if (!call.enter(depth)) return wire;

  const kind = type['~kind'];
  if (type.wrapped || kind === 'codec') return readConverted(type, place, mode, rewriting, depth);

  const itemType = (index: number): Type => typeAt(type, index) ?? Unknown;
  if (Array.isArray(wire)) {
    if (kind === 'unknown' || kind === 'list' || kind === 'set' || (kind === 'tuple' && type.is(wire)))
      return readItems(itemType, kind, place, mode, rewriting, depth);
  } else if (isModelType(type)) {
    return readModel(type.model, place, mode, rewriting, depth);
  } else if (isUntyped(type) && (origin || isModelInstance(held))) {
    // With no type to go by, only the instance can say which of its fields are closed.
    return readModel(classOf(origin ?? (held as object)), place, mode, rewriting, depth);
  } else if (isUntyped(type) || kind === 'record' || kind === 'map') {
    if (isUntyped(type) && isObject(held) && !isPlain(held) && areEqual(wire, was)) return toRaw(held);
    const makesMap = kind === 'map' || (kind === 'unknown' && isMap(held));
    return readEntries(itemType(0), makesMap, place, mode, rewriting, depth);
  }
  return areEqual(wire, was) ? toRaw(held) : mode.readerOf(type)(wire, call, depth);
}

/** A type that converts has to see the whole value. The models in that are read first, so that closed fields are refused. */
function readConverted(type: Type, place: Spot, mode: Mode, rewriting: Rewriting, depth: number): unknown {
  const { wire, held, was } = place;
  const { call } = rewriting;
  const inner = type.wrapped ?? type.parts![0]!;
  if (!partsOf(inner).some(isModelType))
    return areEqual(wire, was) ? toRaw(held) : mode.readerOf(type)(wire, call, depth);
  const { failures } = call;
  // It has to see them as they will be, and an edit in place is not made yet.
  const inside = !type.wrapped || type.takesWhole ? { ...rewriting, mayEdit: false } : rewriting;
  const value = readValue(inner, type.wrapped ? place : { wire }, mode, inside, depth);
  if (call.failures > failures) return value;
  return mode.with('instances', 'keep').with('prefersRuntime', true).readerOf(type)(value, call, depth);
}

/** The option of a union, or the subtype of a model, that a part of the document is. Undefined if it is none. */
function optionFor(type: Type, wire: unknown, held: unknown, mode: Mode, call: Call): Type | undefined {
  if (type.wrapped) return type;
  if (type['~kind'] === 'nullable') return optionFor(type.parts![0]!, wire, held, mode, call);
  const union = isModelType(type)
    ? !type.exact && schemaFor(type.model).subtypes
    : type['~kind'] === 'union' && (type as Union);
  if (!union) return type;
  const option = choose(union, wire, held, mode, call);
  return option && optionFor(option, wire, held, mode, call);
}

function choose(union: Union, wire: unknown, held: unknown, mode: Mode, call: Call): Type | undefined {
  if (union.pick) return picked(union.pick, wire);
  const tag = tagFor(union, mode);
  if (tag && isRecordLike(wire))
    return call.attempt(() => tag.choose(wire, call), false).value as Type | undefined;
  // An edit keeps the option that the value had, unless it adds what only another option knows.
  const options = [...union.parts.filter((part) => part.is(held)), ...union.parts];
  const fits = (within: Mode) => (part: Type) =>
    call.attempt(() => within.readerOf(part)(wire, call, 0), false).failures === 0;
  return options.find(fits(mode.strict.with('unknownKeys', 'reject'))) ?? options.find(fits(mode.strict));
}

function picked(pick: NonNullable<Union['pick']>, wire: unknown): Type | undefined {
  let spec: unknown;
  try {
    spec = pick(wire);
  } catch {
    // The union's own reader meets the same, and reports it.
  }
  return spec ? resolveType(spec) : undefined;
}

// Each gives the collection that was held if the same things are in it, and otherwise a new one.

function readItems(
  typeAt: (index: number) => Type,
  kind: string,
  { wire, held, was }: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { call, document, origins } = rewriting;
  const parts = wire as unknown[];
  const makesSet = kind === 'set' || (kind === 'unknown' && isSet(held));
  const isComparable = Array.isArray(was) && (makesSet ? isSet(held) : Array.isArray(held));
  const wires = was as unknown[];
  const all = isComparable ? (makesSet ? [...(held as Set<unknown>)] : rawItems(held as unknown[])) : [];
  const olds = isComparable ? itemsBehind(all, wires) : [];

  const isUntouched = (index: number): boolean => isComparable && parts[index] === wires[index];

  // Equal text may stand for several values, such as two Dates. They are handed out in order.
  const places = new Map<unknown, number[]>();
  for (let index = olds.length; index--;)
    if (!isUntouched(index)) remember(places, wires[index], () => []).push(index);
  if (kind !== 'tuple') {
    const former = (): WirePair[] => olds.flatMap((old, index) => pairOf(old, wires[index], mode) ?? []);
    const fits = (item: unknown, { instance }: WirePair): boolean =>
      !!optionFor(typeAt(0), item, instance, mode, call)?.is(instance);
    if (olds.some(isModelInstance))
      origins.matchItems(
        parts.filter((part) => !(part instanceof Stretch)),
        former,
        fits,
      );
  }

  // The index in the new list of each part that is no stretch.
  const indexes: number[] = [];
  let length = 0;
  const items = parts.map((part, index) => {
    length += sizeOf(part);
    if (call.halted || part instanceof Stretch) return part;
    indexes.push(length - 1);
    if (isUntouched(index)) return toRaw(olds[index]);
    // Each place of a tuple has a type of its own, so nothing is taken from another.
    const source = kind === 'tuple' ? index : places.get(document.sourceOf(part))?.pop();
    const place =
      source === undefined || !isComparable
        ? { wire: part }
        : { wire: part, held: olds[source], was: wires[source] };
    const mark = call.count;
    const item = readValue(typeAt(index), place, mode, rewriting, depth + 1);
    call.locate(mark, length - 1);
    return item;
  });
  if (isComparable && items.length === olds.length && items.every((item, index) => isSame(item, olds[index])))
    return toRaw(held);
  if (indexes.length === items.length) return makesSet ? new Set(items) : items;
  const list = joined(items, all, length);
  rewriting.itemChecks.set(list, (value, checking, report, level) => {
    for (const index of indexes) {
      const mark = report.count;
      checking.readerOf(typeAt(0))((value as unknown[])[index], report, level + 1);
      report.locate(mark, index);
    }
  });
  return list;
}

function readEntries(
  type: Type,
  makesMap: boolean,
  { wire, held, was }: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { call } = rewriting;
  const isComparable = isPlain(was) && (makesMap ? isMap(held) : isPlain(held));
  const olds = new Map(isComparable ? entriesOf(held) : []);
  const entries = Object.entries(wire as Members).map(([key, part]): [string, unknown] => {
    const place = olds.has(key) ? { wire: part, held: olds.get(key), was: member(was, key) } : { wire: part };
    const mark = call.count;
    const item = call.halted ? part : readValue(type, place, mode, rewriting, depth + 1);
    call.locate(mark, key);
    return [key, item];
  });
  // An entry that the wire form leaves out cannot have been removed from it.
  for (const [key, old] of olds) {
    if (member(was, key as string) === undefined && member(wire, key as string) === undefined)
      entries.push([key as string, toRaw(old)]);
  }
  const isUnchanged =
    entries.length === olds.size &&
    entries.every(([key, item]) => olds.has(key) && isSame(item, olds.get(key)));
  if (isComparable && isUnchanged) return toRaw(held);
  if (!makesMap) return Object.fromEntries(entries);
  // An untyped Map may have keys that are not text.
  const keys = new Map(
    isComparable ? Array.from((held as Map<unknown, unknown>).keys(), (key) => [String(key), key]) : [],
  );
  return new Map(entries.map(([key, item]) => [keys.get(key) ?? key, item]));
}

/** What a place held, if that is an instance. */
function pairOf(held: unknown, was: unknown, mode: Mode): WirePair | undefined {
  if (!isModelInstance(held) || !isPlain(was)) return undefined;
  return { instance: held, wire: was, view: viewOf(classOf(held), 'output', mode.settings.context) };
}

/** The instance for an object of the document: the one that it stands for, edited, or else a new one. */
function readModel(model: Class, place: Spot, mode: Mode, rewriting: Rewriting, depth: number): unknown {
  const wire = place.wire as Members;
  const base = baseFor(model, place, mode, rewriting);
  if (!base) return build(planFor(mode, model), wire, undefined, rewriting, depth);
  const instance = toRaw(base.instance);
  if (base.wire === wire) return instance;
  const plan = planFor(mode, classOf(instance));
  if (plan.schema.hasConstruct || !Object.isExtensible(instance))
    return areEqual(wire, base.wire)
      ? instance
      : build(plan, wire, base, { ...rewriting, mayEdit: false }, depth);
  // An operation changes one place, so an instance that is also in another stops being shared.
  if (!rewriting.mayEdit || rewriting.origins.isDisputed(base, wire)) {
    const [copy, writes] = [cloneValue(instance), [] as Write[]];
    edit(plan, wire, { ...base, instance: copy }, { ...rewriting, mayEdit: false, writes }, depth);
    batch(copy, () => perform(writes, true, rewriting.call));
    rewriting.copies.set(copy, base.wire);
    return copy;
  }
  if (!rewriting.done.has(instance)) edit(plan, wire, base, rewriting, depth);
  return instance;
}

function baseFor(
  model: Class,
  { wire, held, was }: Spot,
  mode: Mode,
  { origins }: Rewriting,
): WirePair | undefined {
  const origin = origins.of(wire);
  // In another context, an instance might show what was hidden where it came from.
  if (origin?.instance instanceof model && origin.view.context === mode.settings.context) return origin;
  // An object that is written in the place of another edits it, as in `patch`, unless its id says otherwise.
  const pair = pairOf(held, was, mode);
  if (!pair || !(held instanceof model) || !origins.isFree(pair)) return undefined;
  if (idIn(pair.view, wire) !== idIn(pair.view, was)) return undefined;
  origins.assign(wire, pair);
  return pair;
}

/** Finds the writes that make an instance show an object of the document. */
export function edit(plan: Plan, wire: Members, base: WirePair, rewriting: Rewriting, depth: number): void {
  const { call, writes, itemChecks, done } = rewriting;
  const { instance: target } = base;
  const { failures } = call;
  const changes = new Changes(plan.schema.model);
  const edited = preview(changes, target);
  const at = call.pin();
  done.add(toRaw(target));
  readFields(plan, wire, base, edited, false, rewriting, depth, (field, value) => {
    changes.values.set(field.name, value);
    const isShown = !!stepFor(plan.steps, field);
    writes.push({ target, place: field, value, needs: 'hooks', isShown, at, check: itemChecks.get(value) });
  });
  writes.push(...keeping(target, readOtherKeys(plan, wire, base, rewriting, depth), at));
  if (call.failures === failures) confirmWritten(plan, wire, base.wire, edited, call);
}

/** Makes an instance as `create` would. A `base` is one that cannot be edited, and gives the values that do not change. */
function build(
  plan: Plan,
  wire: Members,
  base: WirePair | undefined,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { call } = rewriting;
  const { failures } = call;
  const values: Members = Object.fromEntries(contentsOf(toRaw(base?.instance)));
  // A constructor has to see its values as they will be, and an edit in place is not made yet.
  const inside = plan.schema.hasConstruct ? { ...rewriting, mayEdit: false } : rewriting;
  readFields(plan, wire, base, values, plan.schema.hasConstruct, inside, depth, (field, value) =>
    put(values, field.name, value),
  );
  for (const [key, value] of readOtherKeys(plan, wire, base, inside, depth)) put(values, key, value);
  if (call.failures > failures) return wire;

  const mark = call.count;
  const make = editorOf(base?.instance)?.remake.bind(null, rewriting.writes) ?? assemble;
  const instance = make(
    plan.schema.model,
    values,
    plan.mode.with('rules', false),
    base?.instance,
    call,
    depth,
  );
  nameByWire(plan, call, mark);
  if (call.failures === failures && isModelInstance(instance))
    confirmWritten(plan, wire, base?.wire, instance, call);
  return instance;
}

/** Values go by property names, and the sender knows only those of the wire. */
function nameByWire({ steps }: Plan, call: Call, mark: number): void {
  for (const { path, wirePath } of call.entries.slice(mark)) {
    const step = steps.find(({ field }) => field.name === path[0]);
    if (step) wirePath.splice(0, 1, ...step.paths[0]!);
  }
}

/** The steps for the fields that input may set. */
function openSteps({ mode, schema }: Plan): readonly Step[] {
  return planFor(mode.with('io', 'input'), schema.model).steps;
}

function stepFor(steps: readonly Step[], field: Field): Step | undefined {
  return steps.find((step) => step.field === field);
}

/**
 * Hands `keep` the new value of each field that an object of the document changes. A computed field is passed over,
 * as in `patch`. `subject` is what a mapping gets as the instance. What `construct` makes anew takes values for its
 * read-only fields.
 */
function readFields(
  plan: Plan,
  wire: Members,
  base: WirePair | undefined,
  subject: object,
  isAnew: boolean,
  rewriting: Rewriting,
  depth: number,
  keep: (field: Field, value: unknown) => void,
): void {
  const { call } = rewriting;
  const open = openSteps(plan);
  plan.schema.version?.refuseOther(wire, plan.mode, call);

  for (const field of plan.schema.stored) {
    const [shown, opened] = [stepFor(plan.steps, field), stepFor(open, field)];
    const step = shown ?? opened;
    if (!step) continue;
    const path = step.paths[0]!;
    const part = dig(wire, path);
    const was = dig(base?.wire, path);
    // A hidden field may be written, but not through a key that belongs to one that shows.
    if (part === was || (!shown && (part === undefined || isShownAt(plan, path)))) continue;

    const { count: mark, failures } = call;
    const held = base && peekValue(base.instance, field);
    const isLocked = !!base && (!opened || (POLICIES.checked.isLocked(field.options) && !isAnew));
    // As in `patch`, a model in a read-only field can be edited, though not replaced.
    const isSealed = isLocked && !(opened && shown && isModelInstance(held));
    if (isSealed) {
      if (!areEqual(part, was)) call.add(READ_ONLY);
    } else if (opened && !(step.encode && areEqual(part, was))) {
      let value = part !== undefined && step.decode ? decode(step, part, subject, call) : part;
      if (value !== undefined && call.failures === failures) {
        const place = step.encode ? { wire: value } : { wire: value, held, was };
        value = shown
          ? readValue(field.type, place, step.mode, rewriting, depth + 1)
          : step.read(value, call, depth + 1);
      }
      if (call.failures === failures && !(shown && base && isSame(value, held))) {
        if (isLocked && (rewriting.mayEdit || rewriting.copies.get(value) !== was)) call.add(READ_ONLY);
        else keep(field, value);
      }
    }
    call.locate(mark, field, path);
  }
}

function isShownAt({ view }: Plan, path: readonly string[]): boolean {
  return view.slots.some(({ paths }) => paths[0]!.every((key, index) => (path[index] ?? key) === key));
}

/**
 * Refuses a value that the instance does not show now that it is filled. That is one for a closed field of a new
 * instance, which took its default, or one that a mapping with no inverse made.
 */
function confirmWritten(plan: Plan, wire: Members, was: unknown, instance: object, call: Call): void {
  const open = openSteps(plan);
  const options = { context: plan.view.context };
  for (const step of plan.steps) {
    const isOneWay = step.encode && !step.decode;
    if (!isOneWay && stepFor(open, step.field)) continue;
    const path = step.paths[0]!;
    const part = dig(wire, path);
    if (part === undefined || areEqual(part, dig(was, path))) continue;
    let written: unknown;
    dumping(options, (dump) => (written = writeSlot(step, instance, dump, 0)));
    const mark = call.count;
    if (!areEqual(part, jsonOf(written))) call.add(READ_ONLY);
    call.locate(mark, step.field, path);
  }
}

/** The unknown keys to keep, with undefined for one that is removed. An operation on any other would be lost, so it is refused. */
function readOtherKeys(
  plan: Plan,
  wire: Members,
  base: WirePair | undefined,
  rewriting: Rewriting,
  depth: number,
): [string, unknown][] {
  const { call } = rewriting;
  const { rest, takenKeys } = plan.schema;
  const was = base?.wire;
  const expected = expectedKeys(plan.view);
  const isHidden = (key: string): boolean =>
    openSteps(plan).some(({ field, paths }) => paths[0]![0] === key && !stepFor(plan.steps, field));
  const changed: Members = {};
  const pairs: [string, unknown][] = [];
  for (const key of new Set([...Object.keys(was ?? {}), ...Object.keys(wire)])) {
    if (expected.has(key) || isHidden(key)) continue;
    if (!Object.hasOwn(wire, key)) pairs.push([key, undefined]);
    else if (rest && !takenKeys.has(key)) {
      const mark = call.count;
      const place = { wire: wire[key], held: base && extraOf(base.instance, key), was: member(was, key) };
      // Watchers and an undo would not hear of an edit inside the value, so it is replaced with an edited copy.
      const value = readValue(rest.type, place, plan.mode, { ...rewriting, mayEdit: false }, depth + 1);
      if (!isSame(value, place.held)) pairs.push([key, value]);
      call.locate(mark, key);
    } else if (!areEqual(wire[key], member(was, key))) put(changed, key, wire[key]);
  }
  if (!Object.keys(changed).length) return pairs;
  const policy = plan.mode.settings.unknownKeys ?? (plan.unknownKeys === 'keep' ? 'keep' : 'reject');
  return [...pairs, ...readExtras({ ...plan, unknownKeys: policy }, changed, call, depth)];
}
