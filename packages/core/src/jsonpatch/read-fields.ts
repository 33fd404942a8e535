import { areEqual } from '../compare/equal';
import { writeSlot } from '../dump/instance';
import { dumping } from '../dump/serialize';
import { POLICIES } from '../edit/apply';
import { jsonOf, type WirePair } from '../history/wire-pairs';
import { READ_ONLY } from '../issues/problems';
import { decode } from '../load/input';
import { readExtras } from '../load/other-keys';
import type { Call } from '../plan/call';
import { type Plan, planFor } from '../plan/plan';
import type { Step } from '../plan/step';
import type { Field } from '../schema/field';
import { expectedKeys } from '../schema/view';
import { dig, member, type Members, put } from '../shared/objects';
import { isSame, peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import type { Rewriting } from './rewriting';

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
export function readFields(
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
          ? rewriting.read(field.type, place, step.mode, depth + 1)
          : step.read(value, call, depth + 1);
      }
      if (call.failures === failures && !(shown && base && isSame(value, held))) {
        if (isLocked) call.add(READ_ONLY);
        else keep(field, value);
      }
    }
    call.locate(mark, field.name, path);
  }
}

function isShownAt({ view }: Plan, path: readonly string[]): boolean {
  return view.slots.some(({ paths }) => paths[0]!.every((key, index) => (path[index] ?? key) === key));
}

/**
 * Refuses a value that the instance does not show now that it is filled. That is one for a closed field of a new
 * instance, which took its default, or one that a mapping with no inverse made.
 */
export function confirmWritten(plan: Plan, wire: Members, was: unknown, instance: object, call: Call): void {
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
    if (!areEqual(part, jsonOf(written))) call.add({ ...READ_ONLY, path: [step.field.name], wirePath: path });
  }
}

/** The unknown keys to keep, with undefined for one that is removed. An operation on any other would be lost, so it is refused. */
export function readOtherKeys(
  plan: Plan,
  wire: Members,
  was: unknown,
  call: Call,
  depth: number,
): [string, unknown][] {
  const expected = expectedKeys(plan.view);
  const hidden = openSteps(plan).filter(({ field }) => !stepFor(plan.steps, field));
  const changed: Members = {};
  const removed: [string, unknown][] = [];
  for (const key of Object.keys({ ...(was as object), ...wire })) {
    if (expected.has(key) || hidden.some(({ paths }) => paths[0]![0] === key)) continue;
    if (!Object.hasOwn(wire, key)) removed.push([key, undefined]);
    else if (!areEqual(wire[key], member(was, key))) put(changed, key, wire[key]);
  }
  const policy = plan.mode.settings.unknownKeys ?? (plan.unknownKeys === 'keep' ? 'keep' : 'reject');
  return [...removed, ...readExtras({ ...plan, unknownKeys: policy }, changed, call, depth)];
}
