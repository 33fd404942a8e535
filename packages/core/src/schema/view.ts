import { misuse } from '../issues/errors';
import type { Rule } from '../rules/rule';
import { caches } from '../settings';
import { type Class, remember, toList } from '../shared/objects';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Form, Type } from '../types/type';
import { type Field, pathsIn } from './field';
import type { Mapping, WireAccess } from './options';
import type { FieldChanges } from './registry';
import { modelsFrom, unknownContext } from './related';
import { type Schema, schemaFor } from './schema';

/** A field as one view sees it. */
export interface Slot {
  readonly field: Field;
  /** What its value is read as. */
  readonly type: Type;
  /** Where it is on the wire, first choice first. */
  readonly paths: readonly (readonly string[])[];
  /** Its key, if it has just one and no object inherits that. */
  readonly key: string | undefined;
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

function createSlot(schema: Schema, field: Field, form: Form, changes: FieldChanges): Slot {
  const { name, type, decode, encode } = field;
  const { rules = field.rules, isRelaxed = false, nested } = changes;
  const isMapped = form === 'input' ? decode : form === 'output' && encode;
  // An issue with a held value names the place where input has it.
  const paths = pathsIn(field, form === 'own' ? 'input' : form);
  // A database has null for what is absent.
  const readsNull = form === 'stored' && field.optional && !field.nullable;
  return {
    field,
    // The rules of a field that converts its value are for what comes of that.
    type:
      withoutNull(type).forField?.(
        type,
        field.isConverting ? [] : rules,
        field.optional,
        `${schema.name}.${name}`,
      ) ?? type,
    paths,
    key: keyOf(paths),
    decode: isMapped ? decode : readsNull ? (value) => value ?? undefined : undefined,
    encode: isMapped ? encode : undefined,
    optional: field.optional || isRelaxed,
    rules,
    isRelaxed,
    isLate: rules.some((rule) => field.computed || !rule.test),
    nested,
  };
}

export function keyOf(paths: Slot['paths']): string | undefined {
  const [key, deeper] = paths[0]!;
  if (paths.length > 1 || deeper !== undefined || key! in Object.prototype) return undefined;
  // This gives the interned form of the text, which engines look properties up by without first searching for it.
  const holder = Object.create(null) as Record<string, true>;
  holder[key!] = true;
  return Object.keys(holder)[0];
}

/** The model that a patch may change a part of. One with subtypes is replaced whole. */
export function partialModelIn(declared: Type): Class | undefined {
  const type = withoutNull(declared);
  const needsWhole = type.takesWhole || (type.wrapped && !type.forPatch);
  return isModelType(type) && !needsWhole && !schemaFor(type.model).subtypes ? type.model : undefined;
}

/** The same for a field. A mapped one is replaced whole too. */
export function partialModelOf({ field, decode }: Slot): Class | undefined {
  return decode ? undefined : partialModelIn(field.type);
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
  /** This model, or one that it may hold, has the context. */
  readonly knowsContext: boolean;
  /** Its generated writer, once it has one. */
  write: unknown;
}

const expected = /* @__PURE__ */ new WeakMap<View, Set<string>>();

export function viewOf(model: Class, form: Form, context: string | undefined): View {
  if (Array.isArray(context)) misuse('only writing takes a list of contexts');
  const schema = schemaFor(model);
  const key = context === undefined ? form : `${form} ${context}`;
  return (schema.views.get(key) as View | undefined) ?? createView(schema, form, context, key);
}

/** Whether a field may cross the wire in a context. With none named, a restricted field may not. */
export function mayCross(access: WireAccess | undefined, context: string | undefined): boolean {
  return Array.isArray(access) ? access.includes(context) : access !== false;
}

/** The top-level keys that are no surprise in a view's input. What a model writes, it also accepts. */
export function expectedKeys(view: View): ReadonlySet<string> {
  return remember(expected, view, () => {
    const { schema, form, context, slots } = view;
    if (form === 'own') return new Set(slots.map(({ field }) => field.name));
    const all =
      form === 'stored' ? view.stored : [...view.stored, ...viewOf(schema.model, 'output', context).slots];
    return new Set([
      ...all.flatMap(({ paths }) => paths.map(([key]) => key!)),
      ...toList(schema.version?.key),
    ]);
  });
}

function createView(schema: Schema, form: Form, context: string | undefined, key: string): View {
  if (!/^(input|output|stored|own)$/.test(form)) misuse(`io must be 'input', 'output' or 'stored'`);
  if (form === 'stored' && context !== undefined)
    misuse(`io: 'stored' has every field, so it takes no context`);
  const slots = schema.fields
    .filter(
      ({ options }) =>
        form === 'own' ||
        form === 'stored' ||
        mayCross(options[form === 'input' ? 'deserialize' : 'serialize'], context),
    )
    .flatMap((field) => {
      const changes = schema.changesIn ? schema.changesIn(context, schema, field) : {};
      return changes ? createSlot(schema, field, form, changes) : [];
    });
  if (form === 'output') assertDistinct(schema, slots);
  if (form === 'stored')
    assertDistinct(
      schema,
      slots.filter(({ field }) => !field.computed),
    );
  const slotOf = new Map(slots.map((slot) => [slot.field, slot]));
  // This also resolves every nested model, so a mistake in one shows at first use, whatever the data.
  const reachable = modelsFrom([schema]);
  const view: View = {
    schema,
    form,
    context,
    slots,
    stored: schema.stored.flatMap((field) => slotOf.get(field) ?? []),
    knowsContext: context === undefined || [...reachable].some(({ contexts }) => contexts.has(context)),
    write: undefined,
  };
  if (caches.contexts.has(context)) schema.views.set(key, view);
  return view;
}

function assertDistinct(schema: Schema, slots: readonly Slot[]): void {
  const owners = new Map(slots.map(({ field, paths }) => [JSON.stringify(paths[0]), field]));
  for (const { field, paths } of slots) {
    for (let length = 1; length <= paths[0]!.length; length++) {
      const other = owners.get(JSON.stringify(paths[0]!.slice(0, length))) ?? field;
      if (other !== field)
        misuse(`${schema.name}.${field.name} and ${other.name} are written to the same place`);
    }
  }
}

/** A walk in a context. The context is misuse only if none of the models that the walk meets has it. */
export interface ContextCheck {
  /** The first view met, or null once one is met that has the context. */
  viewWithoutContext?: View | null | undefined;
}

export function noteView(walk: ContextCheck, view: View): void {
  if (view.knowsContext) walk.viewWithoutContext = null;
  else if (walk.viewWithoutContext === undefined) walk.viewWithoutContext = view;
}

export function assertContextKnown({ viewWithoutContext: view }: ContextCheck): void {
  if (view) unknownContext(view.schema, view.context!);
}
