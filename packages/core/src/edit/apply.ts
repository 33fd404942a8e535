import { childAt } from '../compare/contents';
import { applyHooks, hasHooks } from '../instance/accessors';
import type { Factory } from '../instance/construct';
import { NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { refusalFor, type Report } from '../issues/report';
import type { assemble } from '../load/mode';
import { beginCall, type Call, type CheckOptions } from '../plan/call';
import { then } from '../rules/rule';
import { usesPrivateState, type Field } from '../schema/field';
import { isFixed, type FieldRecord } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { classOf, isObject, remember, toRaw, type Members } from '../shared/objects';
import { peekState } from '../state/state';
import { access, isSame } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import { delivery } from '../watch/events';
import { reactiveLike } from '../watch/vue';
import { batch } from '../watch/watch';
import { SHORT, draftOf, notePrivateReads, privateMembersOf, type Draft } from './draft';
import { findingsIn, issuesIn, refuseNew, type Finding } from './verdict';
import {
  asItIs,
  attempt,
  fieldOf,
  isInPlace,
  located,
  perform,
  runsSetter,
  takeNotes,
  valueIn,
  wayBack,
  type Notes,
  type Write,
} from './writes';

// The one way in which the library changes an instance: convert once, try on a draft, check, and commit or revert.

/** Where the calls that change an instance differ on purpose. */
export interface Policy {
  /** Types and rules must hold afterwards. */
  readonly checks: boolean;
  /** The `construct` of the root must accept the result, and has the last word on its values. */
  readonly constructs: boolean;
  /** Whether a field that holds a value refuses another. A call asks this as it reads its input. */
  isLocked?(options: FieldRecord, held: unknown): boolean;
}

/** The table in docs/editing.md says the same to users. */
export const POLICIES = {
  /** `patch` and `applyDiff` */
  checked: { checks: true, constructs: true, isLocked: isFixed },
  /** `merge` and `deserialize`, and a patch whose rules have all run as it was read */
  lenient: {
    checks: false,
    constructs: true,
    isLocked: ({ readOnly }, held) => !!readOnly && held !== undefined,
  },
  /** `rollback`, and `clone` into a target */
  restoring: { checks: false, constructs: false },
} satisfies Record<string, Policy>;

/** Makes all the writes in one event, or makes none and throws. */
export function apply(
  instance: object,
  sent: readonly Write[],
  policy: Policy,
  options: CheckOptions = NO_OPTIONS,
): void {
  const converted = convert(instance, policy.checks ? sent.map(deferred) : sent, options);
  const needsDraft = policy.checks || converted.some(runsSetter) || (policy.constructs && editorOf(instance));
  const trial = needsDraft ? (tryOut(instance, converted, policy, options) as Trial) : undefined;
  const writes = trial?.writes ?? converted;
  // Only the class's own setters can still write anywhere.
  const notes = takeNotes([instance, ...writes.map(({ target }) => target)], writes.some(runsSetter));
  atomically(instance, notes, () => {
    reporting(instance, options, (call) => perform(seenBy(instance, writes), true, call));
    if (trial && policy.checks) confirm(instance, trial, options);
  });
}

/** What is stored has to be what was checked, so an instance that may differ from its draft is checked itself. */
function confirm(instance: object, { writes, draft, findings }: Trial, options: CheckOptions): void {
  const isAsDrafted = ({ target, place }: Write): boolean =>
    isInPlace({ target, place, value: valueIn(draft.copies.get(toRaw(target))!, place) });
  const mayDiffer = draft.lacksState || !writes.filter(runsSetter).every(isAsDrafted);
  if (!mayDiffer && !draft.hasOtherWay) return;
  const after = findingsIn(instance, issuesIn(toRaw(instance), options, 'skip', draft.route) as Issue[]);
  // Rules are cheaper than the search. But one may fail only now because it compares with the instance.
  if (after.length && (mayDiffer || draft.hasOtherWay!())) refuseNew(instance, after, findings, writes);
}

/**
 * Waits for the async rules on some writes. It gives a function for afterwards, which gives the writes as they were
 * converted for those rules, unless what a `set` function may have read has changed by then.
 */
export async function awaitRules(
  instance: object,
  sent: readonly Write[],
  options: CheckOptions,
): Promise<() => readonly Write[]> {
  const writes = convert(instance, sent.map(deferred), options);
  const notes = takeNotes(needsInstance(sent) ? [instance] : [], true);
  await tryOut(instance, writes, POLICIES.checked, options, 'await');
  return () => (wayBack(notes).length ? sent : writes);
}

/**
 * Runs an edit as one event. If it throws, all that is noted is put back, and neither watchers nor histories hear
 * of it. It may also ask for that, by giving the way back.
 */
export function atomically(instance: object, notes: Notes, edit: () => readonly Write[] | void): void {
  batch(instance, () => {
    const retractions: (() => void)[] = [];
    const revert = (writes: readonly Write[]): void => {
      perform(seenBy(instance, writes), true);
      for (const retract of retractions.reverse()) retract();
    };
    delivery.tentative.push({ objects: notes, retractions });
    try {
      const back = edit();
      if (back) revert(back);
    } catch (error) {
      try {
        revert(wayBack(notes));
      } catch (failure) {
        // A setter will not take its old value back. What led to that must not be lost.
        throw Object.assign(failure as Error, { cause: error });
      }
      throw error;
    } finally {
      delivery.tentative.pop();
    }
  });
}

/** The writes, made through Vue's proxies if it holds the instance. */
function seenBy(instance: object, writes: readonly Write[]): readonly Write[] {
  const proxy = toRaw(instance) === instance ? peekState(instance)?.proxy : (instance as Members);
  return proxy && !access.unseen?.has(toRaw(instance))
    ? writes.map((write) => ({ ...write, target: reactiveLike(proxy, write.target) }))
    : writes;
}

function reporting<T>(instance: object, options: CheckOptions, run: (call: Call) => T): T {
  const call = beginCall(options);
  const result = run(call);
  if (!call.release()) call.assert(modelType(classOf(instance)));
  return result;
}

/** The field whose `set` functions a write has yet to go through. They expect its type. */
function hookedField(write: Write): Field | undefined {
  const field = fieldOf(write);
  const isHooked =
    write.needs === 'hooks' && field?.isConverting && hasHooks(schemaOfInstance(write.target), field);
  return isHooked && field.type.is(write.value) ? field : undefined;
}

/** What a `set` function writes to #private state cannot be taken back, so one that could is tried on a draft first. */
function deferred(write: Write): Write {
  const field = hookedField(write);
  const mayWrite =
    field?.hooksSeeInstance &&
    (usesPrivateState(field.options.set) || privateMembersOf(schemaOfInstance(write.target)).length);
  return mayWrite ? { ...write, needs: 'both' } : write;
}

/** Whether a `set` function could see more than its value as it is now: the instance, or an item that is to be edited. */
function needsInstance(writes: readonly Write[]): boolean {
  const editsInside = writes.some(({ at }) => at?.path.length);
  return writes.some((write) => {
    const field = hookedField(write);
    return field && (field.hooksSeeInstance || (editsInside && isObject(write.value)));
  });
}

/**
 * Runs each `set` function once, and gives writes that need none. One that may use the instance gets the real one,
 * with the values before its own in place. Whatever it writes there is taken back unseen, and joins the writes.
 */
function convert(instance: object, sent: readonly Write[], options: CheckOptions): readonly Write[] {
  if (!sent.some(hookedField)) return sent;
  if (!needsInstance(sent))
    return reporting(instance, options, (call) => sent.map((write) => convertOne(write, call)));

  const notes = takeNotes([instance, ...sent.map(({ target }) => target)], true);
  let writes: Write[] = [];
  const edit = (): Write[] => {
    const converted = reporting(instance, options, (call) =>
      sent.map((each) => {
        const isThere = each.isShown && isInPlace({ ...each, target: toRaw(each.target) });
        const write = convertOne(isThere ? { ...each, needs: 'setter' } : each, call);
        if (!runsSetter(write)) attempt([{ ...write, target: toRaw(write.target) }], false);
        return write;
      }),
    );
    const back = wayBack(notes);
    const byTarget = new Map<object, Write[]>();
    for (const write of converted) remember(byTarget, toRaw(write.target), () => []).push(write);
    const sideEffects = back.flatMap((write) => {
      const siblings = byTarget.get(write.target) ?? [];
      return siblings.some(({ place }) => place === write.place)
        ? []
        : { ...asItIs(write), at: siblings[0]?.at };
    });
    const final = ({ target, place }: Write): unknown => valueIn(toRaw(target), place);
    writes = [
      ...sideEffects,
      ...converted.map((write) => (runsSetter(write) ? write : { ...write, value: final(write) })),
    ];
    return back;
  };
  const outer = access.unseen;
  access.unseen = notes;
  try {
    atomically(instance, notes, edit);
  } finally {
    access.unseen = outer;
  }
  return writes;
}

function convertOne(write: Write, call: Call): Write {
  const [field, target] = [hookedField(write), toRaw(write.target)];
  const converted: Write = { ...write, needs: write.needs === 'hooks' ? 'setter' : write.needs };
  try {
    return field
      ? {
          ...converted,
          value: applyHooks(target, schemaOfInstance(target), field, write.value),
          check: undefined,
        }
      : converted;
  } catch (error) {
    call.refuse(located(refusalFor(error, write.value), write));
    return converted;
  }
}

/** Writes that have passed on a draft, with the issues that were there before, if any could matter. */
interface Trial {
  readonly writes: readonly Write[];
  readonly draft: Draft;
  readonly findings: readonly Finding[];
}

function tryOut(
  instance: object,
  writes: readonly Write[],
  policy: Policy,
  options: CheckOptions,
  onAsync?: 'await',
  longest = SHORT,
): Trial | Promise<Trial> {
  let draft: Draft;
  const check = (): Finding[] | Promise<Finding[]> => {
    // A call with limits of its own holds all of the instance to them.
    draft = reporting(instance, options, (call) =>
      draftOf(instance, writes, options.limits ? undefined : longest, call),
    );
    const { root, copies, route } = draft;
    if (!policy.checks) return [];
    notePrivateReads(draft);
    return then(issuesIn(root, options, onAsync, route), (issues) => findingsIn(root, issues, copies));
  };
  const conclude = (findings: Finding[]): Trial | Promise<Trial> => {
    const factory = policy.constructs && editorOf(instance);
    const amended =
      factory && reporting(instance, options, (call) => factory.amend(instance, writes, draft, call));
    return amended
      ? tryOut(instance, amended, { ...policy, constructs: false }, options, onAsync)
      : { writes, draft, findings };
  };
  return then(leavingOriginals(writes.filter(runsSetter), check), (after) => {
    if (!after.length && (onAsync || !draft.lacksState)) return conclude([]);
    if (draft.hasOtherWay?.()) return tryOut(instance, writes, policy, options, onAsync, Infinity);
    // Items that have moved, or a list that they have left, are not where the route has them.
    const isAsItWas = writes.every(
      ({ target, at, check }) => !check && isSame(at?.path.reduce<unknown>(childAt, toRaw(instance)), target),
    );
    return then(issuesIn(instance, options, onAsync, isAsItWas ? draft.route : undefined), (issues) => {
      const before = findingsIn(instance, issues);
      refuseNew(instance, after, before, writes);
      return conclude(before);
    });
  });
}

/** A setter may keep its value in an object that the draft shares with its original. That gets the old one back. */
function leavingOriginals<T>(setters: readonly Write[], trial: () => T | Promise<T>): T | Promise<T> {
  if (!setters.length) return trial();
  const held = setters.map(asItIs);
  const notes = takeNotes(
    held.map(({ target }) => target),
    false,
  );
  let result: T | Promise<T> | undefined;
  try {
    result = trial();
  } finally {
    const back = held.every(isInPlace) ? [] : wayBack(notes);
    if (result instanceof Promise) result = result.finally(() => perform(back, false));
    else perform(back, false);
  }
  return result;
}

/** What the factory of a class with `construct` has for an edit. */
export interface Editor extends Factory {
  /** The writes that lead to what `construct` makes of a draft, if that is not the draft as it is. */
  amend(instance: object, writes: readonly Write[], draft: Draft, report: Report): Write[] | undefined;
  /** Reports what `construct` throws on copies of the values that an instance holds. */
  judge(instance: object, report: Report): void;
  /** `assemble`, which also refuses to let `construct` convert again what the old instance held. */
  remake: typeof assemble;
}

/** The editor of a value, if it is an instance that has one. */
export function editorOf(value: unknown): Editor | undefined {
  return isModelInstance(value) ? (schemaOfInstance(value).factory as Editor | undefined) : undefined;
}
