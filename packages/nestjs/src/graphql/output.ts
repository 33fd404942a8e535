import { Logger, type NestInterceptor } from '@nestjs/common';
import { DefinitionError, isModel, schemaOf } from 'entt-models';
import { map } from 'rxjs';
import { hiddenText } from '../audit/graphql';
import { hiddenFieldsOf, isMapped } from '../models';
import { DeclaredWriter } from '../response/declared';
import { graphqlCallerIn } from '../response/reply';
import { WITHOUT_SERIALIZER } from '../response/untyped';
import { writeModels } from '../response/write-models';
import { returnsOf } from '../routes/bind-response';
import {
  isModelInstance,
  isObject,
  isPlain,
  isThenable,
  remember,
  valueIn,
  type Class,
  type Members,
} from '../shared';
import {
  isCustomScalar,
  kindOf,
  type GraphqlSchema,
  type GraphqlType,
  type OutputField,
  type OutputType,
  type Resolve,
} from './schema';

// GraphQL picks fields from whatever a resolver gives, so the models have their say where it picks: in each field.
// Results stay as they are, for the resolvers below them and for telling their types apart.

/** An object of a result that has a `@Returns`. */
interface Filtered {
  readonly original: object;
  /** The same as an instance of the declared type, and as what that writes. */
  readonly instance: Members;
  readonly written: unknown;
}

/** By the stand-in that GraphQL is given, as one object may be in two results with different types. */
const filtered = new WeakMap<object, Filtered>();

/** The models that an interceptor has made plain copies of, by the copy. */
const copies = new WeakMap<object, Class>();

/** What a method gave, before any interceptor, by the `info` of its call. */
const results = new WeakMap<object, unknown>();

const hiddenFields = new WeakMap<object, readonly string[]>();

/** For a resolver that has other interceptors, such as class-transformer's. */
export const RESULT_NOTER: NestInterceptor = {
  intercept: (context, next) =>
    next
      .handle()
      .pipe(map((result: unknown) => (results.set(context.getArgByIndex(3) ?? {}, result), result))),
};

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
    const known = filtered.get(source);
    if (known)
      return resolve(
        Object.create(known.original, { [property]: { value: pick(known, field) } }),
        args,
        context,
        info,
      );
    const model =
      (source.constructor === Object && copies.get(source)) || (source.constructor as Class | undefined);
    if (
      model &&
      !hasMiddleware &&
      remember(hiddenFields, model, () => (isModel(model) ? hiddenFieldsOf(model) : [])).includes(property)
    ) {
      new Logger('EnTT').error(`${model.name}.${property}: ${hiddenText(type.name)}`);
      throw new DefinitionError(`${type.name}.${field.name} is hidden`);
    }
    return resolve(source, args, context, info);
  };
}

function aroundResolver({ route, type }: OutputField, resolve: Resolve): Resolve {
  const returns = route && returnsOf(route);
  // The schema says by itself which fields may be null.
  const writer = returns && new DeclaredWriter(route.name, returns, WITHOUT_SERIALIZER, 'ignore');
  return (source, args, context, info) => {
    const finish = (result: unknown): unknown => {
      if (results.has(info)) noteCopies(results.get(info), result, new Set());
      if (!writer || result == null) return result;
      const { value, written } = writer.convert(result, graphqlCallerIn(context));
      return present(type, result, value, written);
    };
    const result = resolve(filtered.get(source as object)?.original ?? source, args, context, info);
    return isThenable(result) ? result.then(finish, rethrowWritten) : finish(result);
  };
}

/** The value of a field in an object that has a `@Returns`. A schema may call it by its wire name. */
function pick({ original, instance, written }: Filtered, { property, type }: OutputField): unknown {
  const { fields } = schemaOf(instance);
  const field = fields.find(({ name }) => name === property);
  const own = field ?? fields.find(({ to }) => to.length === 1 && to[0] === property);
  const shown = valueIn(written, own?.to ?? [property]);
  // Nest would put the field's default in the place of undefined.
  if (shown === undefined) return own && instance[own.name] === undefined ? undefined : null;
  if (!own || shown === null || isMapped(own, 'output')) return shown;
  return present(type, (original as Members)[own.name], instance[own.name], shown);
}

/** What GraphQL gets for a value, which is given as it was returned, as its type has it, and as it was written. */
function present(type: GraphqlType, original: unknown, value: unknown, written: unknown): unknown {
  if (Array.isArray(written)) {
    const [originals, values] = [original, value].map((list) =>
      Array.isArray(list) || list instanceof Set ? [...list] : [],
    );
    return written.map((item, index) => present(type, originals![index], values![index], item));
  }
  // A scalar of the app's, such as that of a date, does its own converting.
  if (!isObject(written)) return isCustomScalar(type) && written != null ? value : written;
  if (!isModelInstance(value) || kindOf(type) === 'Scalar') return written;
  const source = isObject(original) ? original : (value as object);
  const standIn = Object.create(source) as object;
  filtered.set(standIn, { original: source, instance: value as Members, written });
  return standIn;
}

/** Finds the copies of the models in a result, which may be inside an envelope. */
function noteCopies(original: unknown, result: unknown, seen: Set<object>): void {
  if (
    !isObject(original) ||
    original === result ||
    !(isPlain(result) || Array.isArray(result)) ||
    seen.has(result)
  )
    return;
  seen.add(result);
  const copy = result as Members;
  const items = original instanceof Set ? ([...original] as unknown as Members) : original;
  if (isModelInstance(original) && hiddenFieldsOf(original.constructor as Class).some((name) => name in copy))
    copies.set(copy, original.constructor as Class);
  const shares = (key: string): boolean =>
    Object.hasOwn(items, key) && Array.isArray(items) === Array.isArray(copy);
  for (const key of Object.keys(copy)) noteCopies(shares(key) ? items[key] : original, copy[key], seen);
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
  holder.serialize = (value) => writeModels(serialize(value));
}
