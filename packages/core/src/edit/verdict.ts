import { childAt } from '../compare/contents';
import { ValidationError } from '../issues/errors';
import type { Issue, Key } from '../issues/issue';
import { isPending, settle } from '../issues/report';
import { Call, beginCall, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import type { Scope } from '../rules/rule';
import { schemaOfInstance } from '../schema/schema';
import { noteView } from '../schema/view';
import { classOf, isObject, toRaw } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import type { Read } from '../types/type';
import { applyLateRules, checkStep, concludeStep } from '../validate/instance';
import { checkMode } from '../validate/mode';
import type { Route } from './draft';
import { fieldOf, type Write } from './writes';

// An edit is judged by the issues that it brings. Those that an instance had already do not stand in its way.

/** The issues of an instance, or of what a route touches in it. It gives a promise only if told to wait for async rules. */
export function issuesIn(
  instance: object,
  options: CheckOptions,
  onAsync?: Scope['onAsync'],
  route?: Route,
): Issue[] | Promise<Issue[]> {
  const mode = checkMode(options.context);
  const call = new Call(options, onAsync);
  try {
    const check: Read = () => checkAlong(instance, route!, mode, call, 0);
    call.walk(route ? check : mode.readerOf(modelType(classOf(instance))), instance);
  } catch (error) {
    // A rule may have stumbled over a bad value that the writes leave alone. A whole check finds that, and excuses it.
    if (route) return issuesIn(instance, options, onAsync);
    throw error;
  }
  return isPending(call) ? settle(call).then(() => call.issues()) : call.issues();
}

/** Checks what is written, and each rule on the way to it. */
function checkAlong(holder: unknown, { writes, inner }: Route, mode: Mode, call: Call, depth: number): void {
  if (!isModelInstance(holder)) {
    for (const [key, route] of inner) {
      const mark = call.count;
      checkAlong(childAt(holder, key), route, mode, call, depth + 1);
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
    if (step.nested !== false && (write ? write.check : route)) {
      if (write) write.check!(value, step.mode, call, depth + 1);
      else checkAlong(value, route!, step.mode, call, depth + 1);
      concludeStep(step, value, call, mark);
    } else if (write ?? route ?? (!isObject(value) || !field.type.is(value))) {
      checkStep(step, holder, call, depth);
    }
  }
  plan.schema.rest?.check(holder, mode, call, depth);
  if (plan.hasLateRules) applyLateRules(plan, holder, call, start);
}

/** An issue, as it is known again after items have moved: by the raw instance that it is in, and not by its path. */
export interface Finding {
  readonly issue: Issue;
  readonly owner: object;
  readonly field: Key | undefined;
  readonly text: string;
}

/** `copies` says which originals the instances in `root` stand for. */
export function findingsIn(
  root: object,
  issues: readonly Issue[],
  copies?: ReadonlyMap<object, object>,
): Finding[] {
  const originals = issues.length && copies && originalsOf(copies);
  return issues.map((issue) => {
    const { code, path, message } = issue;
    let [owner, rest] = [root, path];
    let value: unknown = toRaw(root);
    for (const [index, key] of path.entries())
      if (isModelInstance((value = childAt(value, key)))) [owner, rest] = [value, path.slice(index + 1)];
    owner = toRaw(owner);
    return {
      issue,
      owner: (originals && originals.get(owner)) || owner,
      field: rest[0],
      text: JSON.stringify([code, rest, message]),
    };
  });
}

export function originalsOf(copies: ReadonlyMap<object, object>): Map<object, object> {
  return new Map(Array.from(copies, ([original, copy]) => [copy, original]));
}

/** Throws the issues that were not there before, or that are in a field which was written. */
export function refuseNew(
  root: object,
  after: readonly Finding[],
  before: readonly Finding[],
  writes: readonly Write[] = [],
): void {
  const isOld = ({ issue, owner, field, text }: Finding): boolean =>
    // Past a limit, nobody knows whether the issues that were left out are new.
    issue.code !== 'tooManyIssues' &&
    issue.code !== 'tooDeep' &&
    before.some((old) => old.owner === owner && old.text === text) &&
    !writes.some(
      (write) => toRaw(write.target) === owner && field !== undefined && fieldOf(write)?.name === field,
    );
  const blocking = after.filter((finding) => !isOld(finding)).map(({ issue }) => issue);
  if (blocking.length) throw new ValidationError(blocking, schemaOfInstance(root).name);
}

/** Runs a step of an edit, and throws what it reports. */
export function reporting<T>(instance: object, options: CheckOptions, run: (call: Call) => T): T {
  const call = beginCall(options);
  const result = run(call);
  if (!call.release()) call.assert(modelType(classOf(instance)));
  return result;
}
