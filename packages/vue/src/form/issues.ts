import { clone, equals, type Issue } from 'entt-models';
import { keyOf, Layout, type Place } from './layout';
import { childOf, fieldOf, isSamePath, valueAt, type Path } from './paths';

/** One thing wrong with a form, whether the model or the server found it. */
export interface FormIssue extends Pick<Issue, 'code' | 'message' | 'params'> {
  /** By property names. Empty for the form as a whole. */
  readonly path: Path;
}

/** The draft at the moment when a question was asked about it. The answer comes later, when it may have changed. */
export interface Snapshot<T extends object = object> {
  readonly value: T;
  readonly layout: Layout;
}

/** An issue that holds only while its field has the value that was judged. */
export interface Verdict {
  readonly issue: FormIssue;
  readonly place: Place;
  readonly judged: unknown;
}

export function snapshotOf<T extends object>(draft: T): Snapshot<T> {
  return { value: clone(draft), layout: new Layout(draft) };
}

export function verdictsOn({ value, layout }: Snapshot, issues: readonly FormIssue[]): Verdict[] {
  return issues.map((issue) => ({
    issue,
    place: layout.placeOf(issue.path),
    judged: judgedAt(value, issue.path),
  }));
}

/** The issues that still hold, at the paths where their rows are now. */
export function standing(verdicts: readonly Verdict[], draft: object, layout: Layout): FormIssue[] {
  return verdicts.flatMap(({ issue, place, judged }) => {
    const path = layout.pathOf(place);
    return path && equals(judgedAt(draft, path), judged) ? [{ ...issue, path }] : [];
  });
}

/** An issue with a computed field is one with the model that computes it. */
function judgedAt(root: object, path: Path): unknown {
  const holder = valueAt(root, path.slice(0, -1));
  const key = path.at(-1);
  return key === undefined || fieldOf(holder, key)?.computed ? holder : childOf(holder, key);
}

/** A field that is never read from input, such as an id that the server assigns, is not the user's to put right. */
export function isEditable(draft: object, path: Path, context: string | undefined): boolean {
  return path.every((key, index) => {
    const passage = fieldOf(valueAt(draft, path.slice(0, index)), key)?.options.deserialize;
    return Array.isArray(passage) ? passage.includes(context) : passage !== false;
  });
}

/** Text that could not be read left its field empty, but "is required" is not what is wrong with it. */
export function outside(issues: readonly FormIssue[], unread: readonly FormIssue[]): FormIssue[] {
  return issues.filter(({ path }) => !unread.some((each) => isSamePath(each.path, path)));
}

/** Tells issues apart by what the user would see. */
export function identityOf({ path, code, message }: FormIssue): string {
  return keyOf([code, message, ...path]);
}
