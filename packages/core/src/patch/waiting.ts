import { checkConverted } from '../load/instance';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import type { Step } from '../plan/step';
import { applySlotRules } from '../validate/rules';
import type { Changes } from './changes';
import { convert, deferring } from './preview';

/** A field whose rules, setter or `set` function may read the other values sent. */
export interface Waiting {
  readonly step: Step;
  readonly path: readonly string[];
  readonly isMistyped: boolean;
}

/** Runs a field's rules on what it would hold, as `parse` does. */
export function concludeWaiting(
  { step, path, isMistyped }: Waiting,
  { view }: Plan,
  changes: Changes,
  call: Call,
  depth: number,
  base?: object,
): void {
  const { field } = step;
  const mark = call.count;
  let value = changes.values.get(field.name);
  const converts = field.isConverting && !changes.converted?.has(field.name);
  if (converts && !isMistyped && !call.lenient && value !== undefined) {
    const conversion = convert(field, value, changes, call, !base);
    if (!conversion) return call.locate(mark, field.name, path);
    checkConverted(step, (value = conversion.stored), call, depth);
    // Whoever applies the changes converts them, and must not hash a password twice.
    if (conversion.isStable) changes.values.set(field.name, value);
    (changes.conversions ??= new Map()).set(field.name, [changes.values.get(field.name), value]);
  }
  const rules = step.rules.map((rule) => (rule.test ? rule : deferring(rule, changes, base)));
  const subject = { instance: undefined, context: view.context, isDamaged: call.hasTypeFailure(0) };
  applySlotRules({ ...step, rules }, value, subject, call, isMistyped || call.hasTypeFailure(mark));
  call.locate(mark, field.name, path);
}
