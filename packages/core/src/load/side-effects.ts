import type { Call } from '../plan/call';
import { pathIn, valueAt } from '../plan/input';
import type { Plan } from '../plan/plan';
import type { Step } from '../plan/step';
import type { Field } from '../schema/field';
import { isObject, type Members } from '../shared/objects';
import { isSame, offer, peekValue } from '../state/storage';
import { checkAgain } from '../validate/instance';

// A setter or a `set` function may write to a field that has been loaded and checked already.

/** What the fields before a step hold. */
export function valuesBefore({ steps }: Plan, step: Step, instance: object): unknown[] {
  const values: unknown[] = [];
  for (let index = 0; steps[index] !== step; index++) values.push(peekValue(instance, steps[index]!.field));
  return values;
}

/** Checks what `writer` wrote to earlier fields. A getter and setter may be a view of those, so one that was sent wins. */
export function settleEarlier(
  { steps }: Plan,
  writer: Field,
  earlier: readonly unknown[],
  input: Members,
  instance: object,
  call: Call,
  depth: number,
): void {
  const isClean = call.failures === 0;
  earlier.forEach((old, index) => {
    const step = steps[index]!;
    const { field, mode } = step;
    const value = peekValue(instance, field);
    // A getter may give a new object each time, which says nothing of a change.
    if (isSame(value, old) || (field.hasOwnAccessors && isObject(old) && isObject(value))) return;
    const wins = writer.hasOwnAccessors && valueAt(input, pathIn(input, step, mode), mode) !== undefined;
    if (wins) offer(instance, field, old);
    else if (isClean) checkAgain(step, value, call, depth);
  });
}
