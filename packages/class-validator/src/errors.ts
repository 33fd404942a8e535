import type { Issue } from 'entt-models';
import type { Loose, Problem } from './shared';
import { wordingOf } from './wording';

/** Has the members of class-validator's `ValidationError`. */
export class FieldError {
  readonly value: unknown;
  readonly children: FieldError[] = [];
  constraints?: Record<string, string>;

  constructor(
    readonly target: Loose,
    readonly property: string,
  ) {
    this.value = target?.[property];
  }

  toString(): string {
    const own = Object.values(this.constraints ?? {}).map((message) => `${this.property}: ${message}\n`);
    return [...own, ...this.children.map((child) => `${this.property}.${child}`)].join('');
  }
}

export function errorsOf(instance: object | undefined, issues: readonly Problem[]): FieldError[] {
  const root = new FieldError({ instance }, 'instance');
  for (const { path = [], code, message } of issues) {
    // An issue of the whole model gets an error too, under no name.
    const error = (path.length ? path : ['']).map(String).reduce((parent, property) => {
      const known = parent.children.find((child) => child.property === property);
      return known ?? parent.children[parent.children.push(new FieldError(parent.value, property)) - 1]!;
    }, root);
    error.constraints = { ...error.constraints, [code]: message };
  }
  return root.children;
}

/** The options of a `ValidationPipe` that shape its refusal. It may have others. */
export interface RefusalOptions {
  exceptionFactory?: ((errors: Loose[]) => unknown) | undefined;
  errorHttpStatusCode?: number | undefined;
  disableErrorMessages?: boolean | undefined;
  stopAtFirstError?: boolean | undefined;
}

/** The option `errors` of `EnTTModule.forRoot`, which refuses a request as a `ValidationPipe` with these options does. */
export function classValidatorErrors(
  options: RefusalOptions & Record<string, Loose> = {},
): (issues: Issue[], refusal: (status: number, message?: unknown) => unknown) => unknown {
  const { exceptionFactory, errorHttpStatusCode = 400, disableErrorMessages, stopAtFirstError } = options;
  return (issues, refusal) => {
    const problems = issues.map(inTheirWords);
    const places = problems.map(({ path }) => JSON.stringify(path));
    const errors = errorsOf(
      undefined,
      problems.filter((_, at) => !stopAtFirstError || places[at] !== places[at - 1]),
    );
    if (exceptionFactory) return exceptionFactory(errors);
    if (disableErrorMessages) return refusal(errorHttpStatusCode);
    const messages = messagesIn(errors, '');
    if (options.errorFormat !== 'grouped')
      return refusal(
        errorHttpStatusCode,
        messages.flatMap(([holder, , own]) => own.map((text) => holder + text)),
      );
    return refusal(
      errorHttpStatusCode,
      Object.fromEntries(messages.map(([holder, name, own]) => [holder + name, own])),
    );
  };
}

/** The messages of each field, with the path of what holds it. */
function messagesIn(errors: readonly FieldError[], holder: string): [string, string, string[]][] {
  return errors.flatMap(({ property, constraints, children }): [string, string, string[]][] => [
    ...(constraints ? [[holder, property, Object.values(constraints)] as [string, string, string[]]] : []),
    ...messagesIn(children, `${holder}${property}.`),
  ]);
}

/** class-validator reports a bad item of a list on the list. */
function inTheirWords(issue: Issue): Problem {
  const { wirePath } = issue;
  const path = wirePath.slice(0, wirePath.findLastIndex((key) => typeof key === 'string') + 1);
  const name = String(path.at(-1) ?? 'value');
  const wording = wordingOf(issue);

  const prefix = path.length && path.length < wirePath.length ? 'each value in ' : '';
  const message = wording.isOwn ? issue.message : prefix + wording.text.replace('$property', () => name);
  return { path, code: wording.name, message };
}
