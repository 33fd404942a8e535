import { Integer, type FieldInfo, type Rule, type Type } from 'entt-models';
import { isTypeLast, ruleOriginOf, typeOriginOf, type TypeOrigin } from './origins';
import { recordsOf, validatorsOf, type Recorded } from './records';
import type { Loose, Problem } from './shared';

/** How class-validator would report a problem. */
export interface Wording {
  /** The name of the constraint. */
  readonly name: string;
  readonly text: string;
  /** The argument of the constraint. */
  readonly argument: unknown;
  /** The problem has a message of the app's own. */
  readonly isOwn: boolean;
}

/** A code, how its usual message goes, and the name and the words of class-validator's constraint. `%` is the argument. */
type Row = [code: string, usual: RegExp, name: string, words: string];

const ROWS: Row[] = [
  ['required', /^is required( \(found .*)?$/, 'isDefined', 'should not be null or undefined'],
  ['cantBeNull', /^must not be null$/, 'isDefined', 'should not be null or undefined'],
  ['cantBeEmpty', /^must not be empty$/, 'isNotEmpty', 'should not be empty'],
  ['unknownKey', /^is not a known field/, 'whitelistValidation', 'should not exist'],
  ['wrongType', /^must be a string( \(|$)/, 'isString', 'must be a string'],
  ['wrongType', /^must be an integer( \(|$)/, 'isInt', 'must be an integer number'],
  [
    'wrongType',
    /^must be a number( \(|$)/,
    'isNumber',
    'must be a number conforming to the specified constraints',
  ],
  ['wrongType', /^must be true or false/, 'isBoolean', 'must be a boolean value'],
  ['wrongType', /^must be a list( \(|$)/, 'isArray', 'must be an array'],
  ['wrongType', /^must be an object( \(|$)/, 'isObject', 'must be an object'],
  ['wrongType', /^must be an object or a list$/, 'nestedValidation', 'must be either object or array'],
  ['wrongType', /^must be an ISO 8601 date-time/, 'isDate', 'must be a Date instance'],
  ['wrongType', /^must be (?:one of |(?="))(.*)/, 'isEnum', 'must be one of the following values: %'],
  [
    'isTooShort',
    /^must have a length of at least \d+$/,
    'minLength',
    'must be longer than or equal to % characters',
  ],
  [
    'isTooLong',
    /^must have a length of at most \d+$/,
    'maxLength',
    'must be shorter than or equal to % characters',
  ],
  ['notGreaterThanOrEqualTo', /^must be at least \S+$/, 'min', 'must not be less than %'],
  ['notLessThanOrEqualTo', /^must be at most \S+$/, 'max', 'must not be greater than %'],
  ['notGreaterThan', /^must be greater than 0$/, 'isPositive', 'must be a positive number'],
  ['notLessThan', /^must be less than 0$/, 'isNegative', 'must be a negative number'],
  ['invalidFormat', /^must match (\/.*\/[a-z]*)$/s, 'matches', 'must match % regular expression'],
  ['invalidEmail', /^must be an e-mail address$/, 'isEmail', 'must be an email'],
  ['invalidUUID', /^must be a UUID( of version \d)?$/, 'isUuid', 'must be a UUID'],
  ['invalidURL', /^must be a URL \(/, 'isUrl', 'must be a URL address'],
  ['invalidIP', /^must be an IP(v\d)? address$/, 'isIp', 'must be an ip address'],
  ['isEmail', /^must be a valid email$/, 'isEmail', 'must be an email'],
  ['isUUID', /^must be a valid UUID$/, 'isUuid', 'must be a UUID'],
  ['isURL', /^must be a valid URL$/, 'isUrl', 'must be a URL address'],
  ['isISO8601', /^must be a valid ISO8601$/, 'isDateString', 'must be a valid ISO 8601 date string'],
  ['isMongoId', /^must be a valid mongo id$/, 'isMongoId', 'must be a mongodb id'],
];

const SUBJECTS: Partial<Record<string, string>> = {
  whitelistValidation: 'property $property',
  nestedValidation: 'nested property $property',
};

/** The message without what only a developer should read: the advice after a type, and the text of an error that was thrown. */
function publicMessageOf({ code, message, params }: Problem): string {
  if (code === 'unreadable') return 'could not be read';
  const usual = `must be ${params?.expected}`;
  return code === 'wrongType' && message.startsWith(`${usual} (`) ? usual : message;
}

export function wordingOf(problem: Problem): Wording {
  const { code, params = {} } = problem;
  const message = publicMessageOf(problem);
  const [argument] = Object.values(params);
  // class-validator has an exclusive bound at zero alone.
  const rows = params.limit ? [] : ROWS.filter((row) => row[0] === code);
  const row = rows.find(([, usual]) => usual.test(message));
  if (row) {
    const [, usual, name, words] = row;
    const spelt = usual.exec(message)![1];
    const shown =
      name === 'isEnum' ? spelt!.replaceAll('"', '') : name === 'matches' ? spelt! : String(argument);
    return {
      name,
      text: `${SUBJECTS[name] ?? '$property'} ${words.replace('%', () => shown)}`,
      argument,
      isOwn: false,
    };
  }
  // Our messages go on from the name of a field, and theirs begin with it.
  const isOwn = rows.length === 1 || !/^(must|is|could|cannot) /.test(message);
  const name = rows.length === 1 ? rows[0]![2] : String(code);
  return { name, text: isOwn ? message : `$property ${message}`, argument, isOwn };
}

/** The wording of a built-in rule, which shows when the rule is given nothing. Other rules are not run. */
export function wordingOfRule(rule: Rule): Wording | undefined {
  const [problem] = rule.test && !rule.itemRules ? (rule.run(undefined, {} as Loose) as Problem[]) : [];
  return problem && wordingOf(problem);
}

/**
 * All that class-validator would say of a field that has a problem, in its order. A model says of a value that is
 * missing or of another type only that, where each decorator would have refused it in its own words.
 */
export function wordingsAt(field: FieldInfo, problem: Problem): Wording[] {
  const { core, origin } = unwrap(field.type);
  const rules = ((field.options as { rules?: Rule[] }).rules ?? []).flatMap((rule) =>
    ruleOriginOf(rule).ifGiven ? (ruleOriginOf(rule).rules as Rule[]) : rule,
  );
  const fit = (wording: Wording): Wording => inPlace(wording, core, origin, rules);
  const own = isWorded(problem, rules)
    ? { ...wordingOf(problem), text: problem.message, isOwn: true }
    : wordingOf(problem);
  const isMissing = own.name === 'isDefined' && !own.isOwn;
  // A fraction is no integer, and may still be within its bounds.
  const isMisfit =
    problem.code === 'wrongType' &&
    core !== Integer &&
    !core.values &&
    !!problem.params?.expected &&
    !own.isOwn;
  if (!isMissing && !isMisfit) return [fit(own)];

  const refusing = rules.filter((rule) => isMissing || !rule.always);
  const isSaid =
    origin.isImplied || refusing.some((rule) => ruleOriginOf(rule).isText || ruleOriginOf(rule).type);
  const ofRules = refusing.flatMap((rule) =>
    // A text rule refuses any other value before it calls the `validator` package.
    ruleOriginOf(rule).isText
      ? (rule.run(0, {} as Loose) as Problem[]).map(wordingOf)
      : (wordingOfRule(rule) ?? []),
  );
  const ofType = isMissing
    ? wordingOf({ code: 'wrongType', message: origin.message ?? `must be ${core.expected}` })
    : own;
  const hasCheck = !(isSaid && ofRules.length) && !(isMissing && (core.model || core.is(undefined)));
  const checks = hasCheck ? [ofType] : [];
  const all = (isTypeLast(field.options) ? [...ofRules, ...checks] : [...checks, ...ofRules])
    .reverse()
    .map(fit);
  return all.length ? all : [own];
}

/** Whether a message is the app's own, even if it goes on like one of ours. */
function isWorded({ code, message }: Problem, rules: readonly unknown[]): boolean {
  return rules.some((rule) => {
    const { message: given, decorator, rules: inner = [] } = ruleOriginOf(rule);
    const isItsCode = (record: Recorded): boolean => (validatorsOf(record)[0]?.name || record.type) === code;
    return (
      given === message ||
      (!!decorator && recordsOf(decorator, 'field').some(isItsCode)) ||
      isWorded({ code, message }, inner)
    );
  });
}

/** A type without null and wrappers, and what those said. */
function unwrap(type: Type): { core: Type; origin: TypeOrigin } {
  const inner = type['~kind'] === 'nullable' ? type.parts![0] : type.wrapped;
  const { core, origin } = inner ? unwrap(inner) : { core: type, origin: {} };
  return { core, origin: { ...origin, ...typeOriginOf(type) } };
}

/** Several decorators come to one rule or type of a model, so the field has to tell which it was. */
function inPlace(wording: Wording, type: Type, { among }: TypeOrigin, rules: readonly Rule[]): Wording {
  const { name, argument, text, isOwn } = wording;
  const as = (name: string, words: string): Wording => ({
    ...wording,
    name,
    text: isOwn ? text : `$property ${words}`,
  });
  const has = (decorator: string): boolean => rules.some((rule) => ruleOriginOf(rule).name === decorator);
  if (name === 'isEnum' && Array.isArray(among)) return { ...wording, name: 'isIn' };
  if (name !== 'minLength' && name !== 'maxLength') return wording;
  if (type['~kind'] !== 'list' && type['~kind'] !== 'set')
    return has('Length') ? { ...wording, name: 'isLength' } : wording;
  if (name === 'maxLength') return as('arrayMaxSize', `must contain no more than ${argument} elements`);
  return argument === 1 && has('ArrayNotEmpty')
    ? as('arrayNotEmpty', 'should not be empty')
    : as('arrayMinSize', `must contain at least ${argument} elements`);
}
