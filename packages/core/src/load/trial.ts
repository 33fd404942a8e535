import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { INITIAL } from '../live/assign';
import { cloneValue } from '../live/setup';
import { schemaOfInstance } from '../schema/schema';
import { classOf, put, type Members } from '../shared/objects';
import { isModelInstance, modelType } from '../types/model';
import { Check, type CheckOptions } from '../validate/check';
import { applyChanges } from './apply';
import { originOf } from './partial';

// A patch is tried on a copy, so that nobody sees its changes until they are known to be good.

/** Throws the issues that changes would bring to an instance. */
export function tryOut(instance: object, changes: Members, options: CheckOptions): void {
  const issues = inspect(changedCopy(instance, changes), options, false).issues();
  if (issues.length) refuseNew(instance, changes, issues, inspect(instance, options, false).issues());
}

/** `tryOut`, with async rules. */
export async function tryOutAsync(instance: object, changes: Members, options: CheckOptions): Promise<void> {
  const issuesOf = async (value: object): Promise<Issue[]> => {
    const check = inspect(value, options, true);
    await check.settle();
    return check.issues();
  };
  const issues = await issuesOf(changedCopy(instance, changes));
  if (issues.length) refuseNew(instance, changes, issues, await issuesOf(instance));
}

function changedCopy(instance: object, changes: Members): object {
  const copies = new Map<object, object>();
  const own = <T>(value: T): T => cloneValue(value, copies);
  const result = own(instance);
  // Rules may read local state. A function stays as the constructor made it, bound to the copy.
  for (const [original, counterpart] of copies) {
    if (!isModelInstance(original)) continue;
    const { byName } = schemaOfInstance(original);
    for (const key of Object.keys(original)) {
      if (!byName.has(key) && typeof original[key] !== 'function') put(counterpart, key, own(original[key]));
    }
  }
  applyChanges(result, changes, INITIAL, own);
  return result;
}

function inspect(instance: object, options: CheckOptions, isAsync: boolean): Check {
  const check = new Check(options);
  check.isAsync = isAsync;
  check.read(modelType(classOf(instance)), instance);
  return check;
}

/** An issue that the instance already has is let through, unless it is in a value that was sent. */
function refuseNew(instance: object, changes: Members, issues: Issue[], known: Issue[]): void {
  const keyOf = ({ code, path, message }: Issue): string => JSON.stringify([code, path, message]);
  // Past a limit, nobody knows whether the issues that were left out are new.
  const old = new Set(known.filter(({ code }) => code !== 'tooManyIssues' && code !== 'tooDeep').map(keyOf));
  const blocking = issues.filter((issue) => !old.has(keyOf(issue)) || touches(changes, issue.path));
  if (blocking.length) throw new ValidationError(blocking, schemaOfInstance(instance).name);
}

function touches(changes: Members, [key, ...rest]: Issue['path']): boolean {
  if (key === undefined || !Object.hasOwn(changes, key)) return false;
  return !originOf(changes[key]) || touches(changes[key] as Members, rest);
}
