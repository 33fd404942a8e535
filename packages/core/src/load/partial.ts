import { UNKNOWN_KEY } from '../issues/problems';
import { PASS, then, type Rule } from '../rules/rule';
import { discriminatorOf } from '../schema/discriminator';
import type { Schema } from '../schema/schema';
import { partialModelOf, type Slot } from '../schema/slot';
import { storedValue } from '../schema/state';
import type { View } from '../schema/view';
import {
  classOf,
  hide,
  isObject,
  isPlain,
  isRecordLike,
  member,
  put,
  type Class,
  type Members,
} from '../shared/objects';
import { sharedSymbol } from '../shared/singleton';
import { modelType } from '../types/model';
import { mismatch } from '../types/type';
import { applySlotRules, inContextOf, isTypeFailure } from '../validate/instance';
import { guard } from '../validate/rules';
import { optionByTag } from '../validate/union';
import { decode, namingOf, pathIn, readExtras, readValue, valueAt } from './input';
import { concludeSlot } from './instance';
import type { Load } from './load';

/** Marks an object as changes by property name, already converted. */
const CHANGES = /* @__PURE__ */ sharedSymbol('changes');

interface Origin {
  readonly model: Class;
  readonly extras: readonly [string, unknown][];
}

export function originOf(changes: unknown): Origin | undefined {
  return isObject(changes) ? (changes[CHANGES] as Origin | undefined) : undefined;
}

/**
 * Reads only the fields that an input has. `base` is the instance that they are meant for, if known.
 * With `isDeep`, a nested model is read in the same way, and otherwise as a whole.
 */
export function readChanges(
  model: Class,
  input: unknown,
  load: Load,
  depth: number,
  isDeep: boolean,
  base?: object,
): unknown {
  if (originOf(input)) return input;
  if (!isRecordLike(input)) return mismatch(modelType(model), input, load);
  if (!load.enter(depth)) return input;
  const view = load.view(
    base ? classOf(base) : subtypeFor(load.view(model, load.form), input, load),
    load.form,
  );
  const naming = namingOf(view, input);
  const changes: Members = {};
  const late: [Slot, readonly string[], boolean][] = [];

  for (const slot of view.stored) {
    const { field } = slot;
    const mark = load.count;
    const path = pathIn(input, naming, slot, load);
    let value = valueAt(input, naming, path, load);
    if (value === undefined) {
      if (naming === 'wire' && !load.lenient) refusePropertyName(view, slot, input, load);
      continue;
    }
    // JSON has no undefined, so null is how a patch clears an optional field (RFC 7396).
    if (value === null && field.optional && !field.nullable && !load.lenient) value = undefined;
    else if (slot.decode && naming === 'wire')
      value = decode(slot, value, preview(view.schema, changes, base), load);

    const nested = isDeep && isPlain(value) && slot.nested !== false && partialModelOf(slot);
    if (value !== undefined && load.count === mark) {
      const raw = value;
      const held = base && storedValue(base, field);
      const inner = nested && held instanceof nested ? held : undefined;
      value = nested
        ? inContextOf(slot, load, () => readChanges(nested, raw, load, depth + 1, true, inner))
        : readValue(slot, raw, load, depth);
    }
    put(changes, field.name, value);
    // A part of a model cannot be judged as a whole, so its field's rules wait for `patch`.
    if (nested) load.locate(mark, field.name, path);
    else concludeSlot(slot, value, load, mark, path);
    if (!nested && slot.isLate) late.push([slot, path, load.entries.slice(mark).some(isTypeFailure)]);
  }

  for (const [slot, path, isMistyped] of late) {
    const mark = load.count;
    const rules = slot.rules.map((rule) => deferring(rule, view.schema, changes, base));
    const isDamaged = load.entries.some(isTypeFailure);
    applySlotRules({ ...slot, rules }, changes[slot.field.name], undefined, load, isMistyped, isDamaged);
    load.locate(mark, slot.field.name, path);
  }
  const origin: Origin = { model: view.schema.model, extras: readExtras(view, input, naming, load, depth) };
  hide(changes, CHANGES, origin);
  return changes;
}

/** The subtype that the input's tag names, if it has one. */
function subtypeFor({ schema }: View, input: object, load: Load): Class {
  const discriminator = schema.subtypes && discriminatorOf(schema.subtypes);
  return (discriminator && optionByTag(discriminator, input, load, true)?.model) || schema.model;
}

/** A patch requires nothing, so a field sent under its property name would otherwise be lost without a word. */
function refusePropertyName({ stored }: View, { field, paths }: Slot, input: object, load: Load): void {
  const { name } = field;
  if (member(input, name) === undefined || stored.some((slot) => slot.paths.some(([key]) => key === name)))
    return;
  const message = `is not a known field (send it as ${JSON.stringify(paths[0]!.join('.'))})`;
  load.add({ ...UNKNOWN_KEY, message, path: [name] });
}

/** What the instance would look like with the changes. `onGap` hears of each read of a field that is not known. */
function preview(schema: Schema, changes: Members, base: object | undefined, onGap?: () => void): object {
  return new Proxy(Object.create(schema.model.prototype as object) as object, {
    get(target, key, receiver) {
      const isSent = Object.hasOwn(changes, key);
      if (isSent && !originOf(changes[key])) return changes[key];
      if (schema.byName.get(key as string)?.computed === false && (isSent || !base)) onGap?.();
      if (isSent) return changes[key];
      // A getter of the class runs on the preview, so that it computes from the changes.
      return base && Object.hasOwn(base, key) ? (base as Members)[key] : Reflect.get(target, key, receiver);
    },
  });
}

/** A rule that passes for now if it needs a field that was not sent. `patch` runs it on the whole instance. */
function deferring(rule: Rule, schema: Schema, changes: Members, base: object | undefined): Rule {
  return {
    ...rule,
    run(value, scope) {
      let isDeferred = false;
      const instance = preview(schema, changes, base, () => {
        isDeferred = true;
        throw new Error('The field is not part of the patch');
      });
      const outcome = guard(
        () => rule.run(value, { ...scope, instance }),
        () => isDeferred,
      );
      return then(outcome, (problems) => (isDeferred ? PASS : problems));
    },
  };
}
