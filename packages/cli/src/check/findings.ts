import type { Form, Lock } from './lock';

/** `migrated` would be a break, but a new migration is there to deal with it. */
export type Verdict = 'break' | 'unknown' | 'migrated';

export interface Finding {
  /** An export, a model, or a field as `Model.field`. */
  readonly place: string;
  readonly verdict: Verdict;
  readonly use: Form;
  readonly context: string | undefined;
  /** Completes a sentence about the place. */
  readonly change: string;
  readonly fix: string | undefined;
}

/** One comparison in progress, at one place. */
export interface Comparison {
  readonly old: Lock;
  readonly next: Lock;
  readonly use: Form;
  readonly form: Form;
  /** Data goes from the new model to an old client. Otherwise, old data goes to the new model. */
  readonly isWriting: boolean;
  /** That of the call, and then the one that the old and the new model are in at this depth. */
  readonly context: string | undefined;
  readonly contexts: readonly [old: string | undefined, next: string | undefined];
  /** The data has been through a new migration. */
  readonly isMigrated: boolean;
  /** A function of the user's is given this value, or one that holds it. */
  readonly isWatched: boolean;
  readonly place: string;
  readonly findings: Finding[];
  /** The pairs of models that have been compared. */
  readonly seen: Set<string>;
}

function add(at: Comparison, verdict: Verdict, change: string, fix?: string): void {
  const { place, use, context } = at;
  at.findings.push({ place, verdict, use, context, change, fix });
}

/** A patch is not migrated, so a migration does not mend a client's input. */
export function breaks(at: Comparison, change: string, fix?: string): void {
  add(at, at.isMigrated && at.use === 'stored' ? 'migrated' : 'break', change, fix);
}

/** For what a patch has no part in. */
export function breaksUnlessMigrated(at: Comparison, change: string, fix?: string): void {
  add(at, at.isMigrated ? 'migrated' : 'break', change, fix);
}

export function cannotJudge(at: Comparison, change: string): void {
  add(at, 'unknown', change);
}
