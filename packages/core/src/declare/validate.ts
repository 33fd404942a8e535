import { assertOptions } from '../issues/call-options';
import type { JudgedBy } from '../rules/judged';
import { isProvider, type RuleSpec, toRule } from '../rules/providers';
import { type TypeOfName, typeOfRule } from '../rules/type-of';
import { isPlain, toList } from '../shared/objects';
import type { DecoratorWith, FieldDecorator } from '../typing/field-decorator';
import { fieldDecorator } from './field-decorator';

export interface ProviderOptions {
  /** What `typeof` must say. */
  type?: TypeOfName;
  /** Rules that also run on null and undefined. Joi and Yup stop at their first failure, as in @ofzza/entt. */
  provider?: RuleSpec | readonly RuleSpec[];
}

/** Adds rules to a field. On a typed field they skip null and undefined, which its options decide about. */
export function Validate<Specs extends RuleSpec[]>(
  ...rules: Specs
): DecoratorWith<unknown, { rules: JudgedBy<Specs[number]> }>;
export function Validate(...rules: RuleSpec[] | [ProviderOptions]): FieldDecorator;
export function Validate(...rules: RuleSpec[] | [ProviderOptions]): FieldDecorator {
  return fieldDecorator(() => {
    const [first] = rules;
    if (rules.length > 1 || !isPlain(first) || '~rule' in first || isProvider(first)) return { rules };
    const { type, provider } = first as ProviderOptions;
    assertOptions(first, /^(type|provider)$/, '@Validate');
    return {
      typeOf: type && typeOfRule(type),
      rules: toList(provider).map((spec) => toRule(spec, true, true)),
    };
  });
}
