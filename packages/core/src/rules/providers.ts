import { DefinitionError, misuse } from '../issues/errors';
import type { Issue, Key, Params, Problem } from '../issues/issue';
import {
  builtInTag,
  dig,
  entriesOf,
  isAsyncFunction,
  isDate,
  isObject,
  isPlain,
  keyText,
  type Loose,
  toList,
} from '../shared/objects';
import { type Outcome, PASS, type Rule, type RuleContext, type Run, then } from './rule';
import { simpleRule } from './simple';

export type RuleFunction<Value = Loose> = (
  value: Value,
  instance: Loose,
  context: RuleContext,
) => Verdict | Promise<Verdict>;

/** A built-in rule, a function, or a schema from Joi, Yup or any Standard Schema library. */
export type RuleSpec =
  Rule | RuleFunction | { readonly '~standard': object } | { validate(...args: never[]): unknown };

export function functionRule(check: RuleFunction, failure: Problem = INVALID): Rule {
  const problems = (verdict: unknown): readonly Problem[] => problemsOf(verdict, failure);
  const outcomeOf = (verdict: unknown): Outcome => (verdict === true ? PASS : then(verdict, problems));
  const run: Run = (value, { instance, field, services, context }) =>
    outcomeOf(check(value, instance, { field, services, context }));
  return {
    '~rule': true,
    isAsync: isAsyncFunction(check),
    run: Object.assign(run, { fast: { check, outcomeOf } }),
  };
}

/**
 * The rule for a spec. `always` makes a function or a schema run on null and undefined too.
 * `abortEarly` stops Joi and Yup at their first failure.
 */
export function toRule(spec: unknown, always = false, abortEarly?: boolean): Rule {
  if ((spec as Partial<Rule> | undefined)?.['~rule']) return spec as Rule;
  const run = runnerOf(spec, abortEarly);
  if (run) return { '~rule': true, run, always };
  // `String` would be called like any function, and the value taken for a message. Only constructors are like this.
  if (typeof spec !== 'function' || Object.getOwnPropertyDescriptor(spec, 'prototype')?.writable === false)
    misuse(
      'a rule must be a built-in rule, a function, or a Joi, Yup or Standard Schema; a type goes in @Property',
    );
  return { ...functionRule(spec as RuleFunction), always };
}

/** Whether a value is a Joi, Yup or Standard Schema. */
export function isProvider(value: unknown): boolean {
  return !!runnerOf(value);
}

/** `true`, nothing and `[]` pass. `false`, a message, an `Error` or a list of those fail. */
type Verdict = boolean | string | Error | null | undefined | void | readonly Verdict[];

function problemsOf(verdict: unknown, failure: Problem): readonly Problem[] {
  if (Array.isArray(verdict)) {
    // What was matched would be taken for a message, and the null of no match for a pass.
    if ('input' in verdict) misuse('a rule gave the result of a regular expression: use its test method');
    return verdict.flatMap((each) => problemsOf(each, failure));
  }
  if (typeof verdict === 'string') return [{ ...failure, message: verdict || failure.message }];
  if (verdict instanceof Error || builtInTag(verdict) === 'Error') {
    const error = verdict as Error & { context?: Params };
    const message = textOf(error.message) || failure.message;
    const params = isObject(error.context) ? error.context : failure.params;
    return [{ ...failure, code: codeOf(error, failure.code), message, params }];
  }
  // An object such as { success: false } is truthy, and must not be taken for a pass.
  if (Object(verdict) === verdict) {
    misuse(
      '~rule' in (verdict as object)
        ? 'a built-in rule must be called: write email(), not email'
        : 'a rule must give true, false, a message, an Error or a list of those, and this one gave an object',
    );
  }
  return verdict == null || verdict ? PASS : [failure];
}

// Turns what other validation libraries report into problems. Their messages may quote the value; ours never do.

/** The parts of another library's issue or error that are read here. */
interface ForeignIssue {
  /** Yup allows any value, such as a key and its arguments for a translator. */
  message?: unknown;
  code?: unknown;
  type?: unknown;
  path?: string | readonly (PropertyKey | { key: PropertyKey })[] | undefined;
}

export const INVALID: Problem = { code: 'invalid', message: 'is invalid' };

