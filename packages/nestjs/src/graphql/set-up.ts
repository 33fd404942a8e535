import { about, fatal, mistakeIn, report, settledBy, unreadable, type Finding } from '../audit/findings';
import { globalPipesOf } from '../audit/globals';
import { auditGraphqlInput } from '../audit/graphql-input';
import { auditGraphqlOutput } from '../audit/graphql-output';
import { assertContextsKnown } from '../audit/results';
import { bindInput, subjectOf } from '../channels/bind';
import { resolvedFieldOf } from '../peers/handlers';
import type { App } from '../request/app';
import type { Binding } from '../request/read-bound';
import { interceptFirst, interceptorsOf, returnsOf, sendingOf } from '../routes/bind-response';
import { auditPipeScopes } from '../routes/pipe-classes';
import { findMethods, type ModuleRecord, type Route } from '../routes/route';
import { isObject } from '../shared';
import { RESULT_NOTER } from './copies';
import { guardOutput } from './output';
import { filterFor, interceptorFor, type Filter } from './returns';
import {
  outputTypesOf,
  type GraphqlOptions,
  type GraphqlSchema,
  type GraphqlType,
  type OutputField,
  type OutputType,
} from './schema';

interface Driver {
  generateSchema(options: GraphqlOptions): Promise<GraphqlSchema | null> | null;
}

/**
 * Has each GraphQL driver of an app prepare its resolvers just before it builds its schema, and show the schema before
 * it serves it. Gives a function that stops the start if none did.
 */
export function attachToDrivers(app: App): () => void {
  const modules = [...app.modules.values()];
  let isAttached = false;
  for (const { instance } of modules.flatMap(({ providers }) => [...providers.values()])) {
    if (!isDriver(instance)) continue;
    const generate = instance.generateSchema.bind(instance);
    instance.generateSchema = (options) => {
      isAttached = true;
      return generateGuarded(app, options, generate);
    };
  }
  return () => {
    if (isAttached || !modules.some(({ metatype }) => metatype.name === 'GraphQLModule')) return;
    report([{ ...fatal(unreadable('the schema that it builds')), subject: '@nestjs/graphql' }]);
  };
}

/** A provider may be a proxy that answers to any name, so its class is asked. */
function isDriver(provider: unknown): provider is Driver {
  const prototype: unknown = isObject(provider) && Object.getPrototypeOf(provider);
  return isObject(prototype) && 'generateSchema' in prototype && 'mergeDefaultOptions' in prototype;
}

/** A resolver's method, and what was found before the schema was built. */
interface Prepared {
  readonly route: Route;
  readonly bindings: readonly Binding[];
  readonly findings: readonly Finding[];
}

async function generateGuarded(
  app: App,
  options: GraphqlOptions,
  generate: Driver['generateSchema'],
): Promise<GraphqlSchema | null> {
  // A resolver that a factory makes is known only now.
  const resolvers = findMethods(app.modules)
    .filter(({ channels }) => channels.includes('graphql'))
    .filter(isIncluded(app, options));
  const prepared: Prepared[] = [];
  const filters = new Map<Route, Filter>();
  for (const route of resolvers.filter(({ channels }) => channels[0] === 'graphql')) {
    const findings: Finding[] = [];
    let bindings: Binding[] = [];
    try {
      bindings = await bindInput(route, app, findings, !!options.autoSchemaFile);
      findings.push(...auditPipeScopes(route));
      const returns = returnsOf(route);
      if (returns) assertContextsKnown(returns);
      const filter = returns && filterFor(route.name, returns, sendingOf(route, app));
      const ours = interceptorsOf(route, app).length ? [RESULT_NOTER] : [];
      if (filter && isIntercepted(route, options)) ours.push(interceptorFor(filter));
      else if (filter) filters.set(route, filter);
      interceptFirst(route, ...ours);
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
    prepared.push({ route, bindings, findings });
  }

  const schema = await generate(options);
  const types = schema ? outputTypesOf(schema, resolvers, options) : new Map<GraphqlType, OutputType>();
  const fields = new Map(
    [...types.values()].flatMap(({ fields }) =>
      fields.map((field) => [field.route?.handler, field] as const),
    ),
  );
  const findings = [
    ...prepared.flatMap((each) =>
      auditResolver(each, fields.get(each.route.handler), !!schema && filters.has(each.route)),
    ),
    ...auditGraphqlOutput(types, app),
  ];
  if (schema) guardOutput(schema, types, filters, options.fieldResolver);
  report(settledBy(globalPipesOf(app.config), findings));
  return schema;
}

/** Whether interceptors see what a method answers. Those of a subscription see its iterator, and not the events. */
function isIntercepted(
  { controller, handler, method }: Route,
  { fieldResolverEnhancers = [] }: GraphqlOptions,
): boolean {
  const [type] = resolvedFieldOf(controller, handler, method).split('.');
  return (
    type !== 'Subscription' &&
    (type === 'Query' || type === 'Mutation' || fieldResolverEnhancers.includes('interceptors'))
  );
}

/** An app may have several schemas, each for some of its modules. */
function isIncluded({ modules }: App, { include = [] }: GraphqlOptions): (route: Route) => boolean {
  const included = new Set<ModuleRecord>(
    [...modules.values()].filter(({ metatype }) => !include.length || include.includes(metatype)),
  );
  for (const { imports } of included) imports.forEach((module) => included.add(module));
  return ({ module }) => included.has(module);
}

/** A reference resolver answers no field, and a transform may have renamed one. `needsField` is for a `@Returns` that only its field can apply. */
function auditResolver(
  { route, bindings, findings }: Prepared,
  field: OutputField | undefined,
  needsField: boolean,
): Finding[] {
  const unmatched =
    "the schema has no field by the name that it answers, so its @Returns would filter nothing. Add 'interceptors' to fieldResolverEnhancers.";
  return [
    ...findings,
    ...bindings.flatMap((binding) =>
      about(subjectOf(route, binding.argument), auditGraphqlInput(binding, field?.definition.args ?? [])),
    ),
    ...about(route.name, needsField && !field ? [fatal(unmatched)] : []),
  ];
}
