import { factoryOf } from '../construct/factory';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { type Step, valueReader } from '../plan/step';
import type { Class, Members } from '../shared/objects';
import { interpreted, valuesMode } from './mode';

/**
 * Makes an instance of values that have been read already, so that no type converts one again. `mode` is the one
 * that they were read in. Unknown keys among them are kept. Only a new instance takes defaults.
 */
export function assemble(
  model: Class,
  values: Members,
  { settings: { context, rules } }: Mode,
  isNew: boolean,
  call: Call,
  depth: number,
): unknown {
  const mode = valuesMode().with('rules', rules).with('unknownKeys', 'keep').with('defaults', isNew);
  const inContext = planFor(mode.with('context', context), model);
  const steps = planFor(mode, model).steps.map((any): Step => {
    const step = inContext.steps.find(({ field }) => field === any.field);
    // A field outside the context keeps what it has, unchecked.
    return step
      ? { ...step, read: valueReader(step, step.mode.held) }
      : { ...any, optional: true, rules: [], read: (value) => value };
  });
  const plan = { ...inContext, steps };
  return (factoryOf(plan.schema)?.reader(plan, interpreted) ?? interpreted(plan))(values, call, depth);
}
