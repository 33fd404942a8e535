import { DefinitionError, forForms, type Issue, type Messages } from 'entt-models';
import { fieldOf, isObject, keyOf, valueAt, type Path } from './paths';

/** One thing wrong with a form, whether the model or the server found it. */
export interface FormIssue extends Pick<Issue, 'code' | 'message' | 'params' | 'label'> {
  /** By property names. Empty for the form as a whole. */
  readonly path: Path;
}

/** An issue with the message that it came with. It is worded when it is read, so that the language can change. */
export interface RawIssue extends FormIssue {
  readonly wirePath?: Path;
  /** It has no code of its own, so no catalogue knows what it says. */
  readonly isVerbatim?: boolean;
  /** What a server named, for which the form has no input. */
  readonly stray?: string;
}

/** For a load whose issues are worded later. */
export const UNWORDED: Messages = ({ message }) => message;

/** The core ends these messages in advice for whoever wrote the model or the request. A person can use only a little of it. */
const WITH_ADVICE = /^(wrongType|required|tooDeep|tooManyIssues)$/;
const ADVICE = / \((?!use decimal digits|there is no such|it is too large|in the years)(.*)\)$/;

function withoutAdvice({ code, message, params: { expected, sent, limit } }: FormIssue): string {
  if (!WITH_ADVICE.test(String(code)) || (expected ?? sent ?? limit) === undefined) return message;
  // An enum's values, or a codec's name, may have parentheses of their own.
  const start = typeof expected === 'string' ? `must be ${expected}` : '';
  return message.startsWith(start) ? start + message.slice(start.length).replace(ADVICE, '') : message;
}

export interface Language {
  readonly messages: Messages | undefined;
  readonly locale: string | undefined;
}

/** An issue in the words that the person is to see. */
export function worded(raw: RawIssue, label: string | undefined, { messages, locale }: Language): FormIssue {
  const { isVerbatim, stray, ...issue } = { ...raw, ...(label !== undefined && { label }) };
  const message: unknown = isVerbatim
    ? issue.message
    : forForms.wordIssue(messages, {
        ...issue,
        ...(locale && { locale }),
        path: [...issue.path],
        wirePath: [...(issue.wirePath ?? issue.path)],
        message: withoutAdvice(issue),
      });
  if (isObject(message))
    throw new DefinitionError(
      'A function in messages words one issue. To choose a catalogue, pass a computed',
    );
  return { ...issue, message: stray === undefined ? String(message) : `${stray}: ${String(message)}` };
}

/** Issues by paths that start somewhere, by those that start at the draft. */
export function startingAt(start: Path, issues: readonly RawIssue[]): RawIssue[] {
  return issues.map((issue) => ({ ...issue, path: [...start, ...issue.path] }));
}

/** A field that is never read from input, such as an id that the server assigns, is not the user's to put right. */
export function isEditable(root: object, path: Path, context: string | undefined): boolean {
  return path.every((key, index) => {
    const passage = fieldOf(valueAt(root, path.slice(0, index)), key)?.options.deserialize;
    return Array.isArray(passage) ? passage.includes(context) : passage !== false;
  });
}

/** Text that could not be read left its field empty, but "is required" is not what is wrong with it. */
export function outside(issues: readonly RawIssue[], unread: readonly RawIssue[]): readonly RawIssue[] {
  const taken = new Set(unread.map(({ path }) => keyOf(path)));
  return taken.size ? issues.filter(({ path }) => !taken.has(keyOf(path))) : issues;
}

/** Each issue once, as the person would tell them apart. */
export function distinct(issues: readonly FormIssue[]): FormIssue[] {
  return [
    ...new Map(issues.map((issue) => [keyOf([issue.code, issue.message, ...issue.path]), issue])).values(),
  ];
}
