import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { EnttValidationError, misuse } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { beginCall, type Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { classOf, entriesOf, isObject, isPromise, put } from '../shared/objects';
import { isModelInstance, modelType } from '../types/model';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { checkMode } from './mode';

export interface ValidateOptions extends CheckOptions {
  /** Check only the id fields, or all but them. */
  ids?: 'only' | 'except' | undefined;
  /** The same for nested models. */
  nestedIds?: 'only' | 'except' | undefined;
}

/** The options about input have nothing to act on here. They pass, so that one object can serve a load and a check. */
const OPTIONS = /^(context|services|messages|limits|skipAsync|ids|nestedIds|source|unknownKeys|defaults|io)$/;

function modeOf(options: ValidateOptions): Mode {
  if (options === NO_OPTIONS) return checkMode();
  assertOptions(options, OPTIONS);
  const { context, ids, nestedIds } = options;
  if (!(ids ?? nestedIds)) return checkMode(context);
  if (![ids, nestedIds].every((choice) => /^(only|except)$/.test(choice ?? 'only')))
    misuse(`ids and nestedIds must be 'only' or 'except'`);
  return checkMode(context).with('ids', ids).with('nestedIds', nestedIds);
}

function walk(value: unknown, options: ValidateOptions, onAsync?: 'await'): Call {
  if (!isObject(value)) misuse('expected an instance of a model, or a collection of them');
  const type = typeOf(value);
  if (type === Unknown) assertAwaited(value);
  const read = modeOf(options).readerOf(type);
  const call = beginCall(options, onAsync);
  call.walk(read, value);
  return call;
}

/** A promise has no fields, so it would pass in place of any instance. What a model holds is left to its types. */
function assertAwaited(root: object): void {
  const found = new Set([root]);
  for (const value of found) {
    if (isPromise(value)) misuse('a promise cannot be checked: await it first');
    for (const [, item] of entriesOf(value) ?? [])
      if (isObject(item) && !isModelInstance(item)) found.add(item);
  }
}

function typeOf(value: object): Type {
  return isModelInstance(value) ? modelType(classOf(value)) : Unknown;
}

/** What is wrong with an instance, or with the instances in a collection, right now. */
export function issuesOf(value: object, options: ValidateOptions = NO_OPTIONS): Issue[] {
  const call = walk(value, options);
  return call.release() ? [] : call.issues();
}

/** Gives the instance back, or throws a `ValidationError`. */
export function validate<T extends object>(value: T, options: ValidateOptions = NO_OPTIONS): T {
  const call = walk(value, options);
  if (!call.release()) call.assert(typeOf(value));
  return value;
}

/** `validate`, with async rules. */
export async function validateAsync<T extends object>(
  value: T,
  options: ValidateOptions = NO_OPTIONS,
): Promise<T> {
  const call = walk(value, options, 'await');
  await call.settle();
  call.assert(typeOf(value));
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
