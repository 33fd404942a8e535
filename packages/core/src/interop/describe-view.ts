import { areEqual } from '../compare/equal';
import { construct } from '../construct/construct';
import { Dump, newProgress } from '../dump/dump';
import { writeSlot } from '../dump/instance';
import { NO_OPTIONS } from '../issues/call-options';
import { castAssigned } from '../load/mode';
import { Call } from '../plan/call';
import { valueReader } from '../plan/step';
import { passes } from '../rules/rule';
import type { Field } from '../schema/field';
import { isFixed, peekDeclaration } from '../schema/registry';
import { partialModelOf, type Slot } from '../schema/slot';
import { expectedKeys, type View } from '../schema/view';
import { member, put, toList } from '../shared/objects';
import { peekValue } from '../state/storage';
import type { JsonSchema } from '../types/type';
import { checkStored } from '../validate/instance';
import { checkMode } from '../validate/mode';
import { addKeywords, besideNull, copyOf, type RuleDescriber, withRules } from './describe-rules';

interface Describing extends RuleDescriber {
  context: string | undefined;
  isPatch: boolean;
}

/** The schema of one model's own fields. */
export function describeView(view: View, describer: Describing, isPatch: boolean): JsonSchema {
  const { schema, form } = view;
  const { description } = peekDeclaration(schema.model)?.options ?? {};
  const result: JsonSchema = { type: 'object', ...(description && { description }), properties: {} };
  // Only an instance shows its field initializers. Two show which of them always give the same value.
  const samples =
    form === 'input' && !isPatch ? [construct(schema, castAssigned), construct(schema, castAssigned)] : [];

  for (const slot of view.slots) {
    const { field, paths } = slot;
    if (isUnlisted(field) || (form === 'input' && field.computed)) continue;
    describer.isPatch = isPatch && !!partialModelOf(slot);
    const property = describeSlot(slot, describer, isPatch);
    const isRequired =
      !isPatch && !acceptsAbsence(slot, samples[0] && peekValue(samples[0], field), view.context);
    const initial = isRequired ? undefined : constantDefault(slot, samples);
    if (initial !== undefined) property.default ??= initial;
    for (const path of paths) addProperty(result, path, property);
    if (isRequired && paths.length === 1) demand(result, paths[0]!);
    else if (isRequired) addKeywords(result, { anyOf: paths.map((path) => demand({}, path)) });
  }
  describer.isPatch = isPatch;
  if (schema.version) {
    // Input with no version is taken for version 1, which this does not describe.
    addProperty(result, [schema.version.key], { type: 'integer', enum: [schema.version.current] });
    if (!isPatch) demand(result, [schema.version.key]);
  }

  // A schema that leaves a field out cannot forbid other keys.
  if (schema.unknownKeys === 'reject' && !schema.fields.some(isUnlisted)) {
    // What a model writes, it also accepts, and ignores.
    for (const key of expectedKeys(view)) propertyOf(result, key, { readOnly: true });
    result.additionalProperties = false;
  }
  return result;
}

function isUnlisted({ options }: Field): boolean {
  return options.jsonSchema === false;
}

function describeSlot(slot: Slot, describer: Describing, isPatch: boolean): JsonSchema {
  const { type, nullable, options } = slot.field;
  const { description, example, deprecated, jsonSchema } = options;
  // What a mapping accepts or gives is not known, nor is anything about a field that is left unchecked.
  const isOpen = describer.io === 'input' ? slot.decode || slot.nested === false : slot.encode;
  // Rules judge what a `set` function made of the input. A setter is taken to keep what it is given.
  const rules = describer.io === 'input' && slot.field.convert ? [] : slot.rules;
  const { context } = describer;
  describer.context = slot.nested || context;
  let schema = isOpen ? {} : { ...withRules(describer, rules, () => describer.type(type)) };
  describer.context = context;
  // In a patch, null clears a field.
  if (!isOpen && isPatch && !nullable && acceptsAbsence(slot, undefined, describer.context))
    schema = { anyOf: [schema, { type: 'null' }] };
  if (description) schema.description = description;
  if (example !== undefined) schema.examples = [example];
  if (deprecated) schema.deprecated = true;
  if (isPatch && isFixed(options)) schema.readOnly = true;
  // Beside the options of a nullable field, a type of the user's would forbid null.
  if (jsonSchema) Object.assign((!!jsonSchema.type && besideNull(schema)) || schema, copyOf(jsonSchema));
  return schema;
}

/** A default that breaks its field's own rules is no way out of sending the field. */
function acceptsAbsence(slot: Slot, initial: unknown, context: string | undefined): boolean {
  if (slot.isRelaxed && initial === undefined) return true;
  const call = new Call(NO_OPTIONS, 'skip');
  checkStored(slot, valueReader(slot, checkMode(slot.nested || context)), initial, call, 0);
  return call.failures === 0 && slot.rules.every((rule) => passes(rule, initial));
}

/** The default as input would spell it, if every instance gets the same one and it may be shown. */
function constantDefault(slot: Slot, samples: readonly object[]): unknown {
  const [first, second] = samples.map((sample) => peekValue(sample, slot.field));
  // The default of a hidden field is as secret as its value.
  const isShown = (slot.field.options.serialize ?? true) === true && !slot.decode && !slot.nested;
  if (!isShown || first === undefined || !areEqual(first, second)) return undefined;
  const json = JSON.stringify(
    writeSlot(slot, samples[0]!, new Dump({ io: 'input', omitEmpty: false }, newProgress(true)), 0),
  );
  // Two samples made in one millisecond agree on the time, so a timestamp proves nothing.
  return json && !/T\d\d:\d\d:\d\d\.\d{3}Z"/.test(json) ? JSON.parse(json) : undefined;
}

function addProperty(holder: JsonSchema, [key, ...deeper]: readonly string[], schema: JsonSchema): void {
  const property = propertyOf(holder, key!, deeper.length ? {} : schema);
  if (deeper.length) addProperty(property, deeper, schema);
}

/** Requires a path. Only then must what lies along it be an object: otherwise the field is just absent. */
function demand(holder: JsonSchema, [key, ...deeper]: readonly string[]): JsonSchema {
  holder.type ??= 'object';
  holder.required = [...new Set([...toList(holder.required), key])];
  if (deeper.length) demand(propertyOf(holder, key!, {}), deeper);
  return holder;
}

function propertyOf(holder: JsonSchema, key: string, initial: JsonSchema): JsonSchema {
  const properties = (holder.properties ??= {}) as JsonSchema;
  if (!member(properties, key)) put(properties, key, initial);
  return properties[key] as JsonSchema;
}
