import { assertOptions, EnttValidationError, misuse, NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { settle } from '../issues/report';
import { beginCall, Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { type RuleSpec, toRule } from '../rules/providers';
import { rulesFor } from '../rules/rule';
import { type Class, classOf, entriesOf, isObject, isPromise, put } from '../shared/objects';
import { isModelClass, isModelInstance, modelType } from '../types/model';
import { builtInType, resolveType, type TypeSpec } from '../types/spec';
import { isType, type Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { InContext } from '../typing/contexts';
import { ALONE, applyRules } from './instance';
import { checkMode } from './mode';

export interface ValidateOptions extends CheckOptions {
  /** Check only the id fields, or all but them. */
  ids?: 'only' | 'except' | undefined;
  /** The same for nested models. */
  nestedIds?: 'only' | 'except' | undefined;
}

/** The options about input have nothing to act on here. They pass, so that one object can serve a load and a check. */
const OPTIONS =
  /^(context|services|messages|limits|skipAsync|ids|nestedIds|source|unknownKeys|defaults|io|onIssue)$/;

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
export function validate<T extends object, const Given = unknown>(
  value: T,
  options?: InContext<ValidateOptions, T, Given>,
): T;
export function validate<T extends object>(value: T, options: ValidateOptions = NO_OPTIONS): T {
  const call = walk(value, options);
  if (!call.release()) call.assert(typeOf(value));
  return value;
}

/** `validate`, with async rules. */
export function validateAsync<T extends object, const Given = unknown>(
  value: T,
  options?: InContext<ValidateOptions, T, Given>,
): Promise<T>;
export async function validateAsync<T extends object>(
  value: T,
  options: ValidateOptions = NO_OPTIONS,
): Promise<T> {
  const call = walk(value, options, 'await');
  await settle(call);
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

/** The issues of a single value under some rules. A type among them comes first, and skips null and undefined. */
export function check(
  value: unknown,
  ...specs: (RuleSpec | Type | Class<unknown> | readonly TypeSpec[])[]
): Issue[] {
  const call = new Call();
  const types = specs.filter(namesType).map(resolveType);
  const given = specs.filter((spec) => !namesType(spec)).map((spec) => toRule(spec));
  const rules = types.length === 1 ? rulesFor(given, types[0]!, 'check') : given;
  if (value != null) for (const type of types) call.walk(checkMode().readerOf(type), value);
  if (call.count === 0) applyRules(rules, value, undefined, ALONE, call);
  return call.issues();
}

/** Any other function is a rule here, so a type cannot be given lazily. */
function namesType(spec: unknown): boolean {
  return isType(spec) || isModelClass(spec) || Array.isArray(spec) || spec === Object || !!builtInType(spec);
}
