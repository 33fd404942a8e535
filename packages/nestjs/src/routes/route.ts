import type { Type } from '@nestjs/common';
import { PATH_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { declared } from './metadata';

/** Nest's record of a module. */
export type ModuleRecord = ModulesContainer extends Map<string, infer Module> ? Module : never;

/** A controller's method that answers HTTP requests. */
export interface Route {
  readonly module: ModuleRecord;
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
}

export function findRoutes(modules: ModulesContainer): Route[] {
  const controllers = new Map(
    [...modules.values()].flatMap((module) =>
      Array.from(module.controllers.values(), ({ metatype }) => [metatype as Type, module] as const),
    ),
  );
  const scanner = new MetadataScanner();
  return [...controllers].flatMap(([controller, module]) => {
    const prototype = controller.prototype as Record<string, object>;
    const constructor = prototype.constructor as Type;
    return scanner
      .getAllMethodNames(prototype)
      .filter((method) => Reflect.hasMetadata(PATH_METADATA, prototype[method]!))
      .map((method) => {
        const handler = prototype[method]!;
        const isHost = (constructor.prototype as typeof prototype)[method] === handler;
        const host = isHost ? constructor : controller;
        return { module, controller, host, method, handler, name: `${controller.name}.${method}` };
      });
  });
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
