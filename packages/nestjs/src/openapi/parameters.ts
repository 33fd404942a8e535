import { isModel, schemaOf, type JsonSchema, type Type, type TypeSpec } from 'entt-models';
import { isOwnModel } from '../bridge';
import { withoutNull } from '../models';
import type { EnTTPipeOptions } from '../options';
import { declared, replace } from '../peers/metadata';
import { ROUTE_ARGS_METADATA } from '../peers/nest';
import { hasShape, PARAMETERS, type Entry } from '../peers/swagger';
import type { App } from '../request/app';
import type { Parameter } from '../request/parameter';
import { isOurSchema, withProps, type StandardSchema } from '../request/standard-schemas';
import type { BoundParameters } from '../routes/bind-parameters';
import { argumentsOf, type Argument, type Route } from '../routes/route';
import { describeBody, variantOf } from './body';
import type { Operation } from './operation';

type Input = Pick<Parameter, 'place' | 'type'> & { readonly declared: EnTTPipeOptions };

/** The styles of a list in one query parameter, by its separator. Any list may also be sent as repeated keys. */
const LIST_STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

/** Adds a route's body, query and path parameters to those that it documents by hand. */
export function describeParameters(operation: Operation, bound: BoundParameters, app: App | undefined): void {
  const { handler } = operation.route;
  for (const { metatype } of bound.left) operation.carriers.swap(metatype, 'input');
  const hasOtherBody = bound.left.some(({ place, key }) => place === 'body' && key === undefined);
  const inBody = hasOtherBody ? [] : bound.bindings.filter(({ parameter }) => parameter.place === 'body');
  const inUrl = bound.bindings.map(({ parameter }) => parameter).filter(({ place }) => place !== 'body');
  const entries = inUrl.flatMap((parameter) => urlEntries(parameter, operation));
  if (inBody.length) entries.push(describeBody(inBody, operation, app));

  for (const written of declared<Entry[]>(PARAMETERS, handler) ?? []) {
    // Without a name, a query's type stands for its fields.
    if (!written.name && written.in === 'query' && isOwnModel(written.type)) {
      entries.push(
        ...urlEntries({ place: 'query', type: written.type as TypeSpec, declared: {} }, operation),
      );
      continue;
    }
    const own = operation.translate(written, 'input');
    const index = entries.findIndex((entry) => isSame(entry, own));
    const { required, ...notes } = own;
    if (index < 0) entries.push(own);
    else entries[index] = hasShape(own) ? own : { ...entries[index], ...notes };
  }
  // Swagger explores a body's `type` even beside a schema, unless it is a primitive. It never shows it.
  const typed = entries.map((entry) => (entry.schema ? { ...entry, type: entry.type ?? String } : entry));
  const distinct = typed.filter((entry, index) => typed.findIndex((other) => isSame(entry, other)) === index);
  if (distinct.length) replace(PARAMETERS, distinct, handler);
  if (bound.bindings.length) keepInheritedArguments(operation.route);
  describeSchemas(operation);
}

/**
 * The module gives a controller its own record of a method that it inherits. Swagger 12 takes an entry there that is
 * the parent's very object for a leftover of an overridden method, and drops it.
 */
function keepInheritedArguments({ host, method }: Route): void {
  const parent = Object.getPrototypeOf(host) as object;
  if (declared(ROUTE_ARGS_METADATA, host, method) !== declared(ROUTE_ARGS_METADATA, parent, method)) return;
  const args = Reflect.getMetadata(ROUTE_ARGS_METADATA, host, method) as Record<string, object>;
  const copies = Object.entries(args).map(([id, argument]) => [id, { ...argument }] as const);
  replace(ROUTE_ARGS_METADATA, Object.fromEntries(copies), host, method);
}

function isSame(one: Entry, other: Entry): boolean {
  return (
    one === other || (one.in === other.in && (one.in === 'body' || (!!one.name && one.name === other.name)))
  );
}

/** The parameters of Nest 12 that have a model as their `schema`, which Swagger describes by itself. */
function describeSchemas(operation: Operation): void {
  const { host, method } = operation.route;
  if (!argumentsOf(operation.route).some(({ schema }) => isOurSchema(schema))) return;
  const args = Object.entries(
    Reflect.getMetadata(ROUTE_ARGS_METADATA, host, method) as Record<string, Argument>,
  );
  const written = declared<Record<string, Argument>>(ROUTE_ARGS_METADATA, host, method)!;
  const described = args.map(([id, argument]) => {
    const { schema } = written[id] ?? {};
    if (!isOurSchema(schema)) return [id, argument] as const;
    const { jsonSchema } = operation.withComponents(schema, 'input')['~standard'];
    return [
      id,
      { ...argument, schema: withProps(argument.schema as StandardSchema, { jsonSchema }) },
    ] as const;
  });
  replace(ROUTE_ARGS_METADATA, Object.fromEntries(described), host, method);
}

function urlEntries(parameter: Input, operation: Operation): Entry[] {
  const whole = operation.spellOut(parameter.type, variantOf(parameter));
  const isPath = parameter.place === 'param';
  const isHeader = parameter.place === 'headers';
  const { properties, required = [] } = whole as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  // A union or a record has no fixed keys. An exploded object stands for the whole query string.
  if (!properties)
    return isPath || isHeader
      ? []
      : [{ in: 'query', name: 'query', style: 'form', explode: true, schema: whole }];

  return Object.entries(properties)
    .filter(([, schema]) => !schema.readOnly)
    .map(([name, { description, deprecated, ...schema }]) => {
      const type = typeAt(parameter, name);
      return {
        name,
        in: isPath ? 'path' : isHeader ? 'header' : 'query',
        required: isPath || required.includes(name),
        ...(description !== undefined && { description }),
        ...(deprecated !== undefined && { deprecated }),
        ...(type?.isJsonText
          ? { content: { 'application/json': { schema } } }
          : isHeader && (type?.separator ?? ',') !== ','
            ? // A header has no style but commas.
              { schema: { type: 'string' } }
            : { ...(!isPath && !isHeader && styleOf(schema, type, operation)), schema }),
      };
    });
}

function typeAt({ type }: Input, name: string): Type | undefined {
  const fields = isModel(type) ? schemaOf(type).fields : [];
  const field = fields.find(({ from }) => from.some((path) => path.length === 1 && path[0] === name));
  return field && withoutNull(field.type);
}

function styleOf(schema: JsonSchema, type: Type | undefined, operation: Operation): Entry {
  const style = LIST_STYLES.get(type?.separator ?? '');
  if (style) return { style, explode: false };
  return isObjectSchema(schema, operation) ? { style: 'deepObject', explode: true } : {};
}

/** It allows nothing but objects and null. */
function isObjectSchema(schema: JsonSchema, operation: Operation): boolean {
  const { type, allOf, anyOf } = operation.resolve(schema);
  if (type !== undefined) return type === 'object' || type === 'null';
  return (
    ((allOf ?? anyOf) as JsonSchema[] | undefined)?.every((each) => isObjectSchema(each, operation)) ?? false
  );
}
