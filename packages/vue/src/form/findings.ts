import type { Checks } from './checks';
import type { Inputs } from './inputs';
import { distinct, outside, worded, type FormIssue, type Language, type RawIssue } from './issues';
import { isObject, startsWith, type Path } from './paths';
import type { Verdicts } from './verdicts';

/** What the inputs, the model and the server find wrong, together and in the form's language. */
export class Findings {
  constructor(
    private readonly inputs: Inputs,
    private readonly checks: Checks,
    private readonly verdicts: Verdicts,
    private readonly language: () => Language,
  ) {}

  /** Whether the inputs and the synchronous rules find nothing. */
  get isSound(): boolean {
    return !this.checks.isInvalid && !this.inputs.issues().length;
  }

  get isEmpty(): boolean {
    return this.isSound && !this.checks.isRefused && this.verdicts.isEmpty;
  }

  all(): FormIssue[] {
    return this.merge(this.inputs.issues(), this.checks.issues([], true), this.verdicts.all());
  }

  at(path: Path): FormIssue[] {
    return this.merge(this.inputs.issues(path), this.checks.issues(path, false), this.verdicts.at(path));
  }

  /** What one input is to show. */
  forInput(path: Path): FormIssue[] {
    const items = choicesIn(this.inputs.unfinished.valueAt(path)).map((_, index) => [...path, index]);
    return [...[path, ...items].flatMap((each) => this.at(each)), ...this.around(path)];
  }

  /** Whether nothing stands in the way of some parts of the form. */
  passes(paths: readonly Path[]): boolean {
    const issues = this.all();
    return paths.every(
      (path) => !issues.some((issue) => startsWith(issue.path, path)) && !this.around(path).length,
    );
  }

  /** A union or a value object that is missing as a whole has no input but those of its fields. */
  private around(path: Path): FormIssue[] {
    const length = this.inputs.unfinished
      .valuesAlong(path.slice(0, -1))
      .findIndex((holder) => holder == null);
    return length > 0 ? this.at(path.slice(0, length)).filter(({ code }) => code === 'required') : [];
  }

  private merge(unread: RawIssue[], checked: RawIssue[], heard: RawIssue[]): FormIssue[] {
    const { unfinished, declarations } = this.inputs;
    // What the draft has under unfinished values is not what the inputs show.
    const shown = outside(checked, unread).filter(({ path }) => !unfinished.along(path).length);
    return distinct(
      [...unread, ...shown, ...heard].map((raw) =>
        worded(raw, declarations.labelAt(raw.path), this.language()),
      ),
    );
  }
}

/** A list or Set of plain values may be one input, so the issues of its items are its own too. */
function choicesIn(value: unknown): unknown[] {
  const items: unknown[] = Array.isArray(value) || value instanceof Set ? [...value] : [];
  return items.some((item) => isObject(item) && !(item instanceof Date || item instanceof Blob)) ? [] : items;
}
