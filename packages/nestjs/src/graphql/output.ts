import { Logger } from '@nestjs/common';
import { DefinitionError, isModel } from 'entt-models';
import { hiddenText } from '../audit/graphql';
import { hiddenFieldsOf } from '../models';
import { graphqlCallerIn } from '../response/reply';
import { writeModels } from '../response/write-models';
import { isObject, isThenable, remember, type Class, type Members } from '../shared';
import { noteCopiesIn, originalOf, withOriginals } from './copies';
import { filteredBehind, filterFor, pick, stillFiltered } from './returns';
import {
  isCustomScalar,
  type GraphqlSchema,
  type GraphqlType,
  type OutputField,
  type OutputType,
  type Resolve,
} from './schema';

// GraphQL picks fields from whatever a resolver gives, so the models have their say where it picks: in each field.
// Results stay as they are, for the resolvers below them and for telling their types apart.

const hiddenFields = new WeakMap<object, readonly string[]>();

export function guardOutput(
  schema: GraphqlSchema,
  types: ReadonlyMap<GraphqlType, OutputType>,
  byDefault: Resolve = readField,
): void {
  for (const [type, { fields }] of types) {
    for (const field of fields) {
      const { definition, isResolved } = field;
      const resolve = definition.resolve ?? byDefault;
      definition.resolve = isResolved ? aroundResolver(field, resolve) : aroundProperty(type, field, resolve);
    }
  }
  Object.values(schema.getTypeMap()).filter(isCustomScalar).forEach(guardScalar);
}

/** What GraphQL does for a field without a resolver. */
const readField: Resolve = (source, args, context, info) => {
  const value = (source as Members | undefined)?.[(info as { fieldName: string }).fieldName];
  return typeof value === 'function' ? value.call(source, args, context, info) : value;
};

function aroundProperty(type: GraphqlType, field: OutputField, resolve: Resolve): Resolve {
  const { property, hasMiddleware } = field;
  return (source, args, context, info) => {
    if (!isObject(source)) return resolve(source, args, context, info);
    const filtered = filteredBehind(source);
    if (filtered)
      return resolve(
        Object.create(filtered.original, { [property]: { value: pick(filtered, field) } }),
        args,
        context,
        info,
      );
    const model = originalOf(source).constructor as Class | undefined;
    const hidden =
      model && remember(hiddenFields, model, () => (isModel(model) ? hiddenFieldsOf(model) : []));
    if (hasMiddleware || !hidden?.includes(property)) return resolve(source, args, context, info);
    new Logger('EnTT').error(`${model!.name}.${property}: ${hiddenText(type.name)}`);
    throw new DefinitionError(`${type.name}.${field.name} is hidden`);
  };
}

function aroundResolver(field: OutputField, resolve: Resolve): Resolve {
  const filter = filterFor(field);
  return (source, args, context, info) => {
    const parent = filteredBehind(source);
    const finish = (result: unknown): unknown => {
      noteCopiesIn(result, info);
      if (filter) return filter(result, graphqlCallerIn(context));
      return parent ? stillFiltered(result, parent, field) : result;
    };
    const result = resolve(parent?.original ?? source, args, context, info);
    return isThenable(result) ? result.then(finish, rethrowWritten) : finish(result);
  };
}

/** The driver sends an error's extensions, and the body of an `HttpException`. */
function rethrowWritten(error: unknown): never {
  for (const key of ['extensions', 'response']) {
    if (isObject(error) && Object.hasOwn(error, key) && isObject(error[key]))
      Reflect.set(error, key, writeModels(error[key]));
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
  holder.serialize = (value) => writeModels(withOriginals(serialize(value)));
}
