import { childrenOf } from '../compare/contents';
import { NO_OPTIONS, assertOptions, misuse } from '../issues/errors';
import { Call, type CheckOptions } from '../plan/call';
import { schemaOfInstance } from '../schema/schema';
import { isAsyncFunction, isObject, isPromise, toRaw } from '../shared/objects';
import { peekState } from '../state/state';
import { isModelInstance } from '../types/model';
import { issuesOf } from '../validate/validate';
import { editPrivately } from '../watch/watch';
import { editorOf } from './apply';
import { atomically, takeNotes } from './revert';
import { findingsIn, refuseNew, type Finding } from './verdict';

function cannotWait(): never {
  return misuse('transaction takes a function that is not async: await what it needs first');
}

/**
 * Runs a function that edits an instance, as one event and one step of a history. If it throws, or leaves an issue
 * that was not there, all is put back. It gives what the function gives.
 */
export function transaction<T extends object, R>(
  instance: T,
  edit: (instance: T) => R,
  options: CheckOptions = NO_OPTIONS,
): R {
  schemaOfInstance(instance);
  assertOptions(options, /^(context|services|messages|limits|skipAsync)$/);
  if (typeof edit !== 'function' || isAsyncFunction(edit)) cannotWait();
  const findings = (): Finding[] => {
    const call = new Call(options);
    judgeAll(instance, call, new Set(), 0);
    return findingsIn(instance, [...issuesOf(instance, options), ...call.issues()]);
  };
  const before = findings();
  let result: R;
  const notes = takeNotes([instance], true);
  const watchedInstances = [...notes.keys()].filter((each) => peekState(each)?.node);
  atomically(instance, notes, () => {
    editPrivately(watchedInstances, () => (result = edit(instance)));
    if (isPromise(result)) cannotWait();
    refuseNew(instance, findings(), before);
  });
  return result!;
}

/** Reports what `construct` throws on each instance that can have been edited in place. */
function judgeAll(value: unknown, call: Call, seen: Set<unknown>, depth: number): void {
  if (!isObject(value) || seen.has(toRaw(value)) || depth >= call.maxDepth) return;
  seen.add(toRaw(value));
  const { failures } = call;
  const fields = isModelInstance(value) ? schemaOfInstance(value).byName : undefined;
  for (const [key, child] of childrenOf(value)) {
    const mark = call.count;
    judgeAll(child, call, seen, depth + 1);
    call.locate(mark, fields?.get(key as string) ?? key);
  }
  // Its values are copied for that, and one that its own class refuses cannot be.
  if (call.failures === failures && (!depth || !Object.isFrozen(value))) editorOf(value)?.judge(value, call);
}
