import { shallowRef, type Ref } from 'vue';
import type { Checks } from './checks';
import type { Findings } from './findings';
import type { Path } from './paths';
import { askUntilOutdated, type Question } from './questions';
import { issuesByPath, issuesIn, type ErrorsByPath } from './refusal';
import { failureOf } from './replies';
import { submissionOf, type Submission } from './submission';
import { momentOf, type Moment, type Verdicts } from './verdicts';
import type { Visits } from './visits';

interface Form {
  readonly draft: Readonly<Ref<object>>;
  readonly baseline: Ref<Moment>;
  readonly checks: Checks;
  readonly findings: Findings;
  readonly verdicts: Verdicts;
  readonly visits: Visits;
  readonly context: string | undefined;
}

/** One submit in progress. */
interface Attempt {
  readonly sent: Moment;
  /** The form has been reset since, so the outcome is no longer about it. */
  isOutdated: boolean;
  isSending: boolean;
  /** `setErrors` has been given some while it was sending. */
  isRefused: boolean;
}

/** Checks a draft on request, sends it, and takes in what the server says of it. */
export class Submitter {
  readonly submitted = shallowRef(false);
  readonly submitting = shallowRef(false);
  private attempt: Attempt | undefined;
  private resets = 0;

  constructor(private readonly form: Form) {}

  /** Gives whether some parts of the draft pass, as they are once their async rules have answered. */
  async validate(paths: readonly Path[]): Promise<boolean> {
    const { checks, findings, visits } = this.form;
    const resets = this.resets;
    for (const path of paths) visits.touch(path);
    checks.refresh();
    const open = (): Question[] =>
      paths.flatMap((path) => checks.questions(path, 'all')).filter(({ answer }) => !answer);
    while (resets === this.resets) {
      if (!open().length) return findings.passes(paths);
      await askUntilOutdated(open);
    }
    return false;
  }

  async submit(send: (submission: Submission<object>) => unknown): Promise<boolean> {
    if (this.attempt) return false;
    const { draft, verdicts, checks, findings } = this.form;
    this.submitted.value = true;
    // The server may think otherwise this time.
    verdicts.clear();
    checks.refresh();
    if (!findings.isSound) return false;
    const attempt = { sent: momentOf(draft.value), isOutdated: false, isSending: false, isRefused: false };
    this.attempt = attempt;
    this.submitting.value = true;
    try {
      return (await this.passesAsyncRules()) && !attempt.isOutdated && (await this.send(attempt, send));
    } finally {
      if (this.attempt === attempt) this.end();
    }
  }

  private end(): void {
    this.attempt = undefined;
    this.submitting.value = false;
  }

  /** An async rule also reads what no form can see, so each is asked again. Each copies the draft at once. */
  private async passesAsyncRules(): Promise<boolean> {
    const { checks } = this.form;
    // A refusal may have kept the rules after it from being reached.
    for (const question of checks.questions([], 'all')) question.forget();
    const answers = await Promise.all(checks.questions([], 'all').map((question) => question.ask()));
    return answers.every((answer) => !answer.length);
  }

  private async send(attempt: Attempt, send: (submission: Submission<object>) => unknown): Promise<boolean> {
    const { baseline, verdicts, context } = this.form;
    const { sent } = attempt;
    const submission = submissionOf(sent.value, baseline.value.value, context);
    attempt.isSending = true;
    const failure = await failureOf(() => send(submission));
    const found = issuesIn(failure?.issues ?? [], sent.value, context);
    if (found.length && !attempt.isOutdated && !attempt.isRefused) verdicts.hear(found, sent);
    if (found.length || attempt.isRefused) return false;
    if (failure) throw failure.error;
    if (!attempt.isOutdated) {
      // What was typed while the request was under way is still unsaved.
      baseline.value = sent;
      this.submitted.value = false;
    }
    return true;
  }

  setErrors(byPath: ErrorsByPath): void {
    const { draft, verdicts, visits, context } = this.form;
    const attempt = this.attempt?.isSending ? this.attempt : undefined;
    const judged = attempt?.sent ?? momentOf(draft.value);
    const found = issuesByPath(byPath, judged.value, context);
    if (attempt) attempt.isRefused = found.length > 0;
    if (attempt?.isOutdated) return;
    verdicts.hear(found, judged);
    for (const { path } of verdicts.all()) visits.leave(path);
  }

  /** After a restore the form is still for the same record, so what is being sent becomes its initial values. */
  clear(isSameRecord: boolean): void {
    if (this.attempt && !(isSameRecord && this.attempt.isSending)) this.attempt.isOutdated = true;
    // Nothing has been sent, so a rule that never answers must not hold up the next record.
    if (!this.attempt?.isSending) this.end();
    this.resets++;
    this.form.verdicts.clear();
    this.submitted.value = false;
  }
}
