import { DefinitionError, misuse } from '../issues/errors';
import type { Params } from '../issues/issue';
import { entriesOf, isDate, isObject, isPlain, type Loose, toList } from '../shared/objects';
import { type ForeignIssue, fromForeign, INVALID } from './foreign';
import { PASS, type Rule, then } from './rule';
import { problemsOf } from './verdict';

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
export function runnerOf(spec: unknown, abortEarly?: boolean): Rule['run'] | undefined {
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
