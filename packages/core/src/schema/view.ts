import { misuse } from '../issues/errors';
import { caches } from '../settings/caches';
import { type Class, remember, toList } from '../shared/objects';
import { modelsFrom, unknownContext } from './contexts';
import type { WireAccess } from './options';
import type { Schema } from './resolve';
import { schemaFor } from './schema';
import { createSlot, type Form, type Slot } from './slot';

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
  const options = schema.contexts.get(context!) ?? {};
  const slots = schema.fields
    .filter(({ name }) => options.include?.includes(name) ?? !options.exclude?.includes(name))
    .filter(
      ({ options }) =>
        form === 'own' ||
        form === 'stored' ||
        mayCross(options[form === 'input' ? 'deserialize' : 'serialize'], context),
    )
    .map((field) => createSlot(schema, field, form, options));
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
  viewWithoutContext: View | null | undefined;
}

export function noteView(walk: ContextCheck, view: View): void {
  if (view.knowsContext) walk.viewWithoutContext = null;
  else if (walk.viewWithoutContext === undefined) walk.viewWithoutContext = view;
}

export function assertContextKnown({ viewWithoutContext: view }: ContextCheck): void {
  if (view) unknownContext(view.schema, view.context!);
}
