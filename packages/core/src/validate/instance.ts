import type { Key, Problem } from '../issues/issue';
import { REQUIRED } from '../issues/problems';
import type { Entry } from '../issues/report';
import { passes, type Rule } from '../rules/rule';
import type { Slot } from '../schema/slot';
import { REJECTED, storedValue, type Rejected } from '../schema/state';
import type { View } from '../schema/view';
import type { Members } from '../shared/objects';
import { Unknown } from '../types/unknown';
import type { Check, ValidateOptions } from './check';
import { applyRules, guard } from './rules';

// A model is checked in two rounds: each field by itself, then the rules that may read other fields.

/** The name that the caller knows a field by. */
export type Locator = (slot: Slot) => readonly Key[];

const byWireName: Locator = (slot) => slot.paths[0]!;

type Ids = ValidateOptions['ids'];

function isWanted(slot: Slot, ids: Ids): boolean {
  return !ids || (ids === 'only') === !!slot.field.options.id;
}

export function checkInstance(view: View, instance: object, check: Check, depth: number): void {
  const start = check.count;
  const ids = check.nesting > 1 ? check.options.nestedIds : check.options.ids;
  const rejected = (instance as Members)[REJECTED] as Rejected | undefined;
  for (const slot of view.stored) {
    if (!isWanted(slot, ids)) continue;
    const mark = check.count;
    const value = storedValue(instance, slot.field);
    checkStored(slot, value, check, depth);
    applyEarlyRules(slot, value, check, mark);
    for (const issue of rejected?.get(slot.field.name) ?? []) check.add(issue, true);
    check.locate(mark, slot.field.name, byWireName(slot));
  }
  if (view.hasLateRules) applyLateRules(view, instance, check, start, byWireName, ids);
}

/** Checks presence and type. */
export function checkStored(slot: Slot, value: unknown, check: Check, depth: number): void {
  if (value === undefined) {
    if (!slot.optional) check.add(REQUIRED);
  } else if (slot.nested !== false) {
    inContextOf(slot, check, () =>
      check.inspect(slot.field.isTyped ? slot.field.type : Unknown, value, depth + 1),
    );
  }
}

/** Runs a step on a slot's value in the context that the slot sends it into. */
export function inContextOf<T>(slot: Slot, walk: { context: string | undefined }, step: () => T): T {
  if (!slot.nested) return step();
  const { context } = walk;
  walk.context = slot.nested;
  const result = step();
  walk.context = context;
  return result;
}

/** Runs the rules that look at nothing but the value. `mark` is the count before its type was checked. */
export function applyEarlyRules(slot: Slot, value: unknown, check: Check, mark: number): void {
  if (slot.isLate || (check.count === mark && passesAll(slot.rules, value))) return;
  applySlotRules(
    slot,
    value,
    undefined,
    check,
    check.count !== mark && check.entries.slice(mark).some(isTypeFailure),
  );
}

function passesAll(rules: readonly Rule[], value: unknown): boolean {
  for (let index = 0; index < rules.length; index++) if (!passes(rules[index]!, value)) return false;
  return true;
}

export function isTypeFailure(entry: Entry): boolean {
  return !entry.byRule;
}

export function applySlotRules(
  slot: Slot,
  value: unknown,
  instance: unknown,
  check: Check,
  isMistyped: boolean,
  isDamaged = false,
): void {
  if (!check.runsRules || (slot.isRelaxed && value === undefined)) return;
  // A list with a bad item still has a length, but nothing else about it can be trusted.
  if (isMistyped && (value == null || !slot.field.type.parts || !slot.field.type.is(value))) return;
  const rules = isMistyped ? slot.rules.filter((rule) => rule.isShallow) : slot.rules;
  applyRules(rules, value, { instance, field: slot.field.name, isDamaged }, check);
}

/** The second round. `start` is the count before the first. */
export function applyLateRules(
  view: View,
  instance: object,
  check: Check,
  start: number,
  locator: Locator,
  ids?: Ids,
): void {
  if (!check.runsRules || check.failures > check.issueLimit) return;
  const failed = (name: string, how = (entry: Entry): boolean => !!entry.problem): boolean =>
    check.count !== start && check.entries.slice(start).some((entry) => entry.path[0] === name && how(entry));
  const slots = view.slots.filter((slot) => isWanted(slot, ids));
  const isDamaged = check.entries.slice(start).some(isTypeFailure);

  for (const slot of slots) {
    if (!slot.isLate) continue;
    const { field } = slot;
    const mark = check.count;
    const isMistyped = failed(field.name, isTypeFailure);
    const apply = (): [] => {
      applySlotRules(slot, storedValue(instance, field), instance, check, isMistyped, isDamaged);
      return [];
    };
    // A computed field's getter may stumble over a bad field just as a rule may.
    void guard(apply, () => isDamaged);
    check.locate(mark, field.name, locator(slot));
  }
  if (check.count !== start) sortByField(view, check.entries, start);
  if (ids === 'only') return;

  const slotNamed = (name: Key | undefined): Slot | undefined =>
    slots.find(({ field }) => field.name === name);
  // A field outside the view was neither loaded nor checked, so a rule that names it cannot run.
  const rules = view.schema.rules.filter(({ fields = [] }) =>
    fields.every((name) => slotNamed(name) && !failed(name)),
  );
  const respell = (problem: Problem): Problem => {
    const [name, ...rest] = problem.path ?? [];
    const slot = slotNamed(name);
    return slot ? { ...problem, wirePath: [...locator(slot), ...rest] } : problem;
  };
  applyRules(rules, instance, { instance, field: undefined, isDamaged, respell }, check);
}

/** Puts the issues of both rounds in declaration order. */
function sortByField({ slots }: View, entries: Entry[], start: number): void {
  const rank = ({ path }: Entry): number => slots.findIndex(({ field }) => field.name === path[0]) >>> 0;
  const sorted = entries.slice(start).sort((a, b) => rank(a) - rank(b));
  sorted.forEach((entry, index) => (entries[start + index] = entry));
}
