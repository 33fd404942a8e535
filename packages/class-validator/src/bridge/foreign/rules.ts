import { validate, ValidateNested, validateSync, type ValidationError } from 'class-validator';
import { DefinitionError, when, type Rule } from 'entt-models';
import { runningRecords } from '../../constraint';
import { validatorsOf, type Recorded } from '../../records';
import type { Loose, Problem } from '../../shared';
import { Checker } from '../accelerate/check';
import { isThenable } from '../accelerate/data';
import { replaying, type Answers } from '../accelerate/replay';
import { isSkipped, type ValidatorOptions } from '../peers/validator';

export function nameOf(record: Recorded): string {
  return validatorsOf(record)[0]?.name ?? '';
}

/** Whether a record is run whatever the value and the other fields are. */
export function isSure({ validateIf }: Recorded): boolean {
  return !validateIf;
}

/** The rules that give the verdicts of a property's records. Without `nests`, the field's type does the nested check. */
export function rulesOf(records: readonly Recorded[], options: ValidatorOptions, nests: boolean): Rule[] {
  const ofType = (...wanted: string[]): Recorded[] => records.filter(({ type }) => wanted.includes(type));
  const other = records.find(
    ({ type }) => !/^(custom|nested|conditional|whitelist)Validation$|^isDefined$/.test(type),
  );
  if (other)
    throw new DefinitionError(`${other.propertyName}: a model cannot run class-validator's ${other.type}`);
  const conditions = ofType('conditionalValidation');
  const guarded = (rule: Rule, isDemand: boolean): Rule =>
    when(
      (value, object) =>
        (isDemand || !isSkipped(value, options)) &&
        conditions.every(({ constraints }) => constraints![0](object, value)),
      rule,
    );
  return [
    ...ofType('isDefined', 'customValidation').map((record) => ({
      ...guarded(
        runningRecords(() => [record]),
        record.type === 'isDefined',
      ),
      ...(isSure(record) && { keywords: keywordsOf(record) }),
    })),
    ...(nests && ofType('nestedValidation').length ? [guarded(nested(options), false)] : []),
  ];
}

/** What a constraint says in JSON Schema, by its arguments. */
const KEYWORDS: Partial<Record<string, (...args: Loose[]) => Rule['keywords']>> = {
  min: (minimum) => ({ number: { minimum } }),
  max: (maximum) => ({ number: { maximum } }),
  isPositive: () => ({ number: { exclusiveMinimum: 0 } }),
  isNegative: () => ({ number: { exclusiveMaximum: 0 } }),
  isDivisibleBy: (multipleOf) => ({ number: { multipleOf } }),
  isNotEmpty: () => ({ string: { minLength: 1 } }),
  minLength: (minLength) => ({ string: { minLength } }),
  maxLength: (maxLength) => ({ string: { maxLength } }),
  isLength: (minLength, maxLength) => ({
    string: { minLength, ...(maxLength !== undefined && { maxLength }) },
  }),
  matches: (pattern) =>
    pattern instanceof RegExp && !/[imsy]/.test(pattern.flags)
      ? { string: { pattern: pattern.source } }
      : undefined,
  isEmail: () => ({ string: { format: 'email' } }),
  isUuid: () => ({ string: { format: 'uuid' } }),
  arrayNotEmpty: () => ({ array: { minItems: 1 } }),
  arrayMinSize: (minItems) => ({ array: { minItems } }),
  arrayMaxSize: (maxItems) => ({ array: { maxItems } }),
};

function keywordsOf(record: Recorded): Rule['keywords'] {
  return record.each ? undefined : KEYWORDS[nameOf(record)]?.(...(record.constraints ?? []));
}

class Nest {
  constructor(readonly value: unknown) {}
}
ValidateNested({ always: true, message: 'must be an object or a list' })(Nest.prototype, 'value');

/** `@ValidateNested()` by class-validator itself, for a value that no type of a model describes. */
function nested(options: ValidatorOptions): Rule {
  const given: Loose = { forbidUnknownValues: false, ...options };
  const checker = new Checker(given);
  const problemsIn = ([error]: ValidationError[]): Problem[] => (error ? problemsOf(error, []) : []);
  return {
    '~rule': true,
    always: true,
    run(value, { onAsync, field }) {
      const holder = new Nest(value);
      if (onAsync === 'await') return validate(holder, given).then(problemsIn);
      const answers: Answers = [];
      const passes = onAsync === 'refuse' && checker.passes(holder, answers);
      // `validateSync` would pass whatever those answer.
      if (answers.some(isThenable))
        throw new DefinitionError(`${field} has an async rule: use parseAsync, validateAsync or patchAsync`);
      return passes ? [] : problemsIn(replaying(answers, () => validateSync(holder, given)));
    },
  };
}

function problemsOf(
  { constraints = {}, children = [], value }: ValidationError,
  path: (string | number)[],
): Problem[] {
  return [
    ...Object.entries(constraints).map(([code, message]) => ({ code, message, path })),
    ...children.flatMap((child) =>
      problemsOf(child, [...path, Array.isArray(value) ? +child.property : child.property]),
    ),
  ];
}
