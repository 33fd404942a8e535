import type { Type } from '@nestjs/common';
import { PATH_METADATA } from '@nestjs/common/constants.js';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { DefinitionError } from 'entt-models';

/** A controller's method that answers HTTP requests. */
export interface Route {
  readonly controller: Type;
  readonly method: string;
  readonly handler: object;
  /** For messages: `OrdersController.create`. */
  readonly name: string;
}

export function findRoutes(modules: ModulesContainer): Route[] {
  const wrappers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
  const controllers = new Set(wrappers.map(({ metatype }) => metatype as Type));
  const scanner = new MetadataScanner();
  return [...controllers].flatMap((controller) => {
    const prototype = controller.prototype as Record<string, object>;
    return scanner
      .getAllMethodNames(prototype)
      .map((method) => ({
        controller,
        method,
        handler: prototype[method]!,
        name: `${controller.name}.${method}`,
      }))
      .filter(({ handler }) => Reflect.hasMetadata(PATH_METADATA, handler));
  });
}

/** Runs a step of setting up a route, and says which route if it fails. */
export function settingUp<T>({ name }: Route, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw new DefinitionError(`${name}: ${(cause as Error).message}`, { cause });
  }
}
