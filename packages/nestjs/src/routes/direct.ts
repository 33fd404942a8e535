import {
  CUSTOM_ROUTE_ARGS_METADATA,
  GUARDS_METADATA,
  INTERCEPTORS_METADATA,
} from '@nestjs/common/constants.js';
import type { ApplicationConfig } from '@nestjs/core';
import { undeclaredWriter } from '../response/interceptor';
import { ReturnsInterceptor } from '../response/declared';
import { writeSettled } from '../response/settle';
import type { Members } from '../shared';
import { argumentsOf, enhancersOf, type Route } from './route';

// The first interceptor on a route costs more than checking its input does. So where ours would be the only one, the
// router is handed a function that calls the method and writes its result. The method itself keeps its interceptor.

type Handler = (this: unknown, ...args: unknown[]) => unknown;

/** Lends the controllers such functions while the router collects its handlers. Gives a way to take them back. */
export function lendDirectHandlers(routes: readonly Route[], config: ApplicationConfig): () => void {
  const globals = [
    config.getGlobalGuards(),
    config.getGlobalRequestGuards(),
    config.getGlobalInterceptors(),
    config.getGlobalRequestInterceptors(),
  ];
  const lent = (globals.flat().length ? [] : routes.filter(isUnobserved)).flatMap((route) => {
    const { module, controller, method, handler } = route;
    const record = module.controllers.get(controller)!;
    const instance = record.instance as Members;
    if (!record.isDependencyTreeStatic() || Object.hasOwn(instance, method) || instance[method] !== handler)
      return [];
    const value = directHandlerOf(route);
    Reflect.defineProperty(instance, method, { value, writable: true, configurable: true });
    return [{ instance, method, value }];
  });
  return () => {
    for (const { instance, method, value } of lent) if (instance[method] === value) delete instance[method];
  };
}

/** Guards, interceptors and custom parameters are shown the handler, and may compare it with the method. */
function isUnobserved(route: Route): boolean {
  const [, ...others] = interceptorsOf(route);
  return (
    others.length === 0 &&
    enhancersOf(GUARDS_METADATA, route).length === 0 &&
    !argumentsOf(route).some(({ kind }) => kind.includes(CUSTOM_ROUTE_ARGS_METADATA))
  );
}

/** As they are now: with ours, and with any that another library has added since. */
function interceptorsOf({ controller, handler }: Route): unknown[] {
  return [controller, handler].flatMap((target) => Reflect.getMetadata(INTERCEPTORS_METADATA, target) ?? []);
}

function directHandlerOf(route: Route): Handler {
  const handler = route.handler as Handler;
  const [ours] = interceptorsOf(route);
  const write = ours instanceof ReturnsInterceptor ? ours.writerFor(handler) : undeclaredWriter(handler);
  const direct: Handler = function (...args) {
    return writeSettled(handler.apply(this, args), write);
  };
  for (const key of Reflect.getMetadataKeys(handler) as unknown[]) {
    if (key !== INTERCEPTORS_METADATA) Reflect.defineMetadata(key, Reflect.getMetadata(key, handler), direct);
  }
  return Object.defineProperty(direct, 'name', { value: handler.name });
}
