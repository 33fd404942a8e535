import type { Issue } from '../issues/issue';
import { schemaOfInstance } from '../schema/schema';
import { entriesOf, remember } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { peekValue } from '../state/access';
import { isModelInstance } from '../types/model';
import { issuesOf, type ValidateOptions } from '../validate/validate';
import type { Write } from './rewriting';

/**
 * The issues of an edited copy, without those that the original has in a field that was not written. Items may have
 * moved, so an issue is known by the instance that it is in, and not by its whole path.
 */
export function newIssues(
  original: object,
  copies: ReadonlyMap<object, object>,
  writes: readonly Write[],
  options: ValidateOptions,
): Issue[] {
  const copy = copies.get(toRaw(original))!;
  const issues = issuesOf(copy, options);
  if (!issues.length) return issues;
  const known = new Map<object, Set<string>>();
  for (const issue of issuesOf(original, options)) {
    // Past a limit, nobody knows whether the issues that were left out are new.
    if (issue.code === 'tooManyIssues' || issue.code === 'tooDeep') continue;
    const [owner, rest] = ownerOf(original, issue);
    remember(known, copies.get(owner) ?? owner, () => new Set()).add(identify(issue, rest));
  }
  return issues.filter((issue) => {
    const [owner, rest] = ownerOf(copy, issue);
    const isWritten = writes.some(([instance, field]) => instance === owner && field.name === rest[0]);
    return isWritten || !known.get(owner)?.has(identify(issue, rest));
  });
}

function identify({ code, message }: Issue, path: Issue['path']): string {
  return JSON.stringify([code, path, message]);
}

/** The innermost instance on an issue's path, and the rest of the path from there. */
function ownerOf(root: object, { path }: Issue): [object, Issue['path']] {
  let found: [object, Issue['path']] = [toRaw(root), path];
  let value: unknown = root;
  for (const [index, key] of path.entries()) {
    const field = isModelInstance(value) && schemaOfInstance(value).byName.get(key as string);
    value = field ? peekValue(value as object, field) : entriesOf(value)?.find(([each]) => each === key)?.[1];
    if (isModelInstance(value)) found = [toRaw(value), path.slice(index + 1)];
  }
  return found;
}
