import type { FieldInfo, Issue } from 'entt-models';
import { remember, type Loose, type Problem } from './shared';
import { wordingOf, wordingsAt } from './wording';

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
  const { exceptionFactory, disableErrorMessages, stopAtFirstError, dismissDefaultMessages } = options;
  const status = options.errorHttpStatusCode || 400;
  return (issues, refusal) => {
    const [first] = issues;
    // Such a body never reaches a pipe, so none of the options had a say.
    if (first?.code === 'invalidJson' && !first.path.length) return refusal(400, `The body ${first.message}`);
    const problems = inTheirOrder(issues).flatMap((issue) => inTheirWords(issue, dismissDefaultMessages));
    const errors = errorsOf(undefined, problems);
    if (stopAtFirstError) keepFirst(errors);
    if (exceptionFactory) return exceptionFactory(errors);
    if (disableErrorMessages) return refusal(status);
    const messages = messagesIn(errors, '');
    return refusal(
      status,
      options.errorFormat === 'grouped'
        ? Object.fromEntries(messages.map(([holder, name, own]) => [holder + name, own]))
        : messages.flatMap(([holder, , own]) => own.map((text) => holder + text)),
    );
  };
}

/** A field that has an error is not looked into. */
function keepFirst(errors: readonly FieldError[]): void {
  for (const error of errors) {
    if (!error.constraints) keepFirst(error.children);
    else {
      error.constraints = Object.fromEntries(Object.entries(error.constraints).slice(0, 1));
      error.children.length = 0;
    }
  }
}

/** The messages of each field, with the path of what holds it. */
function messagesIn(errors: readonly FieldError[], holder: string): [string, string, string[]][] {
  return errors.flatMap(({ property, constraints, children }): [string, string, string[]][] => [
    ...(constraints ? [[holder, property, Object.values(constraints)] as [string, string, string[]]] : []),
    ...messagesIn(children, `${holder}${property}.`),
  ]);
}

/** class-validator reports a bad item of a list on the list. */
function placeOf({ path }: Issue): Issue['path'] {
  return path.slice(0, path.findLastIndex((key) => typeof key === 'string') + 1);
}

/**
 * class-validator takes an object's unknown keys first, then its properties as they are declared, and the decorators
 * of each from the last to the first. A model reports the rules that may read other fields after all the rest.
 */
function inTheirOrder(issues: readonly Issue[], depth = 0): Issue[] {
  const byKey = new Map<unknown, Issue[]>();
  for (const issue of issues) remember(byKey, placeOf(issue)[depth], () => []).push(issue);
  const rankOf = ([key, group]: [unknown, Issue[]]): number =>
    typeof key === 'number' ? key : (fieldsOn(group[0]!)[depth]?.position ?? -1);
  return [...byKey]
    .sort((one, other) => rankOf(one) - rankOf(other))
    .flatMap(([key, group]) => {
      if (key !== undefined) return inTheirOrder(group, depth + 1);
      // The bridge keeps the constraints of a class that is not converted in their own order.
      return fieldsOn(group[0]!)[depth - 1]?.isForeign ? group : group.reverse();
    });
}

/** For each key of an issue's path, the field that it names, which the NestJS adapter notes where it can tell. */
function fieldsOn(issue: Issue): ({ field: FieldInfo; position: number; isForeign: boolean } | undefined)[] {
  return (issue as Loose)['~fields'] ?? [];
}

function inTheirWords(issue: Issue, hasOnlyOwn: boolean): Problem[] {
  const path = placeOf(issue);
  const name = String(path.at(-1) ?? 'value');
  const isItem = path.length > 0 && path.length < issue.path.length;
  const { field } = fieldsOn(issue)[path.length - 1] ?? {};
  return (field && !isItem ? wordingsAt(field, issue) : [wordingOf(issue)]).map((wording) => {
    const usual = (isItem ? 'each value in ' : '') + wording.text.replace('$property', () => name);
    const isDismissed = hasOnlyOwn && issue.code !== 'unknownKey';
    return { path, code: wording.name, message: wording.isOwn ? wording.text : isDismissed ? '' : usual };
  });
}
