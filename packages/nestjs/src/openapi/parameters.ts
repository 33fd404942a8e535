import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { isModel, schemaOf, type JsonSchema, type Type, type TypeSpec } from 'entt-models';
import type { Parameter } from '../request/parameter';
import type { BoundParameters } from '../routes/bind-parameters';
import { declared, replace } from '../routes/metadata';
import type { Route } from '../routes/route';
import type { Variant } from './components';
import { hasShape, PARAMETERS, type Entry } from './metadata';
import type { Operation } from './operation';

type Input = Pick<Parameter, 'place' | 'type'> & { readonly declared: Omit<Variant, 'io'> };

/** The styles of a list in one query parameter, by its separator. Any list may also be sent as repeated keys. */
const LIST_STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

/** Adds a route's body, query and path parameters to those that it documents by hand. */
export function describeParameters(operation: Operation, bound: BoundParameters): void {
  const { handler } = operation.route;
  for (const { metatype } of bound.left) operation.carriers.swap(metatype, 'input');
  const hasOtherBody = bound.left.some(({ place, key }) => place === 'body' && key === undefined);
  const inBody = hasOtherBody ? [] : bound.parameters.filter(({ place }) => place === 'body');
  const inUrl = bound.parameters.filter(({ place }) => place !== 'body');
  const entries = inUrl.flatMap((parameter) => urlEntries(parameter, operation));
  if (inBody.length) entries.push(bodyEntry(inBody, operation));

  for (const written of declared<Entry[]>(PARAMETERS, handler) ?? []) {
    // Without a name, a query's type stands for its fields.
    if (!written.name && written.in === 'query' && isModel(written.type)) {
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
  if (bound.parameters.length) keepInheritedArguments(operation.route);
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

function variantOf({ declared: { context, patch } }: Input): Variant {
  return { io: 'input', context, patch };
}

function bodyEntry(parameters: Parameter[], operation: Operation): Entry {
  const schemas = parameters.map((parameter) =>
    parameter.key === undefined
      ? operation.refer(parameter.type, variantOf(parameter))
      : operation.spellOut(parameter.type, variantOf(parameter)),
  );
  return {
    in: 'body',
    required: parameters.some(({ declared }) => !declared.optional),
    schema: schemas.length > 1 ? { allOf: schemas } : schemas[0]!,
  };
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
    .map(([name, { description, deprecated, ...schema }]) => ({
      name,
      in: isPath ? 'path' : isHeader ? 'header' : 'query',
      required: isPath || required.includes(name),
      ...(description !== undefined && { description }),
      ...(deprecated !== undefined && { deprecated }),
      ...(!isPath && !isHeader && styleOf(schema, typeAt(parameter, name), operation)),
      schema,
    }));
}

function typeAt({ type }: Input, name: string): Type | undefined {
  const fields = isModel(type) ? schemaOf(type).fields : [];
  return fields.find(({ from }) => from.some((path) => path.length === 1 && path[0] === name))?.type;
}

function styleOf(schema: JsonSchema, type: Type | undefined, operation: Operation): Entry {
  // The cast: a `delimited` type has its separator.
  const list = type?.['~kind'] === 'nullable' ? type.parts![0] : type;
  const style = LIST_STYLES.get(list?.separator ?? '');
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
