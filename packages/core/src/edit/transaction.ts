import { factoryOf } from '../instance/construct';
import { assertOptions, misuse, NO_OPTIONS } from '../issues/errors';
import { Call, type CheckOptions } from '../plan/call';
import { schemaOfInstance } from '../schema/schema';
import { isAsyncFunction, isPromise } from '../shared/objects';
import { peekState } from '../state/state';
import { issuesOf } from '../validate/validate';
import { editPrivately } from '../watch/watch';
import { type Amending, atomically } from './apply';
import { type Finding, findingsIn, refuseNew } from './verdict';
import { takeNotes } from './writes';

const CANNOT_WAIT = 'transaction takes a function that is not async: await what it needs first';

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
  const findings = (): Finding[] => {
    const call = new Call(options);
    (factoryOf(schema) as Amending | undefined)?.judge(instance, call);
    return findingsIn(instance, [...issuesOf(instance, options), ...call.issues()]);
  };
  const before = findings();
  let result: R;
  const notes = takeNotes([instance], true);
  const watchedInstances = [...notes.keys()].filter((each) => peekState(each)?.node);
  atomically(instance, notes, () => {
    editPrivately(watchedInstances, () => (result = edit(instance)));
    if (isPromise(result)) misuse(CANNOT_WAIT);
    refuseNew(instance, findings(), before);
  });
  return result!;
}
