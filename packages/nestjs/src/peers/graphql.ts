import { lineageOf, type Class } from '../shared';
import { probe, type Exports, type Proof } from './proof';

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

interface RecordedParameter {
  readonly methodName: string;
  readonly index: number;
  readonly options?: { readonly isArray?: boolean; readonly arrayDepth?: number };
  typeFn?(): unknown;
}

interface Records {
  readonly fields: { getAll(): Recorded[] };
  readonly params: { getAll(): RecordedParameter[] };
}

/** The package keeps these in globals, so it is not loaded. */
interface Registries {
  GqlLazyMetadataStorageHost?: { lazyMetadataByTarget?: Map<unknown, (() => void)[]> };
  GqlTypeMetadataStorage?: {
    metadataByTargetCollection?: { get(target: Class): Records };
    getObjectTypesMetadata(): { name: string; target: Class }[];
    getInterfacesMetadata(): { name: string; target: Class }[];
  };
}

/** The CLI plugin lists fields in this static method. */
const PLUGIN = '_GRAPHQL_METADATA_FACTORY';

/** The decorators record nothing until the schema is built. Each step runs only once, whoever asks first. */
function recordsOf(type: Class): Records | undefined {
  const { GqlLazyMetadataStorageHost: pending, GqlTypeMetadataStorage: types } = globalThis as Registries;
  pending?.lazyMetadataByTarget?.get(type)?.forEach((step) => step());
  return types?.metadataByTargetCollection?.get(type);
}

/** The fields of a code-first class, inherited ones included. Any other value has none. */
export function graphqlFieldsOf(type: unknown): GraphqlField[] {
  const lineage = lineageOf(type).reverse();
  if (!lineage.some((link) => Reflect.hasMetadata('graphql:class_type', link))) return [];
  const recorded = lineage.flatMap((link) => [
    ...pluginFieldsOf(link),
    ...(recordsOf(link)?.fields.getAll() ?? []),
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

/** The code-first classes behind an object or an interface of this name. */
export function graphqlClassesNamed(name: string): Class[] {
  const { GqlTypeMetadataStorage: types } = globalThis as Registries;
  const entries = types ? [...types.getObjectTypesMetadata(), ...types.getInterfacesMetadata()] : [];
  return [...new Set(entries.filter((entry) => entry.name === name).map(({ target }) => target))];
}

/**
 * The type that GraphQL gives a parameter, such as `[Line]`. Before version 14 only the steps of a resolver tell, and
 * those of a schema-first one must not be run.
 */
export function graphqlTypeOf(resolver: Class, method: string, index: number, isCodeFirst: boolean): unknown {
  const listed = Reflect.getMetadata('graphql:args_type', resolver, method) as
    RecordedParameter[] | undefined;
  const named = listed?.find((entry) => entry.index === index)?.typeFn?.();
  if (named !== undefined || !isCodeFirst) return named;
  const { typeFn, options } =
    lineageOf(resolver)
      .reverse()
      .flatMap((link) => recordsOf(link)?.params.getAll() ?? [])
      .findLast((entry) => entry.methodName === method && entry.index === index) ?? {};
  let type = typeFn && innermost(typeFn());
  for (let depth = options?.isArray ? (options.arrayDepth ?? 1) : 0; depth > 0; depth--) type = [type];
  return type;
}

export function innermost(type: unknown): unknown {
  return Array.isArray(type) ? innermost(type[0]) : type;
}

export const GRAPHQL_PROOFS: Proof[] = [
  {
    package: '@nestjs/graphql',
    reads: 'the fields and arguments that its decorators declare',
    marks: ({ Query }: Exports) => Query('probe'),
    holds({ Args, Field, ObjectType }) {
      const { type } = probe({ field: Field(() => String, { name: 'renamed' }) });
      // No schema shows an abstract type.
      ObjectType({ isAbstract: true })(type);
      const resolver = probe({ parameter: Args('list', { type: () => [String] }) });
      const [item] = graphqlTypeOf(resolver.type, 'act', 0, true) as unknown[];
      const [field] = graphqlFieldsOf(type);
      return (
        field?.schemaName === 'renamed' &&
        field.type === String &&
        item === String &&
        graphqlClassesNamed(type.name).includes(type)
      );
    },
  },
];
