import type { Type } from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import { fatal, type Finding } from '../audit/findings';
import { PIPES_METADATA } from '../peers/nest';
import type { App } from '../request/app';
import { EnTTPipe } from '../request/pipe';
import { isKindOf } from '../shared';
import { argumentsOf, enhancersOf, instanceOf, moduleRefOf, type Route } from './route';

const MADE_ONCE =
  'An EnTTPipe is made once, so it cannot be request-scoped; rules reach such providers through services.resolve.';

export function isOurs(pipe: unknown): boolean {
  return isKindOf(pipe, EnTTPipe);
}

/** The pipes of a route and of its parameters, as they were declared. */
export function pipesOf(route: Route): unknown[] {
  return [...enhancersOf(PIPES_METADATA, route), ...argumentsOf(route).flatMap(({ pipes = [] }) => pipes)];
}

/** The subclasses of `EnTTPipe` that a route names as classes. */
function pipeClassesOf(route: Route): Type<EnTTPipe>[] {
  return pipesOf(route).filter((pipe): pipe is Type<EnTTPipe> => typeof pipe === 'function' && isOurs(pipe));
}

/** Makes an instance of each, with its providers. Nest makes its own too late for their options to be read. */
export async function createPipes(route: Route, { pipes }: App): Promise<void> {
  const moduleRef = moduleRefOf(route.module);
  for (const type of pipeClassesOf(route)) {
    try {
      if (!pipes.has(type)) pipes.set(type, await moduleRef.create(type));
    } catch (cause) {
      throw new DefinitionError(`${type.name} cannot be made. ${MADE_ONCE} (${(cause as Error).message})`, {
        cause,
      });
    }
  }
}

/** The instances for the pipes of ours in a list. */
export function instancesOf(list: readonly unknown[], { pipes }: App): EnTTPipe[] {
  return list.filter(isOurs).map((pipe) => (pipes.get(pipe) ?? pipe) as EnTTPipe);
}

/** The instances that Nest runs for the pipes of a controller and its method. */
export function outerPipesOf(route: Route): unknown[] {
  return enhancersOf(PIPES_METADATA, route).map((pipe) => instanceOf(pipe, route));
}

/** Nest knows the scope of a pipe only once all providers are made. */
export function auditPipeScopes(route: Route): Finding[] {
  return pipeClassesOf(route)
    .filter((type) => route.module.injectables.get(type)?.isDependencyTreeStatic() === false)
    .map(({ name }) => ({
      ...fatal(`${name} is request-scoped. ${MADE_ONCE}`),
      subject: route.name,
    }));
}
