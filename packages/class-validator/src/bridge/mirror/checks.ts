import { check, Unknown, type Rule } from 'entt-models';
import { isRuleless, isTypeLast, ruleOriginOf } from '../../origins';
import { recordsOf, validatorsOf } from '../../records';
import type { Decorator, FieldRecord } from '../../shared';
import {
  asConstraint,
  decoratorsOf,
  named,
  skipping,
  typeCheckOf,
  type Options,
  type Place,
} from './constraints';
import {
  checkOf,
  isOpaque,
  isTyped,
  kindOf,
  layerOf,
  shapeOf,
  targetOf,
  type Layer,
  type Shape,
} from './shape';

/**
 * The decorators of class-validator that say what a field of a converted class does, from the top down. Where the
 * command wrote the field, they are the ones that it had.
 */
export function checksOf(record: FieldRecord, groups: Options['groups']): Decorator[] {
  if (isRuleless(record) && !record.rules?.length) return [];
  const shape = shapeOf(record.type ?? Unknown);
  return isTyped(shape) ? ofTyped(record, shape, { groups }) : ofUntyped(record, { groups });
}

function ofUntyped(
  { type, optional, nullable, meta, rules = [] }: FieldRecord,
  options: Options,
): Decorator[] {
  const found: Decorator[] = [];
  if (optional && nullable && !meta?.ruleless) found.push(named('IsOptional', [], options));
  if (type && !optional && !rules.some(isDemand)) found.push(named('IsDefined', [], options));
  // A condition applies to a whole field, so it can stand only for a rule that holds all the others.
  while (rules.length === 1) {
    const { condition, ifGiven, rules: inner } = ruleOriginOf(rules[0]);
    if (!condition && !ifGiven) break;
    found.push(condition ? named('ValidateIf', [condition], options) : named('IsOptional', [], options));
    rules = inner!;
  }
  const types = withinGroups(rules)
    .map(ruleOriginOf)
    .filter((origin) => origin.type);
  const [whole, item] = [false, true].map((each) => {
    const own = types.find((origin) => !!origin.each === each);
    return own && kindOf(layerOf(own.type!).core);
  });
  found.push(...rules.flatMap((rule) => decoratorsOf(rule, { options, whole, item, isOptional: false })));
  return found.length ? found : [named('Allow', [], options)];
}

function ofTyped(record: FieldRecord, shape: Shape, options: Options): Decorator[] {
  const { type, optional, nullable, rules = [] } = record;
  const isOptional = !!optional && !!nullable;
  const place: Place = {
    options,
    whole: kindOf(shape.whole.core),
    item: kindOf(shape.item.core),
    isOptional,
  };
  const own = isOpaque(shape)
    ? [asConstraint({ '~rule': true, always: true, run: (value) => check(value, type!, GIVEN) }, place)]
    : typeChecksOf(shape, rules, options);
  const skips = (value: unknown): boolean => !!(value === null ? nullable : value === undefined && optional);
  // These are meant to see null and undefined, so no condition may skip those.
  const seeing = rules.filter(seesNothing);
  const isDemanded = seeing.some(isDemand);
  const isLenient = seeing.length > 0 && !isDemanded && (optional || nullable);
  const fit = (decorators: Decorator[]): Decorator[] =>
    isLenient ? decorators.map((each) => skipping(each, skips)) : decorators;
  const others = rules.flatMap((rule) =>
    seeing.includes(rule) ? decoratorsOf(rule, place) : fit(decoratorsOf(rule, place)),
  );
  const found = isTypeLast(record) ? [...others, ...fit(own)] : [...fit(own), ...others];

  const isNested = !!targetOf(shape.item);
  // `@ValidateNested()` passes an absent value.
  if (isNested && shape.form === 'single' && !optional && !nullable && !rules.some(refusesAbsentObject))
    found.push(named('IsObject', [], options));
  const refusesAbsence = own.length > 0 || rules.some((rule) => ruleOriginOf(rule).name !== 'ValidateNested');
  if (isNested && !unwrapped(rules).some((rule) => ruleOriginOf(rule).name === 'ValidateNested'))
    found.push(named('ValidateNested', [], { ...options, each: shape.form !== 'single' }));
  if (seeing.length || !(nullable || (optional && refusesAbsence))) return found;
  const condition = (_: unknown, value: unknown): boolean => !skips(value);
  return [
    isOptional ? named('IsOptional', [], options) : named('ValidateIf', [condition], options),
    ...found,
  ];
}

const GIVEN: Rule = {
  '~rule': true,
  always: true,
  run: (value) => (value == null ? [{ code: 'required', message: 'is required' }] : []),
};

/** The checks of a type that no rule stands for: `ofType` in a place of its own, or a text rule, which takes only text. */
function typeChecksOf(
  { whole, item, form }: Shape,
  declared: readonly unknown[],
  options: Options,
): Decorator[] {
  const rules = unwrapped(declared);
  const isEach = form !== 'single';
  const isSaid = (layer: Layer, each: boolean, name = checkOf(layer)?.[0]): boolean =>
    (!!layer.isImplied && (rules.length > 0 || !!targetOf(item))) ||
    rules
      .map(ruleOriginOf)
      .some((origin) => origin.type && !!origin.each === each && checkOf(layerOf(origin.type))?.[0] === name);
  const ofItems = isEach ? rules.flatMap((rule) => (rule as Rule).itemRules ?? []) : rules;
  const isText = !item.core.values && ofItems.some((rule) => ruleOriginOf(rule).isText);
  return [
    ...(form === 'list' && !isSaid(whole, false, 'IsArray')
      ? [named('IsArray', [], { ...options, message: whole.message })]
      : []),
    ...(isText || isSaid(item, isEach)
      ? []
      : typeCheckOf({ ...item, isImplied: false }, { ...options, each: isEach, message: item.message })),
  ];
}

function isDemand(rule: unknown): boolean {
  return !!(rule as Rule).always && (rule as Rule).test?.(undefined) === false;
}

function refusesAbsentObject(rule: unknown): boolean {
  const { type, decorator } = ruleOriginOf(rule);
  const names = decorator
    ? recordsOf(decorator, 'field')
        .flatMap(validatorsOf)
        .map(({ name }) => name)
    : [];
  return !!type || isDemand(rule) || names.includes('isDefined') || names.includes('isNotEmpty');
}

function seesNothing(rule: unknown): boolean {
  const { ifGiven, groups, rules, name, type } = ruleOriginOf(rule);
  if (groups) return rules!.some(seesNothing);
  return !!(rule as Rule).always && !ifGiven && !type && name !== 'ValidateNested';
}

function unwrapped(rules: readonly unknown[]): unknown[] {
  return rules.flatMap((rule) => (ruleOriginOf(rule).ifGiven ? ruleOriginOf(rule).rules! : [rule]));
}

function withinGroups(rules: readonly unknown[]): unknown[] {
  return rules.flatMap((rule) => (ruleOriginOf(rule).groups ? ruleOriginOf(rule).rules! : [rule]));
}
