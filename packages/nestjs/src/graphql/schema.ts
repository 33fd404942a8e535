import { graphqlClassesNamed, graphqlFieldsOf } from '../peers/graphql';
import { resolvedFieldOf } from '../peers/handlers';
import type { Route } from '../routes/route';
import type { Class, Members } from '../shared';

// The little that the adapter uses of graphql-js, which it does not load.

export interface Info {
  /** `prev` is absent for a field of the root. */
  readonly path: { readonly prev?: unknown };
  readonly fieldName: string;
  readonly returnType: GraphqlType;
}

export type Resolve = (source: unknown, args: unknown, context: object | undefined, info: Info) => unknown;

export interface GraphqlType {
  readonly [Symbol.toStringTag]: string;
  readonly name: string;
  /** What a list or a non-null type wraps. */
  readonly ofType?: GraphqlType;
  getFields(): Record<string, GraphqlMember>;
  getInterfaces(): readonly GraphqlType[];
}

/** A field of an object or an input type, or an argument. */
export interface GraphqlMember {
  readonly name: string;
  readonly type: GraphqlType;
  readonly args?: readonly GraphqlMember[];
  readonly defaultValue?: unknown;
  resolve?: Resolve | undefined;
}

export interface GraphqlSchema {
  getTypeMap(): Record<string, GraphqlType>;
  getQueryType(): GraphqlType | null | undefined;
  getMutationType(): GraphqlType | null | undefined;
  getSubscriptionType(): GraphqlType | null | undefined;
}

/** The options of `GraphQLModule` that say who answers a field. */
export interface GraphqlOptions {
  readonly autoSchemaFile?: unknown;
  readonly include?: readonly unknown[];
  readonly resolvers?: Record<string, Members> | readonly Record<string, Members>[];
  readonly fieldResolver?: Resolve;
  readonly fieldResolverEnhancers?: readonly string[];
}

/** A field of an object type in the built schema. */
export interface OutputField {
  readonly name: string;
  /** The property that it reads. */
  readonly property: string;
  /** Its type, without any list around it. */
  readonly type: GraphqlType;
  readonly definition: GraphqlMember;
  /** The method that answers it. */
  readonly route: Route | undefined;
  /** The app answers it by a function of its own, and so decides what it shows. */
  readonly isResolved: boolean;
  readonly hasMiddleware: boolean;
}

export interface OutputType {
  /** The code-first classes behind it and its interfaces. */
  readonly classes: readonly Class[];
  readonly fields: readonly OutputField[];
}

export function kindOf(type: GraphqlType): string {
  return type[Symbol.toStringTag].replace(/^GraphQL|Type$/g, '');
}

export function isCustomScalar(type: GraphqlType): boolean {
  return kindOf(type) === 'Scalar' && !/^(String|Int|Float|Boolean|ID)$/.test(type.name);
}

export function named(type: GraphqlType): GraphqlType {
  return type.ofType ? named(type.ofType) : type;
}

/** All that a schema can send. */
export function outputTypesOf(
  schema: GraphqlSchema,
  resolvers: readonly Route[],
  options: GraphqlOptions,
): Map<GraphqlType, OutputType> {
  const routes = new Map(
    resolvers.map((route) => [resolvedFieldOf(route.controller, route.handler, route.method), route]),
  );
  const roots = new Map([
    [schema.getQueryType(), 'Query'],
    [schema.getMutationType(), 'Mutation'],
    [schema.getSubscriptionType(), 'Subscription'],
  ]);
  const maps = [options.resolvers ?? []].flat();

  const describe = (type: GraphqlType): OutputType => {
    const names = [type, ...type.getInterfaces()].map(({ name }) => name);
    const classes = options.autoSchemaFile ? names.flatMap(graphqlClassesNamed) : [];
    const declared = classes.flatMap(graphqlFieldsOf);
    const fields = Object.entries(type.getFields()).map(([name, definition]): OutputField => {
      const own = declared.find(({ schemaName }) => schemaName === name);
      const route = [...names, roots.get(type)].map((owner) => routes.get(`${owner}.${name}`)).find(Boolean);
      return {
        name,
        property: own?.name ?? name,
        type: named(definition.type),
        definition,
        route,
        isResolved: !!route || maps.some((map) => map[type.name]?.[name]),
        hasMiddleware: !!own?.options.middleware?.length,
      };
    });
    return { classes, fields };
  };
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => kindOf(type) === 'Object' && !type.name.startsWith('__'),
  );
  return new Map(types.map((type) => [type, describe(type)]));
}
