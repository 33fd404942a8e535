import { lineageOf, type Class } from '../shared';

/** A field of a code-first type. */
export interface GraphqlField {
  readonly name: string;
  /** What clients call it. */
  readonly schemaName: string;
  /** A class, an enum or a scalar, without any list around it. */
  readonly type: unknown;
  readonly options: { readonly defaultValue?: unknown; readonly middleware?: readonly unknown[] };
}

interface Recorded extends Omit<GraphqlField, 'type'> {
  typeFn?(): unknown;
}

/** The package keeps these in globals, so it is not loaded. */
interface Registries {
  GqlLazyMetadataStorageHost?: { lazyMetadataByTarget?: Map<unknown, (() => void)[]> };
  GqlTypeMetadataStorage?: {
    metadataByTargetCollection?: { get(target: Class): { fields: { getAll(): Recorded[] } } };
    getObjectTypesMetadata(): { target: Class }[];
    getInterfacesMetadata(): { target: Class }[];
  };
}

/** The CLI plugin lists fields in this static method. */
const PLUGIN = '_GRAPHQL_METADATA_FACTORY';

/** The fields of a code-first class, inherited ones included. Any other value has none. */
export function graphqlFieldsOf(type: unknown): GraphqlField[] {
  const { GqlLazyMetadataStorageHost: pending, GqlTypeMetadataStorage: types } = globalThis as Registries;
  const lineage = lineageOf(type).reverse();
  if (!lineage.some((link) => Reflect.hasMetadata('graphql:class_type', link))) return [];
  // `@Field` records nothing until the schema is built. Each step runs only once, whoever asks first.
  for (const link of lineage) pending?.lazyMetadataByTarget?.get(link)?.forEach((step) => step());
  const recorded = lineage.flatMap((link) => [
    ...pluginFieldsOf(link),
    ...(types?.metadataByTargetCollection?.get(link).fields.getAll() ?? []),
  ]);
  const fields = recorded.map(({ name, schemaName, options, typeFn }): GraphqlField => ({
    name,
    schemaName,
    options,
    type: innermost(typeFn?.()),
  }));
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

function pluginFieldsOf(link: Class): Recorded[] {
  if (!Object.hasOwn(link, PLUGIN)) return [];
  const listed = (Reflect.get(link, PLUGIN) as () => Record<string, { type?: () => unknown }>)();
  return Object.entries(listed)
    .filter(([name]) => !Reflect.getMetadata('graphql:hide_field', link.prototype as object, name))
    .map(([name, { type }]) => ({ name, schemaName: name, options: {}, typeFn: () => type?.() }));
}

/** Every class in the process that GraphQL may send. */
export function graphqlOutputClasses(): Class[] {
  const { GqlTypeMetadataStorage: types } = globalThis as Registries;
  const entries = types ? [...types.getObjectTypesMetadata(), ...types.getInterfacesMetadata()] : [];
  return [...new Set(entries.map(({ target }) => target))];
}

/** What `@Args({ type })` names for a parameter, such as `[Line]`. Older versions of the package do not tell. */
export function graphqlTypeOf(host: Class, method: string, index: number): unknown {
  const entries = Reflect.getMetadata('graphql:args_type', host, method) as
    { index: number; typeFn?(): unknown }[] | undefined;
  return entries?.find((entry) => entry.index === index)?.typeFn?.();
}

export function innermost(type: unknown): unknown {
  return Array.isArray(type) ? innermost(type[0]) : type;
}
