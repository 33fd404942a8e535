import { areEqual } from '../compare/equal';
import { deepCopy, privateMembersOf } from '../edit/draft';
import { cloneValue, standIn } from '../instance/construct';
import { checkConverted } from '../load/instance';
import type { Call } from '../plan/call';
import type { Plan, Step } from '../plan/plan';
import { PASS, then, type Rule } from '../rules/rule';
import type { Field } from '../schema/field';
import { schemaFor } from '../schema/schema';
import type { Members } from '../shared/objects';
import { INITIAL, peekValue, reachesOthers, storeInput } from '../state/storage';
import { applySlotRules, guard } from '../validate/instance';
import { Changes, shownValue } from './changes';

// Before changes are applied, mappings, `set` functions and rules see a stand-in for the instance.

/** What the instance would look like with the changes. `onGap` hears of each read of a field that is not known. */
export function preview({ model, values }: Changes, base: object | undefined, onGap?: () => void): object {
  const schema = schemaFor(model);
  return new Proxy(Object.create(model.prototype as object) as object, {
    get(target, key: string, receiver) {
      const isSent = values.has(key);
      const isStored = schema.byName.get(key)?.computed === false;
      const isUnknown = isSent ? values.get(key) instanceof Changes : isStored && !base;
      if (onGap && (isUnknown || privateMembersOf(schema).includes(key))) onGap();
      if (isSent) return shownValue(values.get(key));
      if (base && (isStored || Object.hasOwn(base, key))) return (base as Members)[key];
      // A getter of the class runs on the preview, so that it computes from the changes.
      return isStored ? undefined : Reflect.get(target, key, receiver);
    },
  });
}

/** A rule that passes for now if it needs a field that was not sent. `patch` runs it on the whole instance. */
function deferring(rule: Rule, changes: Changes, base: object | undefined): Rule {
  return {
    ...rule,
    run(value, scope) {
      let isDeferred = false;
      const gap = (): never => {
        isDeferred = true;
        throw new Error('Not sent');
      };
      const outcome = guard(
        () => rule.run(value, { ...scope, instance: preview(changes, base, gap) }),
        () => isDeferred,
      );
      return then(outcome, (problems) => (isDeferred ? PASS : problems));
    },
  };
}

interface Conversion {
  /** What the field would hold. */
  readonly stored: unknown;
  /** Converting that again would change nothing, as with trimming and unlike hashing. */
  readonly isStable: boolean;
}

/**
 * Runs a field's setter or `set` function on a scratch instance that has the other values sent. Undefined if it
 * needs one that was not sent, or if it refuses the value, which is then reported. Only for changes that are
 * shown to the user does it run again, to see whether the result is stable.
 */
function convert(
  field: Field,
  value: unknown,
  { model, values }: Changes,
  call: Call,
  isShown: boolean,
): Conversion | undefined {
  const schema = schemaFor(model);
  const scratch = standIn(schema);
  let isDeferred = false;
  const gap = (): never => {
    isDeferred = true;
    throw new Error('Not sent');
  };
  // What it does to the other values here, it does again when the changes are applied.
  const copyOf = (other: unknown): unknown => (reachesOthers(field) ? deepCopy(other) : other);
  for (const { name } of schema.stored) {
    if (name === field.name) continue;
    const isKnown = values.has(name) && !(values.get(name) instanceof Changes);
    Reflect.defineProperty(
      scratch,
      name,
      isKnown ? { value: copyOf(values.get(name)), writable: true } : { get: gap, set: gap },
    );
  }
  for (const name of field.convert ? privateMembersOf(schema) : [])
    Reflect.defineProperty(scratch, name, { get: gap });
  const attempt = call.attempt(() => storeInput(scratch, field, cloneValue(value), INITIAL, call), false);
  if (isDeferred || !call.adopt(attempt)) return undefined;
  const stored = peekValue(scratch, field);
  const isStable =
    areEqual(stored, value, field) ||
    (isShown &&
      storeInput(scratch, field, cloneValue(stored), INITIAL, undefined) &&
      areEqual(peekValue(scratch, field), stored, field));
  return { stored, isStable };
}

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
    if (!conversion) return call.locate(mark, field, path);
    checkConverted(step, (value = conversion.stored), call, depth);
    // Whoever applies the changes converts them, and must not hash a password twice.
    if (conversion.isStable) changes.values.set(field.name, value);
    (changes.conversions ??= new Map()).set(field.name, value);
  }
  const rules = step.rules.map((rule) => (rule.test ? rule : deferring(rule, changes, base)));
  const subject = { instance: undefined, context: view.context, isDamaged: call.hasTypeFailure(0) };
  applySlotRules({ ...step, rules }, value, subject, call, isMistyped || call.hasTypeFailure(mark));
  call.locate(mark, field, path);
}
