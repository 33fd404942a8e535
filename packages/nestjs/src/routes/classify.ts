import { PIPES_METADATA } from '@nestjs/common/constants.js';
import { DefinitionError, isModel, toJsonSchema, type TypeSpec } from 'entt-models';
import type { EnTTPipeOptions } from '../options';
import { inferParameter, isErased, spell, type Reflected } from '../request/infer-parameter';
import { Parameter } from '../request/parameter';
import { EnTTPipe } from '../request/pipe';
import { declared } from './metadata';
import type { Route } from './route';

export function isOurs(pipe: unknown): boolean {
  return pipe === EnTTPipe || pipe instanceof EnTTPipe;
}

/** Decides who checks a parameter: this library, another one, or, as its type was erased, nobody. */
export function classify(
  route: Route,
  reflected: Reflected,
  pipes: unknown[],
): Parameter | 'foreign' | 'erased' {
  const { place, key, metatype } = reflected;
  const isAsked = pipes.some(isOurs);
  if (isAsked && !isOurs(pipes[0])) {
    throw new DefinitionError(
      `EnTTPipe reads ${spell(reflected)} before any other pipe runs, so list it first`,
    );
  }
  const options = optionsOf(route, pipes);
  // `@Param('id', ParseIntPipe) id: number` has its converter already.
  if (pipes.length && !isAsked && !options.type && !isModel(metatype)) return 'foreign';

  let parameter = inferParameter(reflected, options);
  if (!parameter) {
    if (isErased(reflected) || (isAsked && metatype === Object)) return 'erased';
    if (!isAsked) return 'foreign';
    // Either a string, or a class that the next step refuses as no model.
    parameter = new Parameter(place, key, { ...options, type: metatype as TypeSpec });
  }
  // Resolves the type and its context now, so that a mistake in either stops the start and not a request.
  toJsonSchema(parameter.declared.type, { context: parameter.declared.context });
  return parameter;
}

/** The options of the pipes on the controller, the method and the parameter. The nearest wins. */
function optionsOf({ controller, handler }: Route, pipes: unknown[]): EnTTPipeOptions {
  const outer = [controller, handler].flatMap((target) => declared<unknown[]>(PIPES_METADATA, target) ?? []);
  return [...outer, ...pipes]
    .filter((pipe) => pipe instanceof EnTTPipe)
    .reduce<EnTTPipeOptions>((merged, pipe) => ({ ...merged, ...pipe.options }), {});
}
