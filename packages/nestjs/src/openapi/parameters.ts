import type { JsonSchema } from 'entt-models';
import type { Parameter } from '../request/parameter';
import type { BoundParameters } from '../routes/bind-parameters';
import { declared, replace } from '../routes/metadata';
import { hasShape, PARAMETERS, type Entry, type Operation } from './operation';

/** Adds a route's body, query and path parameters to those that it documents by hand. */
export function describeParameters(handler: object, bound: BoundParameters, operation: Operation): void {
  const hasOtherBody = bound.left.some(({ place, key }) => place === 'body' && key === undefined);
  const inBody = hasOtherBody ? [] : bound.parameters.filter(({ place }) => place === 'body');
  const inUrl = bound.parameters.filter(({ place }) => place !== 'body');
  const entries = inUrl.flatMap((parameter) => urlEntries(parameter, operation));
  if (inBody.length) entries.push(bodyEntry(inBody, operation));

  for (const written of declared<Entry[]>(PARAMETERS, handler) ?? []) {
    const own =
      written.name === undefined && written.in !== 'body' ? written : operation.translate(written, 'input');
    const index = entries.findIndex((entry) => isSame(entry, own));
    const { required, ...notes } = own;
    if (index < 0) entries.push(own);
    else entries[index] = hasShape(own) ? own : { ...entries[index], ...notes };
  }
  // Swagger explores a body's `type` even beside a schema, unless it is a primitive. It never shows it.
  const typed = entries.map((entry) => (entry.schema ? { ...entry, type: entry.type ?? String } : entry));
  const distinct = typed.filter((entry, index) => typed.findIndex((other) => isSame(entry, other)) === index);
  if (distinct.length) replace(PARAMETERS, distinct, handler);
}

function isSame(one: Entry, other: Entry): boolean {
  return (
    one === other || (one.in === other.in && (one.in === 'body' || (!!one.name && one.name === other.name)))
  );
}

function variantOf({ declared: { context, patch } }: Parameter): Parameters<Operation['refer']>[1] {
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

function urlEntries(parameter: Parameter, operation: Operation): Entry[] {
  const whole = operation.spellOut(parameter.type, variantOf(parameter));
  const isPath = parameter.place === 'param';
  const { properties, required = [] } = whole as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  // A union or a record has no fixed keys. An exploded object stands for the whole query string.
  if (!properties)
    return isPath ? [] : [{ in: 'query', name: 'query', style: 'form', explode: true, schema: whole }];

  return Object.entries(properties)
    .filter(([, schema]) => !schema.readOnly)
    .map(([name, { description, ...schema }]) => ({
      name,
      in: isPath ? 'path' : 'query',
      required: isPath || required.includes(name),
      ...(description !== undefined && { description }),
      ...(!isPath && isObjectSchema(schema) && { style: 'deepObject', explode: true }),
      schema,
    }));
}

function isObjectSchema({ type, $ref, allOf, anyOf }: JsonSchema): boolean {
  if (type !== undefined || $ref) return type === 'object' || !!$ref;
  return ((allOf ?? anyOf) as JsonSchema[] | undefined)?.every(isObjectSchema) ?? false;
}
