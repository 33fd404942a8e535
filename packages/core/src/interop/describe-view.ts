import { Dump } from '../dump/dump';
import { writeSlot } from '../dump/instance';
import { areEqual } from '../live/equal';
import { construct } from '../live/setup';
import { constrain, passes } from '../rules/rule';
import { storedValue } from '../schema/state';
import { expectedKeys, partialModelOf, type Slot, type View } from '../schema/view';
import { member, put } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import type { Describer, JsonSchema } from '../types/type';
import { Check } from '../validate/check';
import { checkStored, inContextOf } from '../validate/instance';

interface Describing extends Describer {
  context: string | undefined;
  isPatch: boolean;
}

/** The schema of one model's own fields. */
export function describeView(view: View, describer: Describing, isPatch: boolean): JsonSchema {
  const { schema, form } = view;
  const result: JsonSchema = { type: 'object', properties: {} };
  // Only an instance shows its field initializers. Two show which of them always give the same value.
  const samples =
    form === 'input' && !isPatch ? [construct(schema, undefined), construct(schema, undefined)] : [];

  for (const slot of form === 'input' ? view.slots.filter(({ field }) => !field.computed) : view.slots) {
    const { field, paths } = slot;
    describer.isPatch = isPatch && !!partialModelOf(slot);
    const property = describeSlot(slot, describer, isPatch);
    const [initial, again] = samples.map((sample) => storedValue(sample, field));
    const mayBeAbsent = isPatch || acceptsAbsence(slot, initial, view.context);
    // The default of a hidden field is as secret as its value.
    if (
      mayBeAbsent &&
      initial !== undefined &&
      (field.options.serialize ?? true) === true &&
      areEqual(initial, again)
    ) {
      const written = writeSlot(slot, samples[0]!, new Dump({ io: 'input', omitEmpty: false }, true), 0);
      if (!slot.decode && !slot.nested) property.default = JSON.parse(JSON.stringify(written) ?? 'null');
    }
    for (const path of paths) addProperty(result, path, property, !mayBeAbsent && paths.length === 1);
    if (!mayBeAbsent && paths.length > 1) {
      result.allOf = [
        ...((result.allOf as unknown[]) ?? []),
        { anyOf: paths.map(([key]) => ({ required: [key] })) },
      ];
    }
  }
  describer.isPatch = isPatch;

  if (schema.unknownKeys === 'reject') {
    const properties = result.properties as JsonSchema;
    for (const key of expectedKeys(view))
      if (!member(properties, key)) put(properties, key, { readOnly: true });
    result.additionalProperties = false;
  }
  return result;
}

function describeSlot(slot: Slot, describer: Describing, isPatch: boolean): JsonSchema {
  const { type, nullable, options } = slot.field;
  const { description, example } = options;
  // What a mapping accepts or gives is not known, nor is anything about a field that is left unchecked.
  const isOpen = describer.io === 'input' ? slot.decode || slot.nested === false : slot.encode;
  let schema = isOpen ? {} : inContextOf(slot, describer, () => describer.type(type));
  // A codec's rules judge the decoded value.
  if (!isOpen && withoutNull(type)['~kind'] !== 'codec') schema = constrain(schema, slot.rules);
  if (!isOpen && isPatch && slot.optional && !nullable) schema = { anyOf: [schema, { type: 'null' }] };
  return {
    ...schema,
    ...(description && { description }),
    ...(example !== undefined && { examples: [example] }),
  };
}

/** A default that breaks its field's own rules is no way out of sending the field. */
function acceptsAbsence(slot: Slot, initial: unknown, context: string | undefined): boolean {
  if (slot.isRelaxed && initial === undefined) return true;
  const check = new Check({ context, skipAsync: true });
  checkStored(slot, initial, check, 0);
  return check.failures === 0 && slot.rules.every((rule) => passes(rule, initial));
}

function addProperty(
  root: JsonSchema,
  path: readonly string[],
  schema: JsonSchema,
  isRequired: boolean,
): void {
  let holder = root;
  path.forEach((key, index) => {
    const properties = (holder.properties ??= {}) as JsonSchema;
    if (!member(properties, key))
      put(properties, key, index === path.length - 1 ? schema : { type: 'object' });
    if (isRequired) holder.required = [...new Set([...((holder.required as string[]) ?? []), key])];
    holder = properties[key] as JsonSchema;
  });
}