/** The clauses that quote the value. */
const ECHOES = [
  /^with value ".*" (?=fails|matches)/s, // Joi
  /, but the final value was.*| The validated value was.*| for value: .*|^must not be one of.*/s, // Yup
  /(?: but r|: R)eceived .*/s, // Valibot
  /, received '.*/s, // Zod 3
  / \(was .*/s, // ArkType
  / of value `.*`(?= supplied)|\nBad object: .*/s, // prop-types
];

function codeOf({ code, type }: ForeignIssue, fallback: Issue['code']): Issue['code'] {
  return [code, type].find((each) => typeof each === 'string' || typeof each === 'number') ?? fallback;
}

/** `label` is what the library calls the value at the start of a message. The issue's path says that here. */
function fromForeign(issue: ForeignIssue, value: unknown, label = ''): Problem {
  const path = pathOf(issue);
  const said = textOf(issue.message);
  const sentence = said.startsWith(`${label} `) ? said.slice(label.length + 1) : said;
  const message = ECHOES.reduce((text, echo) => text.replace(echo, ''), sentence);
  // A translation or a template may quote the value in words that are not known here.
  const rejected = dig(value, path.map(String));
  const isQuoted =
    typeof rejected === 'string' && [...'"\'`'].some((quote) => message.includes(quote + rejected + quote));
  return { code: codeOf(issue, INVALID.code), message: (!isQuoted && message) || INVALID.message, path };
}

function textOf(message: unknown): string {
  return typeof message === 'string' ? message : '';
}

function pathOf({ path }: ForeignIssue): Key[] {
  if (typeof path !== 'string') {
    return Array.from(path ?? [], (step) => {
      const key = isObject(step) ? step.key : step;
      return typeof key === 'number' ? key : keyText(key);
    });
  }
  // Yup spells a path as code: lines[0]["a.b"].
  return Array.from(path.matchAll(/\[(\d+)\]|\["(.*?)"\]|[^.[]+/g), ([plain, index, quoted]) =>
    index ? Number(index) : (quoted ?? plain),
  );
}

// Runs the schemas of Joi, Yup and Standard Schema libraries.

interface YupError extends ForeignIssue {
  inner?: YupError[];
  params?: Params;
}

interface YupSchema {
  validateSync(value: unknown, options: object): unknown;
}

interface JoiSchema {
  validate(
    value: unknown,
    options: object,
  ): { error?: ForeignIssue & { details?: (ForeignIssue & { context?: Params })[] } };
}

interface StandardSchema {
  validate(value: unknown): { issues?: ForeignIssue[] } | Promise<{ issues?: ForeignIssue[] }>;
}

function runYup(schema: YupSchema, abortEarly: boolean): Rule['run'] {
  return (value, { instance }) => {
    try {
      schema.validateSync(value, { context: instance, abortEarly });
      return PASS;
    } catch (thrown) {
      const error = thrown as YupError;
      if (!error.inner) throw thrown;
      return (error.inner.length ? error.inner : [error]).map((issue) =>
        fromForeign(issue, value, String(issue.params?.label ?? (issue.path || 'this'))),
      );
    }
  };
}

function runJoi(schema: JoiSchema, abortEarly: boolean): Rule['run'] {
  return (value, { instance }) => {
    const { error } = schema.validate(value, { context: instance, abortEarly });
    // An error given to the schema's `error()` has no details.
    if (!Array.isArray(error?.details) || !error.details.length) return problemsOf(error, INVALID);
    return error.details.map((issue) => fromForeign(issue, value, `"${issue.context?.label}"`));
  };
}

function runStandard(schema: StandardSchema): Rule['run'] {
  return (value) =>
    then(schema.validate(value), (result) => {
      if (!isObject(result)) misuse('a Standard Schema must give { value } or { issues }');
      if (!result.issues) return PASS;
      // By the standard, a list of issues is a failure even if it is empty.
      const problems = Array.from(toList(result.issues), (issue) => fromForeign(issue ?? {}, value));
      return problems.length ? problems : [INVALID];
    });
}

/** Joi and Yup are Standard Schemas too, but only their own entry points take the instance as context. */
function entryPointOf(spec: Loose, abortEarly = false): Rule['run'] | undefined {
  if (spec?.__isYupSchema__) return runYup(spec as YupSchema, abortEarly);
  // Joi has marked its schemas with this symbol since version 16, and with `isJoi` until then.
  if (spec?.[Symbol.for('@hapi/joi/schema')] ?? spec?.isJoi) return runJoi(spec as JoiSchema, abortEarly);
  return spec?.['~standard'] && runStandard(spec['~standard'] as StandardSchema);
}

/** Runs another library's schema. Undefined if the spec is none. */
function runnerOf(spec: unknown, abortEarly?: boolean): Rule['run'] | undefined {
  const run = entryPointOf(spec, abortEarly);
  if (!run) return undefined;
  return (value, scope) => {
    try {
      return run(value, scope);
    } catch (error) {
      if (error instanceof DefinitionError || !isUnprintable(value)) throw error;
      return [INVALID];
    }
  };
}

/** These libraries throw as they convert or quote a value such as `{ "toString": 1 }`, which anyone can send. */
function isUnprintable(root: unknown): boolean {
  const values = new Set([root]);
  for (const value of values) {
    if (typeof value === 'bigint' || (isDate(value) && Number.isNaN(value.getTime()))) return true;
    if (isPlain(value) && !('toString' in value)) return true;
    for (const [key, item] of entriesOf(value) ?? []) {
      if (key in Object.prototype) return true;
      values.add(item);
    }
  }
  return false;
}

export type TypeOfName = 'boolean' | 'number' | 'string' | 'object';

/** The rule behind `@Validate({ type })`. */
export function typeOfRule(name: TypeOfName): Rule {
  if (!/^(boolean|number|string|object)$/.test(name))
    misuse(`type must be 'boolean', 'number', 'string' or 'object'`);
  return simpleRule({
    code: 'wrongType',
    message: `must be of type ${name}`,
    params: { expected: name, kind: name === 'string' ? 'text' : name },
    always: true,
    test: (value) => typeof value === name,
    keywords: name === 'object' ? undefined : { unknown: { type: name } },
  });
}

type Validator = (...args: Loose[]) => Error | string | null | undefined;

/** Without this last argument, a validator refuses to be called outside React. */
const CALL_DIRECTLY = 'SECRET_DO_NOT_PASS_THIS_OR_YOU_WILL_BE_FIRED';

/** Makes a rule of a validator from the prop-types package. */
export function propType(validator: Validator & { isRequired?: unknown }): Rule {
  if (typeof validator !== 'function') misuse('propType needs a validator, such as PropTypes.string');
  if (validator.isRequired === validator) {
    misuse(
      'prop-types checks nothing in its production build, which NODE_ENV=production selects: use another kind of rule',
    );
  }
  return {
    '~rule': true,
    always: true,
    run(value, { instance, field = 'value' }) {
      // A validator is handed all the props, and may read the others.
      const props: unknown = Object.create(Object(instance) as object, { [field]: { value } });
      const error = validator(props, field, 'model', 'field', field, CALL_DIRECTLY);
      return error ? [fromForeign(typeof error === 'string' ? { message: error } : error, value)] : PASS;
    },
  };
}
