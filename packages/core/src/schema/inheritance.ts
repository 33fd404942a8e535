import { chainOf, type Class, member, type Members, override, remember, toList } from '../shared/objects';
import { singleton } from '../shared/runtime';
import { declarations, isBasePrototype, metadataOf } from '../types/model';
import type { ContextOptions, EntityOptions, Props } from './options';
import { type Declaration, declarationOf, declareProps, type FieldRecord, peekDeclaration } from './registry';

/** A field after inheritance, with the last declaration that mentions it. */
export interface Inherited {
  readonly record: FieldRecord;
  readonly declaration: Declaration | undefined;
}

const fromStaticProps = /* @__PURE__ */ singleton('props', new WeakMap<object, Declaration>());

/** What a class and its ancestors declare, the oldest first. */
export function lineageOf(model: Class): Declaration[] {
  const lineage = chainOf(model).reverse().flatMap(declarationsOf);
  // The class that `@Entity()` returns shares the declaration of the one it wraps.
  return [...new Set(lineage)];
}

function declarationsOf(model: Class): Declaration[] {
  const props =
    Object.hasOwn(model, 'props') &&
    remember(fromStaticProps, model, () =>
      declareProps(
        { fields: new Map(), options: {}, isFromProps: true },
        model.name,
        (model as unknown as Members).props as Props,
      ),
    );
  return [props, declarations.get(metadataOf(model)!), declarations.get(model)].filter(
    Boolean,
  ) as Declaration[];
}

/** A subclass adds to its parent's rules and overrides its other options. */
export function inheritFields(lineage: readonly Declaration[]): Map<string, Inherited> {
  const fields = new Map<string, Inherited>();
  for (const { managed } of lineage)
    managed?.forEach((name) => fields.set(name, { record: {}, declaration: undefined }));
  for (const declaration of lineage) {
    for (const [name, own] of declaration.fields) {
      const base = (own.inherit !== false && fields.get(name)?.record) || {};
      const record = override(base, own);
      record.rules = [...(base.rules ?? []), ...(own.rules ?? [])];
      // A mapping belongs to the location that it was declared with.
      if (own.from) record.fromMap = own.fromMap;
      if (own.to) record.toMap = own.toMap;
      fields.set(name, { record, declaration });
    }
  }
  return fields;
}

/** Rules, extensions and contexts add up. `name` and `subtypes` describe one class and are not inherited. */
export function inheritOptions(model: Class, lineage: readonly Declaration[]): EntityOptions {
  const all = lineage.map(({ options }) => options);
  const own = peekDeclaration(model)?.options;
  return {
    ...all.reduce<EntityOptions>(override, {}),
    name: own?.name,
    subtypes: own?.subtypes,
    contexts: inheritContexts(lineage),
    rules: all.flatMap(({ rules }) => rules ?? []),
    extensions: [...new Set(all.flatMap(({ extensions }) => extensions ?? []))],
  };
}

function inheritContexts(lineage: readonly Declaration[]): Contexts {
  let contexts: Contexts = {};
  const names: string[] = [];
  for (const { options, fields, managed = [] } of lineage) {
    contexts = withContexts(contexts, options.contexts, names);
    names.push(...fields.keys(), ...managed);
  }
  return contexts;
}

type Contexts = Readonly<Record<string, ContextOptions>>;

/** A context takes the place of an earlier one of its name, but goes on hiding what that hid of the fields in `names`. */
export function withContexts(
  earlier: Contexts = {},
  later: Contexts = {},
  names: readonly string[],
): Contexts {
  const merged = Object.entries(later).map(([name, own]): [string, ContextOptions] => {
    const base = own?.inherit !== false && (member(earlier, name) as ContextOptions | undefined);
    if (!base) return [name, own];
    const hidden = base.include
      ? names.filter((each) => !base.include!.includes(each))
      : toList(base.exclude);
    const inner = Object.entries(base.nested ?? {}).filter(([, context]) => context);
    const nested = { ...Object.fromEntries(inner), ...own.nested };
    return [name, { ...own, nested, ...(!own.include && { exclude: [...hidden, ...toList(own.exclude)] }) }];
  });
  return { ...earlier, ...Object.fromEntries(merged) };
}

// A class whose constructor calls `super.entt()` manages all its initialised fields, decorated or not.

const mentions = /* @__PURE__ */ new WeakMap<Class, boolean>();
const probing = /* @__PURE__ */ new WeakSet<Class>();

/**
 * Whether a class could be managed. Only an instance shows whether it is, so the source is read just to spare every
 * other class a constructor call that it did not ask for.
 */
export function callsEntt(model: Class): boolean {
  return (
    'entt' in model.prototype &&
    chainOf(model).some((link) =>
      remember(
        mentions,
        link,
        () =>
          !isBasePrototype(link.prototype ?? {}) &&
          /[."']entt\b(?!-)/.test(Function.prototype.toString.call(link)),
      ),
    )
  );
}

export function isBeingProbed(model: Class): boolean {
  return probing.has(model);
}

/** Whether a class is managed. Only an instance shows that, and which fields there are, so one is made if need be. */
export function discoverManagedFields(model: Class, { construct }: EntityOptions): boolean {
  if (probing.has(model)) return true;
  if (!construct && callsEntt(model) && !managedFieldsOf(model)) {
    probing.add(model);
    try {
      Reflect.construct(model, []);
    } finally {
      probing.delete(model);
    }
  }
  return lineageOf(model).some(({ managed }) => managed);
}

export function noteManagedFields(model: Class, names: readonly string[]): void {
  const known = managedFieldsOf(model);
  if (known && names.every((name) => known.has(name))) return;
  declarationOf(model).managed = new Set([...(known ?? []), ...names]);
}

function managedFieldsOf(model: Class): Set<string> | undefined {
  return peekDeclaration(model)?.managed;
}
