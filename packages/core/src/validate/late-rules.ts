import type { Problem } from '../issues/issue';
import { type Entry, isTypeFailure } from '../issues/report';
import type { Call } from '../plan/call';
import { pathIn } from '../plan/input';
import type { Plan } from '../plan/plan';
import type { Slot } from '../schema/slot';
import type { View } from '../schema/view';
import { storedValue } from '../state/storage';
import { applyRules, applySlotRules, guard } from './rules';

/**
 * The second round of checking a model: the rules that may read other fields. `start` is the count before the
 * first round. A load passes its `input`, so that issues use the names that are in it.
 */
export function applyLateRules(
  plan: Plan,
  instance: object,
  call: Call,
  start: number,
  input?: object,
): void {
  if (call.failures > call.issueLimit) return;
  const { view } = plan;
  const { context } = view;
  const failed = (name: string, how = (entry: Entry): boolean => !!entry.problem): boolean =>
    call.count !== start && call.entries.slice(start).some((entry) => entry.path[0] === name && how(entry));
  const isDamaged = call.hasTypeFailure(start);
  const wirePathOf = (slot: Slot): readonly string[] =>
    input ? pathIn(input, slot, plan.mode) : slot.paths[0]!;

  for (const slot of plan.lateSlots) {
    const { field } = slot;
    const mark = call.count;
    const isMistyped = failed(field.name, isTypeFailure);
    const apply = (): [] => {
      applySlotRules(slot, storedValue(instance, field), { instance, context, isDamaged }, call, isMistyped);
      return [];
    };
    // A computed field's getter may stumble over a bad field just as a rule may.
    void guard(apply, () => isDamaged);
    if (call.count !== mark) call.locate(mark, field.name, wirePathOf(slot));
  }
  if (call.count !== start) sortByField(view, call.entries, start);

  const rules = plan.modelRules.filter(({ fields }) => !fields?.some((name) => failed(name)));
  const respell = (problem: Problem): Problem => {
    const [name, ...rest] = problem.path ?? [];
    const slot = view.slots.find(({ field }) => field.name === name);
    return slot ? { ...problem, wirePath: [...wirePathOf(slot), ...rest] } : problem;
  };
  applyRules(rules, instance, undefined, { instance, context, isDamaged, respell }, call);
}

/** Puts the issues of both rounds in declaration order. */
function sortByField({ slots }: View, entries: Entry[], start: number): void {
  const rank = ({ path }: Entry): number => slots.findIndex(({ field }) => field.name === path[0]) >>> 0;
  const sorted = entries.slice(start).sort((a, b) => rank(a) - rank(b));
  sorted.forEach((entry, index) => (entries[start + index] = entry));
}
