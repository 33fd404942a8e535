import { chainOf, override, remember, type Class, type Members } from '../shared/objects';
import { singleton } from '../shared/singleton';
import { declarations, metadataOf } from '../types/model';
import type { EntityOptions, Props } from './options';
import { declareProps } from './props';
import { peekDeclaration, type Declaration, type FieldRecord } from './registry';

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
    contexts: Object.assign({}, ...all.map(({ contexts }) => contexts)),
    rules: all.flatMap(({ rules }) => rules ?? []),
    extensions: [...new Set(all.flatMap(({ extensions }) => extensions ?? []))],
  };
}
