import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { isObject } from '../shared';
import type { App } from './app';
import type { Parameter, Source, Surroundings } from './parameter';
import { READING, type Reading } from './pipe';

/** A parameter that the module has taken over. */
export interface Binding {
  readonly parameter: Parameter;
  readonly metatype: unknown;
  /** A pipe, or the class of one, whose `transform` has to run. */
  readonly overriding: unknown;
  /** The key in its decorator, such as the name of a resolver's argument. */
  readonly argument?: string | undefined;
  /** The arguments of a resolver that belong to its other parameters, and so are not unknown keys. */
  readonly siblings?: readonly string[];
  /** Its resolver has several parameters without a key. */
  readonly sharesArguments?: boolean;
  /** The class that GraphQL knows the argument by. */
  readonly inputClass?: unknown;
  /** The pipes of a message's parameter that run before the check, as they were declared. */
  readonly earlier?: readonly unknown[] | undefined;
  /** Another parameter of its route may take the files that its type does not declare. */
  readonly sharesFiles?: boolean;
  /** Whether it takes a JSON Patch in an app that has been built. Without one, whether it does in every app. */
  readonly takesJsonPatch?: (app: App | undefined) => boolean;
}

/** Reads a parameter out of its whole place, through the pipe that overrides `transform` if it has one. */
export function readBound(
  binding: Binding,
  whole: unknown,
  source: Source,
  surroundings: Surroundings,
  app: App,
): unknown {
  const { parameter, metatype, overriding } = binding;
  if (!overriding) return parameter.read(whole, source, surroundings);
  const { place, key } = parameter;
  const value = valueAt(key, whole);
  const reading: Reading = { parameter, metatype, whole, value, source, surroundings };
  const pipe = app.pipes.get(overriding) ?? (overriding as PipeTransform);
  return pipe.transform(value, { type: place, data: key, metatype, [READING]: reading } as ArgumentMetadata);
}

/** What Nest would give a parameter with this key. */
export function valueAt(key: string | undefined, whole: unknown): unknown {
  if (key === undefined) return whole;
  return isObject(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
}
