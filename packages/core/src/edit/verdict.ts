import { childAt } from '../compare/contents';
import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor, type Step } from '../plan/plan';
import type { Scope } from '../rules/rule';
import { schemaOfInstance } from '../schema/schema';
import { noteView } from '../schema/view';
import { classOf, isObject, remember, toRaw } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Read } from '../types/type';
import { Unknown } from '../types/unknown';
import { applyLateRules, checkStep, concludeStep } from '../validate/instance';
import { checkMode } from '../validate/mode';
import type { Route } from './draft';

// An edit is judged by the issues that it brings. Those that an instance had already do not stand in its way.

/** How an instance is checked. */
interface Checking {
  readonly options: CheckOptions;
  readonly onAsync?: Scope['onAsync'] | undefined;
  /** The only parts to check, if not all. */
  readonly route?: Route | undefined;
  /** The writes along the route have yet to be made. */
  readonly isBefore?: boolean | undefined;
}

/** The issues of an instance. It gives a promise only if it was told to wait for async rules. */
export function issuesIn(instance: object, checking: Checking): Issue[] | Promise<Issue[]> {
  const { options, onAsync, route } = checking;
  const mode = checkMode(options.context);
  const call = new Call(options, onAsync);
  try {
    const check: Read = () => checkAlong(instance, checking, mode, call, 0);
    call.walk(route ? check : mode.readerOf(modelType(classOf(instance))), instance);
  } catch (error) {
    // A rule may have stumbled over a bad value that the writes leave alone. A whole check finds that, and excuses it.
    if (route) return issuesIn(instance, { options, onAsync });
    throw error;
  }
  return call.isPending ? call.settle().then(() => call.issues()) : call.issues();
}

/** Checks what is written, and each rule on the way to it. */
function checkAlong(
  holder: unknown,
  { route, isBefore }: Partial<Checking>,
  mode: Mode,
  call: Call,
  depth: number,
): void {
  const { writes, inner } = route!;
  if (!isModelInstance(holder)) {
    for (const [key, route] of inner) {
      const mark = call.count;
      checkAlong(childAt(holder, key), { route, isBefore }, mode, call, depth + 1);
      call.locate(mark, key);
    }
    return;
  }
  const plan = planFor(mode, classOf(holder));
  noteView(call, plan.view);
  const start = call.count;
  for (const step of plan.steps) {
    const { field } = step;
    const mark = call.count;
    const value = storedValue(holder, field);
    const write = writes.find(({ place }) => place === field);
    const route = inner.get(field.name);
    const newItems = !isBefore && write?.newItems;
    if (step.nested !== false && (write ? newItems : route)) {
      if (newItems) checkItems(step, value as unknown[], newItems, call, depth + 1);
      else checkAlong(value, { route, isBefore }, step.mode, call, depth + 1);
      concludeStep(step, value, call, mark);
    } else if (write ?? route ?? (!isObject(value) || !field.type.is(value))) {
      checkStep(step, holder, call, depth);
    }
  }
  if (plan.hasLateRules) applyLateRules(plan, holder, call, start);
}

function checkItems(
  { field, mode }: Step,
  list: unknown[],
  indexes: readonly number[],
  call: Call,
  depth: number,
): void {
  const read = mode.readerOf(field.isTyped ? withoutNull(field.type).parts![0]! : Unknown);
  for (const index of indexes) {
    const mark = call.count;
    read(list[index], call, depth + 1);
    call.locate(mark, index);
  }
}

/** Issues by the raw instance that they are in. Items may move, so the whole path would not tell an old issue. */
type Known = Map<object, Set<string>>;

export function knownIssues(
  root: object,
  issues: readonly Issue[],
  copies?: ReadonlyMap<object, object>,
): Known {
  const known: Known = new Map();
  for (const issue of issues) {
    // Past a limit, nobody knows whether the issues that were left out are new.
    if (issue.code === 'tooManyIssues' || issue.code === 'tooDeep') continue;
    const [owner, rest] = ownerOf(root, issue);
    remember(known, copies?.get(owner) ?? owner, () => new Set()).add(identify(issue, rest));
  }
  return known;
}

/** Throws the issues that are not known, or that are in a field which was written. */
export function refuseNew(
  root: object,
  issues: readonly Issue[],
  known: Known,
  isWritten?: (owner: object, name: unknown) => boolean,
): void {
  const blocking = issues.filter((issue) => {
    const [owner, rest] = ownerOf(root, issue);
    return !known.get(owner)?.has(identify(issue, rest)) || isWritten?.(owner, rest[0]);
  });
  if (blocking.length) throw new ValidationError(blocking, schemaOfInstance(root).name);
}

function identify({ code, message }: Issue, path: Issue['path']): string {
  return JSON.stringify([code, path, message]);
}

/** The innermost instance on an issue's path, and the rest of the path from there. */
function ownerOf(root: object, { path }: Issue): [object, Issue['path']] {
  let found: [object, Issue['path']] = [toRaw(root), path];
  let value: unknown = root;
  for (const [index, key] of path.entries()) {
    value = childAt(value, key);
    if (isModelInstance(value)) found = [toRaw(value), path.slice(index + 1)];
  }
  return found;
}
