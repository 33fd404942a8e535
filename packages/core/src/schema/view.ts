import { misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { remember, toList, type Class } from '../shared/objects';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import type { Field } from './field';
import type { ContextOptions, Mapping, Passage } from './options';
import { schemaFor, type Schema } from './schema';

/** The two wire forms of a model: what `parse` reads and what `serialize` writes. */
export type Io = 'input' | 'output';

/** A wire form, or the instance's own fields. */
export type Form = Io | 'own';

/** A field as one view sees it. */
export interface Slot {
  readonly field: Field;
  /** Where it is on the wire, first choice first. */
  readonly paths: readonly (readonly string[])[];
  /** Its one key, if the value there goes to a data property with nothing in between. */
  readonly directKey: string | undefined;
  /** Passes JSON values that need neither converting nor looking into. */
  readonly isReady: ((value: unknown) => boolean) | undefined;
  /** The mappings of this form. Reading output, or writing input, takes the other mapping as the inverse. */
  readonly decode: Mapping | undefined;
  readonly encode: Mapping | undefined;
  readonly optional: boolean;
  readonly rules: readonly Rule[];
  /** The context checks it only when it is present, whatever its rules say. */
  readonly isRelaxed: boolean;
  /** Its rules may read other fields, so they wait until the whole instance is loaded. */
  readonly isLate: boolean;
  /** The context to use inside it, or false to leave it unchecked. */
  readonly nested: string | false | undefined;
}

/** A model in one form and one context. */
export interface View {
  readonly schema: Schema;
  readonly form: Form;
  readonly context: string | undefined;
  /** In declaration order. An input view has computed fields too, for their rules. */
  readonly slots: readonly Slot[];
  /** The slots that are not computed, in load order. */
  readonly stored: readonly Slot[];
  /** Some rule has to wait for the whole instance. */
  readonly hasLateRules: boolean;
  /** This model, or one that it may hold, has the context. */
  readonly knowsContext: boolean;
  /** Generated code, once there is some. */
  read?: unknown;
  write?: unknown;
}

const expected = /* @__PURE__ */ new WeakMap<View, Set<string>>();
const held = /* @__PURE__ */ new WeakMap<Schema, Set<Schema>>();

export function viewOf(model: Class, form: Form, context: string | undefined): View {
  const schema = schemaFor(model);
  const key = context === undefined ? form : `${form} ${context}`;
  return (schema.views.get(key) as View | undefined) ?? createView(schema, form, context, key);
}

/** Whether a field may cross the wire in a context. With none named, a restricted field may not. */
export function mayPass(passage: Passage | undefined, context: string | undefined): boolean {
  return Array.isArray(passage) ? passage.includes(context) : passage !== false;
}

/** The top-level keys that are no surprise in a view's input. What a model writes, it also accepts. */
export function expectedKeys(view: View): ReadonlySet<string> {
  return remember(expected, view, () => {
    const { schema, form, context, slots } = view;
    if (form === 'own') return new Set(slots.map(({ field }) => field.name));
    const all = [...view.stored, ...viewOf(schema.model, 'output', context).slots];
    return new Set(all.flatMap(({ paths }) => paths.map(([key]) => key!)));
  });
}

export function unknownContext(schema: Schema, context: string): never {
  const known = [...contextsFrom([schema])].join(', ') || 'none';
  return misuse(`${schema.name} has no context "${context}" (it has: ${known})`);
}

function createView(schema: Schema, form: Form, context: string | undefined, key: string): View {
  if (!/^(input|output|own)$/.test(form)) misuse(`io must be 'input' or 'output'`);
  const options = schema.contexts.get(context!) ?? {};
  const slots = schema.fields
    .filter(({ name }) => options.include?.includes(name) ?? !options.exclude?.includes(name))
    .filter(
      ({ options }) =>
        form === 'own' || mayPass(options[form === 'input' ? 'deserialize' : 'serialize'], context),
    )
    .map((field) => createSlot(schema, field, form, options));
  if (form === 'output') assertDistinct(schema, slots);
  const slotOf = new Map(slots.map((slot) => [slot.field, slot]));
  // This also resolves every nested model, so a mistake in one shows at first use, whatever the data.
  const contexts = contextsFrom([schema]);
  const view: View = {
    schema,
    form,
    context,
    slots,
    stored: schema.stored.flatMap((field) => slotOf.get(field) ?? []),
    hasLateRules: schema.rules.length > 0 || slots.some((slot) => slot.isLate),
    knowsContext: context === undefined || contexts.has(context),
    read: undefined,
    write: undefined,
  };
  schema.views.set(key, view);
  return view;
}

function createSlot(schema: Schema, field: Field, form: Form, options: ContextOptions): Slot {
  const { name, decode, encode } = field;
  const isMapped = form === 'input' ? decode : form === 'output' && encode;
  const own = <T>(byField: Readonly<Record<string, T>> = {}): T | undefined =>
    Object.hasOwn(byField, name) ? byField[name] : undefined;
  const replaced = own(options.rules);
  const rules = replaced ? toList(replaced).map((rule) => toRule(rule, !field.isTyped)) : field.rules;
  const relaxed = !!options.optional?.includes(name);
  const nested = own(options.nested);
  if (nested && !contextsFrom(modelsIn(field.type)).has(nested)) {
    misuse(`${schema.name}.${name} holds no model with the context "${nested}"`);
  }
  const base = withoutNull(field.type);
  const paths = form === 'output' ? [field.to] : field.from;
  const [key, ...otherKeys] = paths.flat() as [string];
  const isIndirect =
    otherKeys.length || key in Object.prototype || (isMapped && decode) || field.isLive || field.isShadowing;
  return {
    field,
    paths,
    isReady: isScalar(base) && !base.fromJson ? base.is : undefined,
    directKey: isIndirect || nested !== undefined ? undefined : asPropertyKey(key),
    decode: isMapped ? decode : undefined,
    encode: isMapped ? encode : undefined,
    optional: field.optional || relaxed,
    rules,
    isRelaxed: relaxed,
    isLate: rules.some((rule) => field.computed || !rule.test),
    nested,
  };
}

/** The same text, in the interned form that engines look properties up by without first searching for it. */
function asPropertyKey(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0]!;
}

