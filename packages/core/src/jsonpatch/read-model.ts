import { areEqual } from '../compare/equal';
import { cloneValue } from '../construct/construct';
import { performAll, type Write } from '../edit/writes';
import { idIn, type WirePair } from '../history/wire-pairs';
import { assemble } from '../load/assemble';
import { Changes } from '../patch/changes';
import { preview } from '../patch/preview';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { type Plan, planFor } from '../plan/plan';
import { type Class, classOf, type Members, put } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { pairOf } from './read-collections';
import { confirmWritten, readFields, readOtherKeys } from './read-fields';
import type { Rewriting, Spot } from './rewriting';

/** The instance for an object of the document: the one that it stands for, edited, or else a new one. */
export function readModel(
  model: Class,
  place: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const wire = place.wire as Members;
  const base = baseFor(model, place, mode, rewriting);
  if (!base) return build(planFor(mode, model), wire, undefined, rewriting, depth);
  const instance = toRaw(base.instance);
  if (base.wire === wire) return instance;
  const plan = planFor(mode, classOf(instance));
  if (plan.schema.factory || !Object.isExtensible(instance))
    return areEqual(wire, base.wire)
      ? instance
      : build(plan, wire, base, { ...rewriting, mayEdit: false }, depth);
  // An operation changes one place, so an instance that is also in another stops being shared.
  if (!rewriting.mayEdit || rewriting.origins.isDisputed(base, wire)) {
    const [copy, writes] = [cloneValue(instance), [] as Write[]];
    edit(plan, wire, { ...base, instance: copy }, { ...rewriting, mayEdit: false, writes }, depth);
    performAll(writes, false, rewriting.call);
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
  const { call, writes, newItems, done } = rewriting;
  const { instance: target } = base;
  const { failures } = call;
  const changes = new Changes(plan.schema.model);
  const edited = preview(changes, target);
  done.add(toRaw(target));
  readFields(plan, wire, base, edited, false, rewriting, depth, (field, value) => {
    changes.values.set(field.name, value);
    writes.push({
      target,
      place: field,
      value,
      stage: 'input',
      at: call.pin(),
      newItems: newItems.get(value),
    });
  });
  for (const [kept, value] of readOtherKeys(plan, wire, base.wire, call, depth)) {
    const mark = call.count;
    writes.push({ target, place: { kept }, value, stage: 'held', at: call.pin() });
    call.locate(mark, kept);
  }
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
  const values: Members = {};
  if (base) {
    for (const field of plan.schema.stored) put(values, field.name, toRaw(peekValue(base.instance, field)));
    for (const [key, value] of extrasOf(base.instance)) put(values, key, value);
  }
  // A constructor has to see its values as they will be, and an edit in place is not made yet.
  const inside = plan.schema.factory ? { ...rewriting, mayEdit: false } : rewriting;
  readFields(plan, wire, base, values, !!plan.schema.factory, inside, depth, (field, value) =>
    put(values, field.name, value),
  );
  for (const [key, value] of readOtherKeys(plan, wire, base?.wire, call, depth)) put(values, key, value);
  if (call.failures > failures) return wire;

  const mark = call.count;
  const instance = assemble(plan.schema.model, values, plan.mode.with('rules', false), !base, call, depth);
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
