import {
  DefinitionError,
  isModel,
  issuesOf,
  maxLength,
  minLength,
  rule,
  Unknown,
  validateAsync,
  when,
} from 'entt-models';
import type { Issue, Rule, RuleSpec, Type, TypeSpec, ValidationError } from 'entt-models';
import { decoratorFor, marked } from './origins';
import { typeOf, whenAll, type Loose, type Outcome } from './shared';

const FORMATS: Partial<Record<string, string>> = { isEmail: 'email', isUUID: 'uuid' };

interface Worded {
  message?: string;
}

interface TextRuleOptions extends Worded {
  args?: readonly unknown[];
  /** Which of class-validator's decorators it stands for, where two call this function. */
  decorator?: string;
}

/** A function of the `validator` package as a rule, with its name as the code: `textRule(validator, 'isIBAN')`. */
export function textRule(
  validator: object,
  name: string,
  { args = [], message, decorator }: TextRuleOptions = {},
): Rule {
  const check: unknown = Reflect.get(validator, name);
  if (typeof check !== 'function') throw new DefinitionError(`This version of validator has no ${name}`);
  const subject = name.replace(/^is/, '').replace(/([a-z])([A-Z])/g, '$1 $2');
  // The package writes its defaults into the options that it is given.
  const test = (value: unknown): boolean => typeof value === 'string' && !!check(value, ...args.map(copyOf));
  const own = rule(name, test, {
    message: message ?? `must be a valid ${subject.replace(/\b[A-Z][a-z]+/g, (word) => word.toLowerCase())}`,
    jsonSchema: FORMATS[name] ? { format: FORMATS[name] } : undefined,
  });
  return marked(own, { name: decorator ?? decoratorFor(name), args, message, isText: true });
}

function copyOf(argument: unknown): unknown {
  return argument?.constructor === Object ? { ...argument } : argument;
}

/** A rule that sees null and undefined, and that a schema can ask about them. */
function strict(
  code: string,
  message: string,
  test: (value: Loose) => boolean,
  keywords?: Rule['keywords'],
): Rule {
  return { ...rule(code, test, { message }), always: true, test, keywords };
}

/** Anything but null, undefined and `''`. Unlike `present()`, it passes blank text and an empty list. */
export function notEmpty({ message }: Worded = {}): Rule {
  const test = (value: unknown): boolean => value != null && value !== '';
  const own = strict('cantBeEmpty', message ?? 'must not be empty', test, { string: { minLength: 1 } });
  return marked(own, { name: 'IsNotEmpty', message });
}

/** A list that is not empty: `@ArrayNotEmpty()`. */
export function hasItems({ message }: Worded = {}): Rule {
  return marked(minLength(1, { message }), { name: 'ArrayNotEmpty', message });
}

/** Text of a length within bounds: `@Length(least, most)`. */
export function textLength(least: number, most?: number, { message }: Worded = {}): Rule {
  const [lower, upper] = [minLength(least, { message }), maxLength(most ?? 2 ** 32, { message })];
  const own: Rule = {
    '~rule': true,
    isShallow: true,
    test: (value) => lower.test!(value) && upper.test!(value),
    run: (value, scope) => (lower.test!(value) ? upper : lower).run(value, scope),
    keywords: { string: { minLength: least, ...(most !== undefined && { maxLength: most }) } },
  };
  return marked(own, { name: 'Length', args: [least, most], message });
}

/**
 * The check of a type as a rule, such as `ofType(String)` or `ofType(Array)`. It is for a field whose type is checked
 * only under a condition, and for a second check of a type, such as `@IsString()` beside `@IsEmail()`.
 */
export function ofType(
  spec: TypeSpec | ArrayConstructor,
  { each = false, message }: Worded & { each?: boolean } = {},
): Rule {
  const type = typeOf(spec === Array ? [Unknown] : (spec as TypeSpec));
  const test = (value: unknown): boolean =>
    (each && Array.isArray(value) ? value : [value]).every((item) => type.is(item));
  const own = strict('wrongType', message ?? `must be ${type.expected}`, test);
  // Where a field has a type, its options decide about null and undefined.
  const forType = (held: Type): Rule => ({ ...own, always: held.is(Symbol()) });
  return marked({ ...own, forType }, { type, each, message });
}

/** Applies the rules to any value but null and undefined. */
export function ifGiven(...rules: RuleSpec[]): Rule {
  return marked(
    when((value) => value != null, ...rules),
    { ifGiven: true, rules },
  );
}

/** `when`, with the arguments of the condition in the order of `@ValidateIf`. */
export function validateIf(condition: (object: Loose, value: Loose) => unknown, ...rules: RuleSpec[]): Rule {
  return marked(
    when((value, object) => condition(object, value), ...rules),
    { condition, rules },
  );
}

/** Applies the rules in a context that is named for one of the groups, alone or as in `'admin+create'`. */
export function inGroups(groups: readonly string[], ...rules: RuleSpec[]): Rule {
  const inner = when(() => true, ...rules);
  const own: Rule = {
    '~rule': true,
    always: inner.always,
    run: (value, scope) =>
      scope.context?.split('+').some((group) => groups.includes(group)) ? inner.run(value, scope) : [],
  };
  return marked(own, { groups, rules });
}

/** `@ValidateNested()`: an object or a list of them, in which each model is valid. A type that is a model sees to that itself. */
export function validNested({ each, message }: Worded & { each?: boolean } = {}): Rule {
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
    if (typeof value !== 'object' || value === null)
      return [{ code: 'wrongType', message: message ?? 'must be an object or a list' }];
    if (!isModel(value)) return [];
    const { services, context, onAsync } = scope;
    if (onAsync !== 'await') return issuesOf(value, { services, context, skipAsync: onAsync === 'skip' });
    return validateAsync(value, { services, context }).then((): Issue[] => [], issuesIn);
  };
  const own: Rule = { '~rule': true, always: true, run };
  const isModelType = (type: Type): boolean => !!(type['~kind'] === 'list' ? type.parts![0]! : type).model;
  const forType = (type: Type): Rule =>
    isModelType(type) ? { '~rule': true, test: () => true, run: () => [] } : own;
  return marked({ ...own, forType }, { name: 'ValidateNested', each, message });
}

/** The issues of a `ValidationError`. Any other error is thrown again. */
export function issuesIn(error: unknown): Issue[] {
  const { issues } = error as Partial<ValidationError>;
  if (!issues) throw error;
  return [...issues];
}
