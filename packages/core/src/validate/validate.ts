import { NO_OPTIONS } from '../issues/call-options';
import { EnttValidationError, misuse } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { classOf, isObject, put } from '../shared/objects';
import { isModelInstance, modelType } from '../types/model';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { Check, type ValidateOptions } from './check';

function walk(value: unknown, options: ValidateOptions, isAsync: boolean): Check {
  if (!isObject(value)) misuse('expected an instance of a model, or a collection of them');
  const run = new Check(options);
  run.isAsync = isAsync;
  run.read(Unknown, value);
  return run;
}

function typeOf(value: object): Type {
  return isModelInstance(value) ? modelType(classOf(value)) : Unknown;
}

/** What is wrong with an instance, or with the instances in a collection, right now. */
export function issuesOf(value: object, options: ValidateOptions = NO_OPTIONS): Issue[] {
  return walk(value, options, false).issues();
}

/** Gives the instance back, or throws a `ValidationError`. */
export function validate<T extends object>(value: T, options: ValidateOptions = NO_OPTIONS): T {
  walk(value, options, false).assert(typeOf(value));
  return value;
}

/** `validate`, with async rules. */
export async function validateAsync<T extends object>(
  value: T,
  options: ValidateOptions = NO_OPTIONS,
): Promise<T> {
  const run = walk(value, options, true);
  await run.settle();
  run.assert(typeOf(value));
  return value;
}

/** Issues by dotted property path. */
export function errorsOf(instance: object): Record<string, EnttValidationError[]> {
  const errors: Record<string, EnttValidationError[]> = {};
  for (const { path, code, message, params } of issuesOf(instance)) {
    const key = path.join('.');
    if (!Object.hasOwn(errors, key)) put(errors, key, []);
    errors[key]!.push(new EnttValidationError({ type: code, message, context: params }));
  }
  return errors;
}
