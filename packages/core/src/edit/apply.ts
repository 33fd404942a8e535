import { childAt } from '../compare/contents';
import { DefinitionError, NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { Report } from '../issues/report';
import type { assemble } from '../load/mode';
import type { CheckOptions } from '../plan/call';
import { then } from '../rules/rule';
import { isFixed, type FieldRecord } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/objects';
import { isSame } from '../state/storage';
import { isModelInstance } from '../types/model';
import { convert, mayWritePrivately, needsInstance } from './convert';
import { SHORT, copyWith, draftOf, notePrivateReads, type Draft } from './draft';
import { atomically, leavingOriginals, seenBy, takeNotes, wayBack } from './revert';
import { findingsIn, issuesIn, refuseNew, reporting, type Finding } from './verdict';
import { isInPlace, perform, runsSetter, valueIn, type Write } from './writes';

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
  if (policy.checks && sent.some(mayWritePrivately)) void rehearse(instance, sent, options);
  const converted = convert(instance, sent, options);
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
 * Waits for the async rules on some writes. It gives a function for afterwards, which gives the writes as those rules
 * saw them, unless what a `set` function or `construct` may have read has changed by then.
 */
export async function awaitRules(
  instance: object,
  sent: readonly Write[],
  options: CheckOptions,
): Promise<() => readonly Write[] | undefined> {
  if (sent.some(mayWritePrivately)) await rehearse(instance, sent, options, 'await');
  const converted = convert(instance, sent, options);
  const notes = takeNotes(needsInstance(sent) || editorOf(instance) ? [instance] : [], true);
  // These rules cannot run again on the instance, so no list goes unsearched.
  const { writes } = await tryOut(instance, converted, POLICIES.checked, options, 'await', Infinity);
  return () => (wayBack(notes).length ? undefined : writes);
}

/** Tries an edit on a copy, `set` functions and all, so that those run on the instance only if it is likely to stand. */
function rehearse(
  instance: object,
  sent: readonly Write[],
  options: CheckOptions,
  onAsync?: 'await',
): unknown {
  const [copy, writes] = copyWith(instance, sent);
  return tryOut(copy, convert(copy, writes, options), POLICIES.checked, options, onAsync);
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
  const check = (searched = longest): Finding[] | Promise<Finding[]> => {
    // A call with limits of its own holds all of the instance to them.
    draft = reporting(instance, options, (call) =>
      draftOf(instance, writes, options.limits ? 0 : searched, call),
    );
    const { root, copies, route } = draft;
    if (!policy.checks) return [];
    notePrivateReads(draft);
    try {
      return then(issuesIn(root, options, onAsync, route), (issues) => findingsIn(root, issues, copies));
    } catch (error) {
      // A rule may not get on with the stand-in for a long list, as `structuredClone` does not.
      if (!route || error instanceof DefinitionError) throw error;
      return check(0);
    }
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

/** What the factory of a class with `construct` has for an edit. */
export interface Editor {
  /** The writes that lead to what `construct` makes of a draft, if that is not the draft as it is. */
  amend(instance: object, writes: readonly Write[], draft: Draft, report: Report): Write[] | undefined;
  /** Reports what `construct` throws on copies of the values that an instance holds. */
  judge(instance: object, report: Report): void;
  /** `assemble`, for an instance that takes the place of another. What `construct` does to the old one's parts goes to `effects`. */
  remake(effects: Write[], ...args: Parameters<typeof assemble>): unknown;
}

/** The editor of a value, if it is an instance that has one. */
export function editorOf(value: unknown): Editor | undefined {
  return isModelInstance(value) ? (schemaOfInstance(value).factory as Editor | undefined) : undefined;
}
