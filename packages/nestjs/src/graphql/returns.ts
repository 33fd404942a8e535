import type { NestInterceptor } from '@nestjs/common';
import { schemaOf } from 'entt-models';
import { concatMap } from 'rxjs';
import { isMapped, modelsIn } from '../models';
import { readProperty } from '../peers/orms';
import { DeclaredWriter, type Declared } from '../response/declared';
import { graphqlCallerIn } from '../response/reply';
import type { Sending } from '../response/untyped';
import { isModelInstance, isObject, isThenable, valueIn, type Members } from '../shared';
import { isCustomScalar, named, type GraphqlType, type Info } from './schema';

// Under `@Returns`, each object is replaced by a stand-in. Its own properties are what the declared type shows, so a copy
// of it is filtered too. It inherits the rest from the object, for the resolvers below it and for telling its type.

/** A value as it was returned, as its declared type has it, and as that writes it. */
interface Forms {
  readonly original: unknown;
  readonly value: unknown;
  readonly written: unknown;
}

const standIns = new WeakMap<object, Forms>();

export function isStandIn(value: unknown): value is Members {
  return standIns.has(value as object);
}

/** What a stand-in's type writes for it. */
export function writtenFor(standIn: object): unknown {
  return standIns.get(standIn)!.written;
}

/** What a stand-in's type writes for one of its fields. */
export function writtenIn(standIn: object, property: string): unknown {
  const { value, written } = standIns.get(standIn)!;
  const field = schemaOf(value as object).fields.find(({ name }) => name === property);
  return valueIn(written, field?.to ?? [property]);
}

export type Filter = (result: unknown, context: object | undefined, info: Info) => unknown;

export function filterFor(name: string, returns: Declared, sending: Sending): Filter {
  sending.assertSendable(modelsIn(returns.type, 'output'));
  // The schema says by itself which fields may be null.
  const writer = new DeclaredWriter(name, returns, sending, 'ignore');
  return (result, context, info) => {
    const filter = (original: unknown): unknown =>
      original == null || original instanceof Error
        ? original
        : present(
            { original, ...writer.convert(original, graphqlCallerIn(context)) },
            named(info.returnType),
          );
    // GraphQL takes any iterable for a list, and waits for each item. One that is an error fails by itself.
    const filterList = (items: unknown[]): unknown => {
      const shown = filter(items.map((item) => (item instanceof Error ? null : item))) as unknown[];
      return items.map((item, index) => (item instanceof Error ? item : shown[index]));
    };
    if (!Array.isArray(returns.type) || !isObject(result) || !(Symbol.iterator in result))
      return filter(result);
    const items = [...(result as unknown as Iterable<unknown>)];
    return items.some(isThenable) ? Promise.all(items.map(orItsError)).then(filterList) : filterList(items);
  };
}

export function interceptorFor(filter: Filter): NestInterceptor {
  return {
    intercept(execution, next) {
      const [context, info] = execution.getArgs<unknown[]>().slice(-2) as [object, Info];
      return next.handle().pipe(concatMap(async (result) => filter(result, context, info)));
    },
  };
}

function orItsError(item: unknown): Promise<unknown> {
  return Promise.resolve(item).catch((error: unknown) =>
    error instanceof Error ? error : new Error(String(error)),
  );
}

/** What GraphQL gets for a value. A date, say, stays one, unless its `type` is known to be a scalar that cannot convert it. */
function present({ original, value, written }: Forms, type?: GraphqlType): unknown {
  if (Array.isArray(written)) {
    const [originals, values] = [original, value].map((list) =>
      Array.isArray(list) || list instanceof Set ? [...list] : [],
    );
    return written.map((item, index) =>
      present({ original: originals![index], value: values![index], written: item }, type),
    );
  }
  if (!isObject(written)) return written == null || (type && !isCustomScalar(type)) ? written : value;
  return isModelInstance(value)
    ? standInFor(isObject(original) ? original : (value as Members), value as Members, written)
    : written;
}

function standInFor(original: Members, value: Members, written: Members): object {
  // A schema may go by wire names.
  const shown = new Map(Object.entries(written));
  for (const field of schemaOf(value).fields) {
    const { name, to } = field;
    const item = valueIn(written, to);
    if (item === undefined) continue;
    const own = isMapped(field, 'output')
      ? item
      : present({ original: readProperty(original, name), value: value[name], written: item });
    shown.set(name, own);
    if (to.length === 1 && isObject(item)) shown.set(to[0]!, own);
  }
  const properties = Array.from(
    shown,
    ([key, value]) => [key, { value, enumerable: true, writable: true, configurable: true }] as const,
  );
  // That of a model would write it again, and in no context.
  const standIn = Object.create(original, {
    toJSON: { value: undefined },
    ...Object.fromEntries(properties),
  }) as object;
  standIns.set(standIn, { original, value, written });
  return standIn;
}

/** Whether a stand-in's type has a field, and does not show it. */
export function isLeftOut(standIn: object, property: string): boolean {
  const { value } = standIns.get(standIn)!;
  return (
    !Object.hasOwn(standIn, property) &&
    schemaOf(value as object).fields.some(({ name }) => name === property)
  );
}
