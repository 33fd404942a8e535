import { areEqual } from '../compare/equal';
import { tracedDump } from '../dump/dump';
import { writeSlot } from '../dump/instance';
import { NO_OPTIONS } from '../issues/errors';
import { Call } from '../plan/call';
import { valueReader } from '../plan/plan';
import { type FieldPlace, type Keywords, passes, type Rule } from '../rules/rule';
import type { Field } from '../schema/field';
import { isFixed, peekDeclaration } from '../schema/registry';
import { expectedKeys, partialModelOf, type Slot, type View } from '../schema/view';
import { member, put, toList } from '../shared/objects';
import { peekValue } from '../state/storage';
import { isScalar } from '../types/scalar';
import type { Describer, JsonSchema, Type } from '../types/type';
import { checkStored } from '../validate/instance';
import { checkMode } from '../validate/mode';

interface Describing extends RuleDescriber {
  context: string | undefined;
  isPatch: boolean;
  readonly options: { readonly target?: string | undefined; readonly unknownKeys?: string | undefined };
}

/** The schema of one model's own fields. */
export function describeView(view: View, describer: Describing, isPatch: boolean): JsonSchema {
  const { schema, form } = view;
  const { description } = peekDeclaration(schema.model)?.options ?? {};
  const result: JsonSchema = { type: 'object', ...(description && { description }), properties: {} };
  // Two instances show which initializers always give the same value.
  const samples = form === 'input' && !isPatch ? [schema.model, schema.model].map(describer.blank) : [];
  const places = new Map<string, FieldPlace>();

  for (const slot of view.slots) {
    const { field, paths } = slot;
    if (isUnlisted(field) || (form === 'input' && field.computed)) continue;
    describer.isPatch = isPatch && !!partialModelOf(slot);
    const property = describeSlot(slot, describer, isPatch);
    const held = samples[0] && peekValue(samples[0], field);
    const isRequired = !isPatch && !acceptsAbsence(slot, held, view.context);
    if (!isPatch) places.set(field.name, { ...slot, initial: held });
    const initial = isRequired ? undefined : constantDefault(slot, samples);
    if (initial !== undefined) property.default ??= initial;
    for (const path of paths) addProperty(result, path, property);
    if (isRequired && paths.length === 1) demand(result, paths[0]!);
    else if (isRequired)
      addKeywords(result, { anyOf: paths.map((path) => demand({}, path, describer.mayBeClosed)) });
  }
  for (const rule of schema.rules) addKeywords(result, rule.describeModel?.(places) ?? {});
  describer.isPatch = false;
  const others = schema.rest?.describe(describer, isPatch);
  describer.isPatch = isPatch;
  if (schema.version) {
    // Input with no version is taken for version 1, which this does not describe.
    addProperty(result, [schema.version.key], { type: 'integer', enum: [schema.version.current] });
    if (!isPatch) demand(result, [schema.version.key]);
  }

  // A schema that leaves a field out cannot forbid other keys.
  if (
    (others ?? (describer.options.unknownKeys ?? schema.unknownKeys) === 'reject') &&
    !schema.fields.some(isUnlisted)
  ) {
    // What a model writes, it also accepts, and ignores.
    for (const key of expectedKeys(view)) propertyOf(result, key, { readOnly: true });
    result.additionalProperties = others ?? false;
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
  const json = JSON.stringify(writeSlot(slot, samples[0]!, tracedDump({ io: 'input', omitEmpty: false }), 0));
  // Two samples made in one millisecond agree on the time, so a timestamp proves nothing.
  return json && !/T\d\d:\d\d:\d\d\.\d{3}Z"/.test(json) ? JSON.parse(json) : undefined;
}

function addProperty(holder: JsonSchema, [key, ...deeper]: readonly string[], schema: JsonSchema): void {
  const property = propertyOf(holder, key!, deeper.length ? {} : schema);
  if (deeper.length) addProperty(property, deeper, schema);
}

/** Requires a path. Only then must what lies along it be an object: otherwise the field is just absent. */
function demand(holder: JsonSchema, [key, ...deeper]: readonly string[], isTypeless?: boolean): JsonSchema {
  if (!isTypeless) holder.type ??= 'object';
  holder.required = [...new Set([...toList(holder.required), key])];
  if (deeper.length) demand(propertyOf(holder, key!, {}), deeper);
  return holder;
}

function propertyOf(holder: JsonSchema, key: string, initial: JsonSchema): JsonSchema {
  const properties = (holder.properties ??= {}) as JsonSchema;
  if (!member(properties, key)) put(properties, key, initial);
  return properties[key] as JsonSchema;
}

// Types describe themselves and know nothing of rules. So the rules travel down with the describer, through
// null and unions to each option, and through `each` to the items.

interface RuleDescriber extends Describer {
  /** The rules on the value that is described next. */
  rules: readonly Rule[];
}

export function withRules<T>(describer: RuleDescriber, rules: readonly Rule[], step: () => T): T {
  const outer = describer.rules;
  describer.rules = rules;
  const result = step();
  describer.rules = outer;
  return result;
}

/** The schema of a type, with the keywords of the describer's rules. */
export function describeRuled(type: Type, describer: RuleDescriber): JsonSchema {
  const { rules } = describer;
  const { '~kind': kind, parts } = type;
  const allowsNull = rules.every((rule) => passes(rule, null));
  if (kind === 'nullable' && !allowsNull) return describer.type(parts![0]!);
  if (kind === 'nullable' || kind === 'union' || type.wrapped) return type.describe(describer);

  // Rules judge the converted value, of which the wire form says nothing.
  const isConverted = kind === 'codec' || kind === 'instance' || (isScalar(type) && !!type.fromJson);
  const itemRules = isConverted ? [] : rules.flatMap((rule) => rule.itemRules ?? []);
  const schema = withRules(describer, itemRules, () => type.describe(describer));
  // Client generators take an object that lists no properties for one that may have none.
  if (kind === 'object' && describer.isOpenApi) schema.additionalProperties = true;
  const jsonType = schema.type === 'integer' ? 'number' : ((schema.type ?? 'unknown') as keyof Keywords);
  const isOpaque = isConverted || kind === 'model';
  // For `each`, a single value is its own item.
  const added = (isScalar(type) ? [...rules, ...itemRules] : rules)
    .map(({ keywords }) => keywords?.any ?? (isOpaque ? undefined : keywords?.[jsonType]))
    .filter((keywords) => !!keywords);
  for (const keywords of added) addKeywords(schema, keywords);
  // Rules skip null, which an untyped value may be, and keywords do not.
  return kind === 'unknown' && allowsNull && added.length ? { anyOf: [schema, { type: 'null' }] } : schema;
}

/** A keyword that the schema has already is kept, and both apply. A rule's `type` only ever narrows the schema's. */
export function addKeywords(schema: JsonSchema, keywords: JsonSchema): void {
  const clashes = Object.keys(keywords).some((key) => key in schema && key !== 'type');
  const copy = copyOf(keywords);
  Object.assign(schema, clashes ? { allOf: [...toList(schema.allOf), copy] } : copy);
}

/** The caller of `toJsonSchema` may edit what it gets. */
function copyOf(keywords: JsonSchema): JsonSchema {
  return JSON.parse(JSON.stringify(keywords)) as JsonSchema;
}

/** The other option of a schema that admits null. Types only ever give null as the second of two. */
export function besideNull({ anyOf }: JsonSchema): JsonSchema | undefined {
  const [other, last, more] = toList(anyOf) as JsonSchema[];
  return last?.type === 'null' && !more ? other : undefined;
}
