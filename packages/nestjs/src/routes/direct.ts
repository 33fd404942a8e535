import { CUSTOM_ROUTE_ARGS_METADATA, INTERCEPTORS_METADATA } from '../peers/nest';
import type { App } from '../request/app';
import { responseWriter } from '../response/reply';
import { writeSettled } from '../response/settle';
import type { Members } from '../shared';
import { interceptorsOf, returnsOf, writersOf } from './bind-response';
import { argumentsOf, guardsOf, isRequestScoped, type Route } from './route';

// The first interceptor on a route costs more than checking its input does. So where ours would be the only one, the
// router is handed a function that calls the method and writes its result. The method itself keeps its interceptor.

type Handler = (this: unknown, ...args: unknown[]) => unknown;

/** Lends the controllers such functions while the router collects its handlers. Gives a way to take them back. */
export function lendDirectHandlers(routes: readonly Route[], app: App): () => void {
  const unobserved = routes.filter((route) => isUnobserved(route, app));
  const lent = unobserved.flatMap((route) => {
    const { module, controller, method, handler } = route;
    const instance = module.controllers.get(controller)!.instance as Members;
    if (isRequestScoped(route) || Object.hasOwn(instance, method) || instance[method] !== handler) return [];
    const value = directHandlerOf(route, app);
    Reflect.defineProperty(instance, method, { value, writable: true, configurable: true });
    return [{ instance, method, value }];
  });
  return () => {
    for (const { instance, method, value } of lent) if (instance[method] === value) delete instance[method];
  };
}

/** Guards, interceptors and custom parameters are shown the handler, and may compare it with the method. */
function isUnobserved(route: Route, app: App): boolean {
  const [, ...others] = currentInterceptorsOf(route);
  return (
    others.length === 0 &&
    interceptorsOf(route, app).length === 0 &&
    // Only an interceptor has the request to give it.
    typeof returnsOf(route)?.context !== 'function' &&
    guardsOf(route, app).length === 0 &&
    !argumentsOf(route).some(({ kind }) => kind.includes(CUSTOM_ROUTE_ARGS_METADATA))
  );
}

/** As they are now: with ours, and with any that another library has added since. */
function currentInterceptorsOf({ controller, handler }: Route): unknown[] {
  return [controller, handler].flatMap((target) => Reflect.getMetadata(INTERCEPTORS_METADATA, target) ?? []);
}

function directHandlerOf(route: Route, app: App): Handler {
  const handler = route.handler as Handler;
  const write = responseWriter(writersOf(route, app), handler, undefined);
  const direct: Handler = function (...args) {
    return writeSettled(handler.apply(this, args), write);
  };
  for (const key of Reflect.getMetadataKeys(handler) as unknown[]) {
    if (key !== INTERCEPTORS_METADATA) Reflect.defineMetadata(key, Reflect.getMetadata(key, handler), direct);
  }
  return Object.defineProperty(direct, 'name', { value: handler.name });
}
