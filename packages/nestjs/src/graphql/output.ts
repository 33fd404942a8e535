import { Logger } from '@nestjs/common';
import { DefinitionError, schemaOf } from 'entt-models';
import { hiddenText } from '../audit/graphql-output';
import { isOwnModel } from '../bridge';
import { hiddenFieldsOf, isMapped } from '../models';
import { exclusionsOf } from '../peers/class-transformer';
import { writeBody } from '../response/error-bodies';
import { writeModels } from '../response/write-models';
import type { Route } from '../routes/route';
import { isObject, isThenable, remember, type Class, type Members } from '../shared';
import { noteCopiesIn, originalOf, withOriginals } from './copies';
import type { Filter } from './returns';
import {
  isCustomScalar,
  kindOf,
  type GraphqlSchema,
  type GraphqlType,
  type OutputField,
  type OutputType,
  type Resolve,
} from './schema';
import { isForOthers, isLeftOut, isStandIn, rivalsOf, writtenFor, writtenIn } from './stand-ins';

// GraphQL picks fields from whatever a resolver gives, so the models have their say where it picks: in each field.

interface Secrets {
  readonly hidden: readonly string[];
  /** What class-transformer would have left out, had it made a copy. */
  readonly excluded: readonly string[];
  /** What a mapping would convert or mask, and has not been warned of yet. */
  readonly mapped: Set<string>;
}

/** Null for a class that is no model. */
const secretsByClass = new WeakMap<object, Secrets | null>();

function secretsOf(model: Class): Secrets | null {
  if (!isOwnModel(model)) return null;
  const isExcluded = exclusionsOf(model, 'output');
  const excluded = schemaOf(model).fields.filter(
    ({ name, options }) => isExcluded?.(name) && !Array.isArray(options.serialize),
  );
  const mapped = schemaOf(model).fields.filter((field) => isMapped(field, 'output'));
  return {
    hidden: hiddenFieldsOf(model),
    excluded: excluded.map(({ name }) => name),
    mapped: new Set(mapped.map(({ name }) => name)),
  };
}

/** `filters` are those of the `@Returns` that no interceptor can apply. */
export function guardOutput(
  schema: GraphqlSchema,
  types: ReadonlyMap<GraphqlType, OutputType>,
  filters: ReadonlyMap<Route | undefined, Filter>,
  byDefault: Resolve = readField,
): void {
  for (const [type, { classes, fields }] of types) {
    for (const field of fields) {
      const { definition, isResolved } = field;
      const resolve = definition.resolve ?? byDefault;
      definition.resolve = isResolved
        ? aroundResolver(field, filters.get(field.route), resolve)
        : aroundProperty(type, classes, field, resolve);
    }
  }
  Object.values(schema.getTypeMap()).filter(isCustomScalar).forEach(guardScalar);
}

/** What GraphQL does for a field without a resolver. */
const readField: Resolve = (source, args, context, info) => {
  const value = (source as Members | undefined)?.[info.fieldName];
  return typeof value === 'function' ? value.call(source, args, context, info) : value;
};

function aroundProperty(
  type: GraphqlType,
  classes: readonly Class[],
  field: OutputField,
  resolve: Resolve,
): Resolve {
  const { property, hasMiddleware } = field;
  const takesWritten =
    kindOf(field.type) === 'Enum' || (kindOf(field.type) === 'Scalar' && !isCustomScalar(field.type));
  return (source, args, context, info) => {
    if (!isObject(source)) return resolve(source, args, context, info);
    const original = originalOf(source);
    if (isStandIn(original)) {
      assertFilteredAs(type, classes, original);
      // Nest would put the field's default in the place of undefined.
      if (!Object.hasOwn(source, property) && property in original) return null;
      const isConverted =
        takesWritten &&
        [source[property]].flat().some((value) => isObject(value) || typeof value === 'bigint');
      const view = isConverted
        ? (Object.create(source, { [property]: { value: writtenIn(original, property) } }) as object)
        : source;
      return resolve(view, args, context, info);
    }
    // A row may have a column named `constructor`.
    const model = (Object.getPrototypeOf(original) as object | null)?.constructor as Class | undefined;
    const secrets = typeof model === 'function' && remember(secretsByClass, model, () => secretsOf(model));
    const isHidden =
      secrets &&
      (secrets.hidden.includes(property) || (original === source && secrets.excluded.includes(property)));
    if (secrets && !hasMiddleware && secrets.mapped.delete(property))
      new Logger('EnTT').warn(
        `${model.name}.${property} goes out in ${type.name} as it is stored. To apply its mapping, give the resolver @Returns.`,
      );
    if (hasMiddleware || !isHidden) return resolve(source, args, context, info);
    new Logger('EnTT').error(`${model.name}.${property}: ${hiddenText(type.name)}`);
    throw new DefinitionError(`${type.name}.${field.name} is hidden`);
  };
}

/** GraphQL tells a row's type by its own means, such as `__typename`, and may come to another than the row was filtered as. */
function assertFilteredAs(type: GraphqlType, classes: readonly Class[], standIn: object): void {
  if (!rivalsOf(standIn).some((model) => classes.includes(model) || model.name === type.name)) return;
  throw new DefinitionError(
    `@Returns took a row for another model than ${type.name}. Return an instance, or give the union a tag or a pick function`,
  );
}

function aroundResolver({ property }: OutputField, filter: Filter | undefined, resolve: Resolve): Resolve {
  return (source, args, context, info) => {
    const parent = isObject(source) && originalOf(source);
    if (isStandIn(parent) && isForOthers(parent, property)) return null;
    const finish = (result: unknown): unknown => {
      noteCopiesIn(result, info);
      // A resolver may load what its model never sends, such as the way back to a parent. To hand it on is not to decide about it.
      if (isStandIn(parent) && isLeftOut(parent, property) && result === parent[property]) return null;
      return filter ? filter(result, context, info) : result;
    };
    const result = resolve(source, args, context, info);
    return isThenable(result) ? result.then(finish, rethrowWritten) : finish(result);
  };
}

/** The driver sends an error's extensions, and the body of an `HttpException`. */
function rethrowWritten(error: unknown): never {
  for (const key of ['extensions', 'response']) {
    if (isObject(error) && Object.hasOwn(error, key) && isObject(error[key]))
      Reflect.set(error, key, writeBody(error[key], {}));
  }
  throw error;
}

const guardedScalars = new WeakSet<object>();

/** What a scalar such as JSON gives goes out whole. */
function guardScalar(scalar: GraphqlType): void {
  const holder = scalar as unknown as { serialize(value: unknown): unknown };
  if (guardedScalars.has(scalar)) return;
  guardedScalars.add(scalar);
  const serialize = holder.serialize.bind(scalar);
  holder.serialize = (value) => writeModels(withOriginals(serialize(value), writtenFor));
}
