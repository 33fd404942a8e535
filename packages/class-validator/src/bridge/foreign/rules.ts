import { DefinitionError, type Rule } from 'entt-models';
import { runningRecords } from '../../constraint';
import { validatorsOf, type Recorded } from '../../records';
import { whenAll, type Loose, type Outcome } from '../../shared';
import { isOptionality, isSkipped, recordsByProperty } from '../peers/validator';
import { asking } from './asking';
import { checkNested } from './nested';
import type { Property } from './property';

export function nameOf(record: Recorded): string {
  return validatorsOf(record)[0]?.name ?? '';
}

/** The records that run on any value that is given, whatever the other fields are and whoever asks. */
export function sureAmong({ records, options }: Property): Recorded[] {
  const isConditional = records.some(
    (record) => record.type === 'conditionalValidation' && !isOptionality(record),
  );
  const isSure = ({ validateIf, groups, type }: Recorded): boolean =>
    !validateIf &&
    (!groups?.length || !options.isInsideModel || !!options.groups || type === 'nestedValidation');
  return isConditional ? [] : records.filter(isSure);
}

const RUNNABLE = /^(custom|nested|conditional|whitelist)Validation$|^isDefined$/;

/** The rules that give the verdict of a property's records. Without `nests`, the field's type does the nested check. */
export function rulesOf(
  property: Property,
  nests: boolean,
  isWanted: (record: Recorded) => boolean = () => true,
): Rule[] {
  const { type, name, options } = property;
  const other = property.records.find((record) => !RUNNABLE.test(record.type));
  if (other)
    throw new DefinitionError(
      `${type.name}.${name}: a model cannot run class-validator's ${other.type}. Remove it`,
    );
  const usual = property.records.filter(isWanted);
  const run: Rule['run'] = (value, scope): Outcome => {
    const call = asking();
    if (call?.object === scope.instance) return [];
    const given = call && options.isInsideModel ? { ...options, ...call.options } : options;
    const records =
      given === options ? usual : (recordsByProperty(type, given).get(name) ?? []).filter(isWanted);
    const conditions = records.filter((record) => record.type === 'conditionalValidation');
    if (!conditions.every(({ constraints }) => constraints![0](scope.instance, value))) return [];
    const isExempt = isSkipped(value, options);
    const tests = records.filter(
      (record) => record.type === 'isDefined' || (record.type === 'customValidation' && !isExempt),
    );
    const isNested = nests && !isExempt && records.some((record) => record.type === 'nestedValidation');
    const outcomes = [
      runningRecords(() => tests).run(value, scope),
      isNested ? checkNested(value, given, scope) : [],
    ];
    return whenAll(outcomes, (lists) => lists.flat());
  };
  const keywords = sureAmong(property).filter(isWanted).map(keywordsOf).filter(Boolean);
  return [
    ...(usual.length ? [{ '~rule': true as const, always: true, run }] : []),
    ...keywords.map((each): Rule => ({ '~rule': true, test: () => true, run: () => [], keywords: each })),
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