function assertDistinct(schema: Schema, slots: readonly Slot[]): void {
  const owners = new Map(slots.map(({ field }) => [JSON.stringify(field.to), field]));
  for (const { field } of slots) {
    for (let length = 1; length <= field.to.length; length++) {
      const other = owners.get(JSON.stringify(field.to.slice(0, length))) ?? field;
      if (other !== field)
        misuse(`${schema.name}.${field.name} and ${other.name} are written to the same place`);
    }
  }
}

function modelsIn(type: Type): Schema[] {
  return partsOf(type)
    .filter(isModelType)
    .map(({ model }) => schemaFor(model));
}

/** The contexts of these models and of all that they may hold. */
function contextsFrom(roots: readonly Schema[]): Set<string> {
  const found = new Set(roots);
  const contexts = new Set<string>();
  for (const schema of found) {
    for (const name of schema.contexts.keys()) contexts.add(name);
    for (const inner of remember(held, schema, () => heldBy(schema))) found.add(inner);
  }
  return contexts;
}

function heldBy({ fields, subtypes }: Schema): Set<Schema> {
  return new Set([...fields.map(({ type }) => type), ...toList(subtypes)].flatMap(modelsIn));
}

/** The model that a patch may change a part of. One with subtypes, or a mapped field, is replaced whole. */
export function partialModelOf({ field, decode }: Slot): Class | undefined {
  const type = withoutNull(field.type);
  return isModelType(type) && !decode && !schemaFor(type.model).subtypes ? type.model : undefined;
}
