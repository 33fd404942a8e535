import type { NestInterceptor } from '@nestjs/common';
import { concatMap } from 'rxjs';
import { modelsIn, typeOf } from '../models';
import { DeclaredWriter, listOfContexts, type Declared } from '../response/declared';
import { graphqlCallerIn } from '../response/reply';
import type { Sending } from '../response/untyped';
import { isObject, isThenable } from '../shared';
import { withOriginals } from './copies';
import { named, type Info } from './schema';
import { present, returnedFor } from './stand-ins';

export type Filter = (result: unknown, context: object | undefined, info: Info) => unknown;

export function filterFor(name: string, returns: Declared, sending: Sending): Filter {
  sending.assertSendable(modelsIn(returns.type, 'output'));
  // The schema says by itself which fields may be null.
  const writer = new DeclaredWriter(name, returns, sending, 'ignore');
  const declared = typeOf(returns.type);
  return (result, context, info) => {
    const filter = (given: unknown): unknown => {
      if (given == null || given instanceof Error) return given;
      // A field's resolver may hand on a part of its parent, which must not be written twice.
      const original = info.path.prev ? withOriginals(given, returnedFor) : given;
      const { value, written, context: chosen } = writer.convert(original, graphqlCallerIn(context));
      const forms = { declared, contexts: listOfContexts(chosen), original, value, written };
      return present(forms, named(info.returnType));
    };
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
