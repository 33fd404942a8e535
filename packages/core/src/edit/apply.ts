import { childAt } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { applyHooks, hasHooks } from '../instance/accessors';
import { cloneValue, type Factory, factoryOf } from '../instance/construct';
import { NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { refusalFor } from '../issues/report';
import { beginCall, type Call, type CheckOptions } from '../plan/call';
import { then } from '../rules/rule';
import { type FieldRecord, isFixed } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { classOf, type Members, remember, toRaw } from '../shared/objects';
import { peekState } from '../state/state';
import { access, isSame, peekValue } from '../state/storage';
import { modelType } from '../types/model';
import { delivery } from '../watch/events';
import { reactiveLike } from '../watch/vue';
import { batch } from '../watch/watch';
import { type Draft, draftOf, type Reach } from './draft';
import { issuesIn, knownIssues, refuseNew } from './verdict';
import {
  asItIs,
  fieldOf,
  located,
  nameOf,
  type Notes,
  perform,
  performAll,
  runsSetter,
  takeNotes,
  wayBack,
  type Write,
} from './writes';

// The one way in which the library changes an instance: convert once, try on a draft, check, and commit or revert.

/** Where the calls that change an instance differ on purpose. */
export interface Policy {
  /** Types and rules must hold afterwards. */
  readonly checks: boolean;
  /** The `construct` of the root must accept the result, and has the last word on its values. */
  readonly constructs: boolean;
  /** Whether a field that holds a value refuses another. */
  isLocked(options: FieldRecord, held: unknown): boolean;
}

/** The table in docs/editing.md says the same to users. */
export const POLICIES = {
  /** `patch` and `applyDiff` */
  checked: { checks: true, constructs: true, isLocked: isFixed },
  /** `merge` and `deserialize` */
  lenient: {
    checks: false,
    constructs: true,
    isLocked: ({ readOnly }, held) => !!readOnly && held !== undefined,
  },
  /** `rollback`, and `clone` into a target */
  restoring: { checks: false, constructs: false, isLocked: () => false },
} satisfies Record<string, Policy>;

/** Makes all the writes in one event, or makes none and throws. */
export function apply(
  instance: object,
  sent: readonly Write[],
  policy: Policy,
  options: CheckOptions = NO_OPTIONS,
): void {
  const writes = convert(instance, sent, options);
  const needsDraft = policy.checks || writes.some(runsSetter) || !!factoryIn(instance, policy);
  const trial = needsDraft ? (tryOut(instance, writes, policy, options) as Trial) : undefined;
  const made = trial?.writes ?? writes;
  // Only the class's own setters can still write anywhere.
  const isOpen = made.some(runsSetter);
  const notes = takeNotes([...(isOpen ? [instance] : []), ...made.map(({ target }) => target)], isOpen);
  atomically(instance, notes, () => {
    reporting(instance, options, (call) => performAll(seenBy(instance, made), true, call));
    if (trial && policy.checks) confirm(instance, trial, options);
    return true;
  });
}

/** Waits for the async rules on some writes, and gives the writes as they were converted for that. */
export async function awaitRules(
  instance: object,
  sent: readonly Write[],
  options: CheckOptions,
): Promise<readonly Write[]> {
  const writes = convert(instance, sent, options);
  await tryOut(instance, writes, POLICIES.checked, options, 'await');
  return writes;
}

/**
 * Runs an edit as one event. If it throws or gives false, all that is noted is put back, and neither watchers nor
 * histories hear of it.
 */
export function atomically(instance: object, notes: Notes, edit: () => boolean): void {
  batch(instance, () => {
    const retractions: (() => void)[] = [];
    let stands = false;
    delivery.tentative.push({ objects: notes, retractions });
    try {
      stands = edit();
    } finally {
      try {
        if (!stands) performAll(seenBy(instance, wayBack(notes)), true);
        if (!stands) for (const retract of retractions.reverse()) retract();
      } finally {
        delivery.tentative.pop();
      }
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

function runsHooks(write: Write): boolean {
  const field = fieldOf(write);
  return (
    write.stage === 'input' &&
    !!field &&
    hasHooks(schemaOfInstance(write.target), field) &&
    field.type.is(write.value)
  );
}

/**
 * Runs each `set` function once, and gives writes that need none. It gets the instance itself, with the values
 * before its own in place. Whatever it writes there is taken back unseen, and joins the writes.
 */
function convert(instance: object, sent: readonly Write[], options: CheckOptions): readonly Write[] {
  if (!sent.some(runsHooks)) return sent;
  const notes = takeNotes([instance, ...sent.map(({ target }) => target)], true);
  let writes: Write[] = [];
  const edit = (call: Call): void => {
    const converted = sent.map((write) => convertOne(write, call));
    const direct = converted.map((write) =>
      runsSetter(write) ? write : { ...write, value: asItIs(write).value },
    );
    writes = [...sideEffects(notes, direct), ...direct];
  };
  const outer = access.unseen;
  access.unseen = notes;
  try {
    atomically(instance, notes, () => (reporting(instance, options, edit), false));
  } finally {
    access.unseen = outer;
  }
  return writes;
}

function convertOne(sent: Write, call: Call): Write {
  const target = toRaw(sent.target);
  let write: Write = sent.stage === 'input' ? { ...sent, stage: 'converted' } : sent;
  try {
    if (runsHooks(sent))
      write = {
        ...write,
        value: applyHooks(target, schemaOfInstance(target), fieldOf(sent)!, sent.value),
        newItems: undefined,
      };
  } catch (error) {
    call.refuse(located(refusalFor(error, sent.value), sent.at));
    return write;
  }
  if (!runsSetter(write)) perform([{ ...write, target }], false);
  return write;
}

/** What has changed beside the places that were written. A place in an instance that is on the route is on it too. */
function sideEffects(notes: Notes, direct: readonly Write[]): Write[] {
  const byTarget = new Map<object, Write[]>();
  for (const write of direct) remember(byTarget, toRaw(write.target), () => []).push(write);
  return wayBack(notes).flatMap((back) => {
    const siblings = byTarget.get(back.target) ?? [];
    const name = nameOf(back);
    if (siblings.some((write) => nameOf(write) === name)) return [];
    const path = siblings[0]?.at && [...siblings[0].at.path.slice(0, -1), String(name)];
    return { ...asItIs(back), at: path && { path, wirePath: path } };
  });
}

/** Writes that have passed on a draft, with the old issues that it still has. */
interface Trial {
  readonly writes: readonly Write[];
  readonly draft: Draft;
  readonly issues: readonly Issue[];
}

function tryOut(
  instance: object,
  writes: readonly Write[],
  policy: Policy,
  options: CheckOptions,
  onAsync?: 'await',
  // A call with limits of its own holds all of the instance to them.
  reach: Reach = options.limits ? 'all' : 'touched',
): Trial | Promise<Trial> {
  const draft = reporting(instance, options, (call) => draftOf(instance, writes, reach, call));
  const { root, copies, route } = draft;
  const conclude = (issues: Issue[]): Trial | Promise<Trial> => {
    const rewrites = factoryIn(instance, policy) ? askConstructor(instance, draft, writes, options) : [];
    const replaced = (write: Write): boolean =>
      rewrites.some(({ target, place }) => isSame(target, write.target) && place === write.place);
    if (!rewrites.length) return { writes, draft, issues };
    return tryOut(
      instance,
      [...writes.filter((write) => !replaced(write)), ...rewrites],
      { ...policy, constructs: false },
      options,
      onAsync,
    );
  };
  return then(policy.checks ? issuesIn(root, { options, onAsync, route }) : [], (issues) => {
    if (!issues.length) return conclude(issues);
    if (draft.isUnsure && draftOf(instance, writes, 'searched').route === undefined)
      return tryOut(instance, writes, policy, options, onAsync, 'all');
    // Items that have moved are elsewhere in the instance than on the route.
    const isAsItWas = writes.every(({ target, at }) =>
      isSame(at?.path.slice(0, -1).reduce<unknown>(childAt, instance), target),
    );
    return then(
      issuesIn(instance, { options, onAsync, route: isAsItWas ? route : undefined, isBefore: true }),
      (old) => {
        const isWritten = (owner: object, name: unknown): boolean =>
          writes.some((write) => nameOf(write) === name && copies.get(toRaw(write.target)) === owner);
        refuseNew(root, issues, knownIssues(instance, old, copies), isWritten);
        return conclude(issues);
      },
    );
  });
}

function factoryIn(instance: object, { constructs }: Policy): Factory | undefined {
  return constructs ? factoryOf(schemaOfInstance(instance)) : undefined;
}

/** A root is edited in place, so its `construct` is asked what it would make of the result. Gives the writes for that. */
function askConstructor(
  instance: object,
  { root, copies }: Draft,
  writes: readonly Write[],
  options: CheckOptions,
): Write[] {
  const schema = schemaOfInstance(instance);
  const built = reporting(instance, options, (call) => factoryOf(schema)!.build(schema, root, call));
  const originals = new Map(Array.from(copies, ([original, copy]) => [copy, original]));
  return schema.stored.flatMap((field) => {
    // It may have edited a collection that it was given, so a value that was sent is compared as it was sent.
    const sent = writes.find(
      (write) => write.place === field && isSame(write.target, instance) && !runsSetter(write),
    );
    const value = peekValue(built, field);
    if (areEqual(value, sent ? sent.value : peekValue(root, field), field)) return [];
    originals.delete(value as object);
    return { target: instance, place: field, value: cloneValue(value, originals), stage: 'held' };
  });
}

/** The instance is checked once more where it may differ from its draft, so that what is stored has been checked. */
function confirm(instance: object, { writes, draft, issues }: Trial, options: CheckOptions): void {
  const differs = (write: Write): boolean => {
    const [field, copy] = [fieldOf(write)!, draft.copies.get(toRaw(write.target))!];
    return !areEqual(peekValue(write.target, field), peekValue(copy, field), field);
  };
  if (!draft.isUnsure && !writes.filter(runsSetter).some(differs)) return;
  const now = issuesIn(toRaw(instance), { options, onAsync: 'skip', route: draft.route }) as Issue[];
  const originals = new Map(Array.from(draft.copies, ([original, copy]) => [copy, original]));
  refuseNew(instance, now, knownIssues(draft.root, issues, originals));
}
