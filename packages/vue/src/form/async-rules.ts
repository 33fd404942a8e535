import { issuesOf, validateAsync, ValidationError, type ValidateOptions } from 'entt-models';
import { onScopeDispose, shallowRef, watch, type Ref, type WatchSource } from 'vue';
import { identityOf, snapshotOf, verdictsOn, type Snapshot, type Verdict } from './issues';

export interface AsyncRules {
  /** The latest answer. */
  readonly verdicts: Readonly<Ref<readonly Verdict[]>>;
  readonly isRunning: Readonly<Ref<boolean>>;
  /** Asks now, in place of any question that is waiting or unanswered. */
  run(snapshot: Snapshot): Promise<readonly Verdict[]>;
  /** Forgets the answer, and any that is on its way. */
  clear(): void;
}

/** Runs a draft's async rules once it has been left alone for `delay` milliseconds after an edit. */
export function useAsyncRules(
  draft: Readonly<Ref<object>>,
  edits: WatchSource,
  delay: number,
  options: ValidateOptions,
): AsyncRules {
  const verdicts = shallowRef<readonly Verdict[]>([]);
  const isRunning = shallowRef(false);
  /** Each question has a number, and only the answer to the latest is heard. */
  let latest = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** An edit has been made that no question has covered yet. */
  let isDue = false;

  function abandon(): void {
    latest++;
    clearTimeout(timer);
    isDue = isRunning.value = false;
  }

  async function run(snapshot: Snapshot): Promise<readonly Verdict[]> {
    abandon();
    const question = latest;
    isRunning.value = true;
    try {
      const answer = await ask(snapshot, options);
      if (question === latest) verdicts.value = answer;
      return answer;
    } finally {
      if (question === latest) isRunning.value = false;
    }
  }

  // Two watchers: an edit outdates an answer at once, but many edits in one tick make one question.
  const editCount = shallowRef(0);
  watch(
    edits,
    () => {
      abandon();
      isDue = true;
      editCount.value++;
    },
    { flush: 'sync' },
  );
  // The callback awaits the rules, so that Vue hands what they throw to the app's error handler.
  watch(editCount, async () => {
    if (!isDue) return;
    await new Promise((resolve) => (timer = setTimeout(resolve, delay)));
    if (!isDue) return;
    const question = latest + 1;
    await run(snapshotOf(draft.value)).catch((error: unknown) => {
      if (question === latest) throw error;
    });
  });
  onScopeDispose(abandon, true);

  return {
    verdicts,
    isRunning,
    run,
    clear() {
      abandon();
      verdicts.value = [];
    },
  };
}

/** What the async rules add to the others, which the form already follows as they change. */
async function ask(snapshot: Snapshot, options: ValidateOptions): Promise<Verdict[]> {
  try {
    await validateAsync(snapshot.value, options);
    return [];
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const known = new Set(issuesOf(snapshot.value, { ...options, skipAsync: true }).map(identityOf));
    return verdictsOn(
      snapshot,
      error.issues.filter((issue) => !known.has(identityOf(issue))),
    );
  }
}
