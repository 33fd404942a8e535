import { DefinitionError, misuse } from '../issues/errors';
import { chainOf, type Class, isTypeError } from '../shared/objects';
import { isStackOverflow } from '../shared/stack';
import { isBasePrototype } from '../types/model';
import type { Schema } from './resolve';

// The library calls a constructor with no arguments, and then fills the instance. These refuse a class that forbids it.

/** Whether a constructor of the user's, in the class or above it, has a parameter. */
export function asksForArguments(model: Class): boolean {
  return chainOf(model).some((link) => link.length > 0 && !isBasePrototype(link.prototype));
}

/** Throws what a constructor threw. One that wants arguments fails on every input, so that is the declaration's fault. */
export function constructorFailed({ name, builder }: Schema, cause: unknown): never {
  const wantsArguments = isTypeError(cause) || asksForArguments(builder);
  if (!wantsArguments || cause instanceof DefinitionError || isStackOverflow(cause)) throw cause;
  throw new DefinitionError(
    `The constructor of ${name}, called with no arguments, threw "${(cause as Error).message}": use @Entity({ construct })`,
    { cause },
  );
}

/** One instance of a class shows this for all. */
export function assertFillable({ name, stored, memo }: Schema, instance: object): void {
  if (Object.isFrozen(instance) && stored.some((field) => field.isPlain))
    misuse(`The constructor of ${name} freezes the instance: use @Entity({ construct })`);
  memo.isFillable = true;
}
