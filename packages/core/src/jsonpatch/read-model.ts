import { areEqual } from '../compare/equal';
import { cloneValue } from '../construct/construct';
import { idIn, type WirePair } from '../history/wire-pairs';
import { assemble } from '../load/assemble';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor, type Plan } from '../plan/plan';
import { classOf, put, type Class, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { peekValue, storeInput } from '../state/access';
import { extrasOf } from '../state/extras';
import { isModelInstance } from '../types/model';
import { pairOf } from './read-collections';
import { confirmWritten, readFields, readOtherKeys } from './read-fields';
import type { Place, Rewriting } from './rewriting';

/** The instance for an object of the document: the one that it stands for, edited, or else a new one. */
export function readModel(
  model: Class,
  place: Place,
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
  if (!rewriting.mayEdit || rewriting.origins.isDisputed(base, wire))
    return edit(plan, wire, { ...base, instance: cloneValue(instance) }, rewriting, depth);
  return rewriting.done.has(instance) ? instance : edit(plan, wire, base, rewriting, depth);
}

function baseFor(
  model: Class,
  { wire, held, was }: Place,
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

export function edit(plan: Plan, wire: Members, base: WirePair, rewriting: Rewriting, depth: number): object {
  const { call, storeMode, writes, extras, done } = rewriting;
  const { instance } = base;
  const { failures } = call;
  done.add(toRaw(instance));
  readFields(plan, wire, base, instance, rewriting, depth, (field, value) => {
    const old = peekValue(instance, field);
    if (storeInput(instance, field, value, storeMode, call)) writes.push([instance, field, old]);
  });
  for (const [key, value] of readOtherKeys(plan, wire, base.wire, call, depth))
    extras.push([instance, key, value]);
  if (call.failures === failures) confirmWritten(plan, wire, base.wire, instance, call);
  return toRaw(instance);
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
  const { failures, count } = call;
  const values: Members = {};
  if (base) {
    for (const field of plan.schema.stored) put(values, field.name, toRaw(peekValue(base.instance, field)));
    for (const [key, value] of extrasOf(base.instance)) put(values, key, value);
  }
  readFields(plan, wire, base, values, rewriting, depth, (field, value) => put(values, field.name, value));
  for (const [key, value] of readOtherKeys(plan, wire, base?.wire, call, depth)) put(values, key, value);
  if (call.failures > failures) return wire;

  const instance = assemble(plan.schema.model, values, plan.mode.with('rules', false), !base, call, depth);
  nameByWire(plan, call, count);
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
