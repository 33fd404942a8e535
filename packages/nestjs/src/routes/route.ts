import type { Type } from '@nestjs/common';
import { MetadataScanner, ModuleRef, type ApplicationConfig, type ModulesContainer } from '@nestjs/core';
import { isOwnModel } from '../bridge';
import { channelsOf, type Channel } from '../peers/handlers';
import { declared, replace } from '../peers/metadata';
import { GUARDS_METADATA, PARAMTYPES_METADATA, ROUTE_ARGS_METADATA } from '../peers/nest';
import { isObject } from '../shared';

/** Nest's record of a module. */
export type ModuleRecord = ModulesContainer extends Map<string, infer Module> ? Module : never;

export function moduleRefOf(module: ModuleRecord): ModuleRef {
  return module.getProviderByKey<ModuleRef>(ModuleRef).instance;
}

/** A method that answers HTTP requests, messages or GraphQL. */
export interface Route {
  readonly module: ModuleRecord;
  readonly channels: readonly Channel[];
  /** The class of the controller, the gateway or the resolver. */
  readonly controller: Type;
  /** The class that Nest asks for the method's parameters. A mixin helper may have replaced `constructor`. */
  readonly host: Type;
  readonly method: string;
  readonly handler: object;
  /** For messages: `OrdersController.create`. */
  readonly name: string;
}

/** An entry of Nest's route metadata. */
export interface Argument {
  /** Its key, which is `<kind>:<index>`. */
  readonly id: string;
  /** One of `RouteParamtypes`, or the name of a custom decorator. */
  readonly kind: string;
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: unknown[];
  readonly schema?: unknown;
  readonly factory?: unknown;
}

/** Every method of an app's controllers and providers. One that answers nothing has no channels. */
export function findMethods(modules: ModulesContainer): Route[] {
  // A class that is a controller in one module and a provider in another counts as the controller.
  const all = [...modules.values()].flatMap((module) =>
    classesOf(module).map((type) => [type, module] as const),
  );
  const classes = new Map([...all, ...all.filter(([type, module]) => module.controllers.has(type))]);
  const scanner = new MetadataScanner();
  return [...classes].flatMap(([controller, module]) => {
    const prototype = controller.prototype as Record<string, object>;
    const constructor = prototype.constructor as Type;
    return scanner.getAllMethodNames(prototype).map((method) => {
      const handler = prototype[method]!;
      const channels = channelsOf(handler, module.controllers.has(controller));

      const isHost = (constructor.prototype as typeof prototype)[method] === handler;
      const host = isHost ? constructor : controller;
      return { module, channels, controller, host, method, handler, name: `${controller.name}.${method}` };
    });
  });
}

/** The class of what a factory or a value provides is known only once it is there. */
function classesOf({ controllers, providers }: ModuleRecord): Type[] {
  const provided = Array.from(providers.values(), (provider): unknown => {
    if (provider.isAlias) return undefined;
    if (!provider.isNotMetatype) return provider.metatype;
    const instance: unknown = provider.instance;
    return isObject(instance)
      ? (Object.getPrototypeOf(instance) as object | null)?.constructor
      : provider.token;
  });
  const classes = [...provided, ...Array.from(controllers.values(), ({ metatype }) => metatype)];
  return classes.filter((type): type is Type => typeof type === 'function' && isObject(type.prototype));
}

/** The parameters as they were declared, first to last. */
export function argumentsOf({ host, method }: Route): Argument[] {
  return Object.entries(declared<Record<string, Argument>>(ROUTE_ARGS_METADATA, host, method) ?? {})
    .map(([id, argument]) => ({ ...argument, id, kind: id.split(':')[0]! }))
    .sort((one, other) => one.index - other.index);
}

/** The guards, pipes or interceptors that the controller and then the method declare. */
export function enhancersOf(key: string, { controller, handler }: Route): unknown[] {
  return [controller, handler].flatMap((target) => declared<unknown[]>(key, target) ?? []);
}

/** The guards that run for a handler. They are known once the app is initialized. */
export function guardsOf(route: Route, { config }: { config: ApplicationConfig }): unknown[] {
  return [
    ...config.getGlobalGuards(),
    ...config.getGlobalRequestGuards(),
    ...enhancersOf(GUARDS_METADATA, route),
  ];
}

// Nest remembers the first answer about a scope, so ask the next two only once the app has been built.

/** Whether a controller is made for each request, and so may be given that. */
export function isRequestScoped({ module, controller }: Route): boolean {
  return !module.controllers.get(controller)!.isDependencyTreeStatic();
}

/** The instance that Nest runs for a pipe or an interceptor. A class that is made for each request or each user is given back. */
export function instanceOf(enhancer: unknown, { module }: Route): unknown {
  const record = module.injectables.get(enhancer as never);
  return record?.isDependencyTreeStatic() && !record.isTransient ? record.instance : enhancer;
}

/** What the compiler left of the types of a method's parameters. */
export function parameterTypesOf({ host, method }: Route): unknown[] {
  return [...(declared<unknown[]>(PARAMTYPES_METADATA, host.prototype as object, method) ?? [])];
}

/** Puts other entries and types in the place of a method's parameters. */
export function replaceParameters({ host, method }: Route, args: object, types: unknown[]): void {
  replace(ROUTE_ARGS_METADATA, args, host, method);
  replace(PARAMTYPES_METADATA, types, host.prototype as object, method);
}

/** The method's return type, if the compiler left one and it is a model. */
export function returnedModelOf({ controller, method }: Route): Type | undefined {
  const type: unknown = Reflect.getMetadata('design:returntype', controller.prototype as object, method);
  return isOwnModel(type) ? (type as Type) : undefined;
}
