import { chainOf, type Class, type Members, override, remember, toList } from '../shared/objects';
import { singleton } from '../shared/runtime';
import { declarations, foreign, isBasePrototype, metadataOf } from '../types/model';
import type { EntityOptions, Props } from './options';
import { type Declaration, declarationOf, declareProps, type FieldRecord, peekDeclaration } from './registry';

/** A field after inheritance, with the last declaration that mentions it. */
export interface Inherited {
  readonly record: FieldRecord;
  readonly declaration: Declaration | undefined;
}

const fromStaticProps = /* @__PURE__ */ singleton('props', new WeakMap<object, Declaration>());

/** What a class and its ancestors declare, the oldest first. */
export function lineageOf(model: Class): Declaration[] {
  return [
    // The class that `@Entity()` returns shares the declaration of the one it wraps.
    ...new Set(chainOf(model).reverse().flatMap(declarationsOf)),
    ...toList(foreign.halfOf?.(model) as Declaration | undefined),
  ];
}

/** What one class declares itself. */
export function declarationsOf(model: Class): Declaration[] {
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

/** Rules and extensions add up. `name` and `subtypes` describe one class and are not inherited. */
export function inheritOptions(model: Class, lineage: readonly Declaration[]): EntityOptions {
  const all = lineage.map(({ options }) => options);
  const own = peekDeclaration(model)?.options;
  return {
    ...all.reduce<EntityOptions>(override, {}),
    name: own?.name,
    subtypes: own?.subtypes,
    rules: all.flatMap(({ rules }) => rules ?? []),
    extensions: [...new Set(all.flatMap(({ extensions }) => extensions ?? []))],
  };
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
