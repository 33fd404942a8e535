import { DefinitionError, isModel, issuesOf, rule, validateAsync, when } from 'entt-models';
import type { Issue, Rule, RuleSpec, ValidationError } from 'entt-models';
import { whenAll, type Loose, type Outcome } from './shared';

const FORMATS: Partial<Record<string, string>> = { isEmail: 'email', isUUID: 'uuid' };

/** A function of the `validator` package as a rule, with its name as the code: `textRule(validator, 'isIBAN')`. */
export function textRule(
  validator: object,
  name: string,
  { args = [], message }: { args?: readonly unknown[]; message?: string } = {},
): Rule {
  const check: unknown = Reflect.get(validator, name);
  if (typeof check !== 'function') throw new DefinitionError(`This version of validator has no ${name}`);
  const subject = name.replace(/^is/, '').replace(/([a-z])([A-Z])/g, '$1 $2');
  // The package writes its defaults into the options that it is given.
  const test = (value: unknown): boolean => typeof value === 'string' && !!check(value, ...args.map(copyOf));
  return rule(name, test, {
    message: message ?? `must be a valid ${subject.replace(/\b[A-Z][a-z]+/g, (word) => word.toLowerCase())}`,
    jsonSchema: FORMATS[name] ? { format: FORMATS[name] } : undefined,
  });
}

function copyOf(argument: unknown): unknown {
  return argument?.constructor === Object ? { ...argument } : argument;
}

/** Anything but null, undefined and `''`. Unlike `present()`, it passes blank text and an empty list. */
export function notEmpty({ message = 'must not be empty' }: { message?: string } = {}): Rule {
  const test = (value: unknown): boolean => value != null && value !== '';
  return { ...rule('cantBeEmpty', test, { message }), always: true };
}

/** Applies the rules to any value but null and undefined. */
export function ifGiven(...rules: RuleSpec[]): Rule {
  return when((value) => value != null, ...rules);
}

/** `when`, with the arguments of the condition in the order of `@ValidateIf`. */
export function validateIf(condition: (object: Loose, value: Loose) => unknown, ...rules: RuleSpec[]): Rule {
  return when((value, object) => condition(object, value), ...rules);
}

/** Applies the rules in a context that is named for one of the groups, alone or as in `'admin+create'`. */
export function inGroups(groups: readonly string[], ...rules: RuleSpec[]): Rule {
  const inner = when(() => true, ...rules);
  return {
    '~rule': true,
    always: inner.always,
    run: (value, scope) =>
      scope.context?.split('+').some((group) => groups.includes(group)) ? inner.run(value, scope) : [],
  };
}

/** `@ValidateNested()` for a field whose type checks nothing: an object or a list of them, in which each model is valid. */
export function validNested({ message = 'must be an object or a list' }: { message?: string } = {}): Rule {
  const run: Rule['run'] = (value, scope): Outcome => {
    if (value === undefined) return [];
    if (Array.isArray(value)) {
      return whenAll(
        value.map((item) => run(item, scope)),
        (lists) =>
          lists.flatMap((found, index) =>
            found.map((each) => ({ ...each, path: [index, ...(each.path ?? [])] })),
          ),
      );
    }
    if (typeof value !== 'object' || value === null) return [{ code: 'wrongType', message }];
    if (!isModel(value)) return [];
    const { services, context, onAsync } = scope;
    if (onAsync !== 'await') return issuesOf(value, { services, context, skipAsync: onAsync === 'skip' });
    return validateAsync(value, { services, context }).then((): Issue[] => [], issuesIn);
  };
  return { '~rule': true, always: true, run };
}

/** The issues of a `ValidationError`. Any other error is thrown again. */
export function issuesIn(error: unknown): Issue[] {
  const { issues } = error as Partial<ValidationError>;
  if (!issues) throw error;
  return [...issues];
}
