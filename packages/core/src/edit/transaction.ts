import { factoryOf } from '../instance/construct';
import { assertOptions, misuse, NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { isAsyncFunction, isPromise } from '../shared/objects';
import { issuesOf } from '../validate/validate';
import { editPrivately } from '../watch/watch';
import { atomically } from './apply';
import { knownIssues, refuseNew } from './verdict';
import { takeNotes } from './writes';

/**
 * Runs a function that edits an instance, as one event and one step of a history. If it throws, or leaves an issue
 * that was not there, all is put back. It gives what the function gives.
 */
export function transaction<T extends object, R>(
  instance: T,
  edit: (instance: T) => R,
  options: CheckOptions = NO_OPTIONS,
): R {
  const schema = schemaOfInstance(instance);
  assertOptions(options, /^(context|services|messages|limits|skipAsync)$/);
  if (typeof edit !== 'function' || isAsyncFunction(edit)) misuse(CANNOT_WAIT);
  const issues = (): Issue[] => [
    ...issuesOf(instance, options),
    ...constructorIssues(instance, schema, options),
  ];
  const known = knownIssues(instance, issues());
  const notes = takeNotes([instance], true);
  let result: R;
  atomically(instance, notes, () => {
    editPrivately(instance, () => (result = edit(instance)));
    if (isPromise(result)) misuse(CANNOT_WAIT);
    refuseNew(instance, issues(), known);
    return true;
  });
  return result!;
}

const CANNOT_WAIT = 'transaction takes a function that is not async: await what it needs first';

function constructorIssues(instance: object, schema: Schema, options: CheckOptions): Issue[] {
  const call = new Call({ ...options, context: undefined });
  factoryOf(schema)?.build(schema, instance, call);
  return call.issues();
}
