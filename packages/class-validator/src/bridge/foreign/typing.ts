import { enumOf, Integer, isModel, Unknown, type Type, type TypeSpec } from 'entt-models';
import type { Recorded } from '../../records';
import { typeOf, type Class, type Loose } from '../../shared';
import type { Scalar } from '../../transforms';
import { reading, withMessage } from '../../types';
import type { Slot } from '../accelerate/load';
import { designTypeOf } from '../peers/transformer';
import { isOptionality, isSkipped } from '../peers/validator';
import { holding, isDecorated } from './model-of';
import type { Property } from './property';
import { nameOf, sureAmong } from './rules';

// A property has a type only where one of its constraints demands that type, so the type refuses nothing more.

export function isScalar(target: unknown): target is Scalar {
  return [String, Number, Boolean, Date].includes(target as Loose);
}

/** The one class that a value is made into. Null if it is left as it is, and undefined if that depends on the input. */
export function targetOf({ typed, implicit, transforms }: Slot): Class | Scalar | null | undefined {
  if (transforms.length || typed?.options?.discriminator || typed?.typeFunction?.length) return undefined;
  const list = typed?.reflectedType as Class | undefined;
  if (list === Map || list === Set || list?.prototype instanceof Set) return undefined;
  const target: unknown = typed ? (typed.typeFunction?.() ?? list) : implicit;
  return typeof target !== 'function' || target === Object ? null : (target as Class);
}

interface Typing {
  readonly type: Type;
  /** The type is the model of the class in `@Type`, or a list of it. */
  readonly isNested: boolean;
  /** The type is a single value or a list of them, and takes no object. */
  readonly isScalarType: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
}

export function typingOf(property: Property, target: ReturnType<typeof targetOf>): Typing {
  const { type: holder, name, records, options, member, slot } = property;
  // The constraints judge what a getter gives, and a type only what is loaded.
  const sure = member ? [] : sureAmong(property);
  const [whole, items] = [false, true].map((each) => sure.filter((record) => !!record.each === each));
  const isList = whole!.some((record) => /^(isArray|array[A-Z]\w+)$/.test(nameOf(record)));
  const own = scalarFor(isList ? items! : whole!, target);
  const isDefined = sure.some(({ type }) => type === 'isDefined');
  const isDemanded = isList || !!own || isDefined || whole!.some((record) => nameOf(record) === 'isNotEmpty');
  const skips = (value: unknown): boolean =>
    records.some(isOptionality) || (isSkipped(value, options) && !isDefined);

  // The package would try to make the list of such a declared class.
  const isClass = !!target && !isScalar(target) && !(isList && slot.typed?.reflectedType === target);
  const isNested =
    isClass &&
    sure.some(({ type }) => type === 'nestedValidation') &&
    (isModel(target) || isDecorated(target));
  const item = isNested ? holding(target, options) : (own ?? Unknown);
  const type = isList || (isNested && designTypeOf(holder, name) === Array) ? typeOf([item]) : item;
  return {
    type,
    isNested,
    isScalarType: item['~kind'] === 'scalar',
    optional: skips(undefined) || !isDemanded,
    nullable: type === Unknown || skips(null),
  };
}

const TYPES: [names: RegExp, type: TypeSpec][] = [
  [/^isInt$/, Integer],
  [/^(isNumber|min|max|isPositive|isNegative)$/, Number],
  [
    /^(isString|m(in|ax)Length|isLength|matches|isEmail|isUuid|isUrl|isDateString|isIso8601|isMongoId|isNumberString)$/,
    String,
  ],
  [/^isBoolean$/, Boolean],
  [/^isDate$/, Date],
  [/^isObject$/, Object],
];

function scalarFor(records: readonly Recorded[], target: unknown): Type | undefined {
  const named = (names: RegExp): Recorded | undefined => records.find((record) => names.test(nameOf(record)));
  const worded = (spec: TypeSpec, { message }: Recorded): Type =>
    typeof message === 'string' && !message.includes('$') ? withMessage(spec, message) : typeOf(spec);
  const choice = named(/^is(Enum|In)$/);
  const members: unknown[] = Object.values(choice?.constraints?.[0] ?? {});
  if (members.length && members.every((each) => typeof each === 'string' || Number.isFinite(each)))
    return worded(enumOf([...new Set(members as string[])].filter(isMemberOf(choice!))), choice!);
  const { allowNaN, allowInfinity } = named(/^isNumber$/)?.constraints?.[0] ?? {};
  const [names, spec] = TYPES.find(([each]) => named(each)) ?? [];
  // A class in `@Type`, or a transform, may make an instance, which `Object` does not stand for.
  if (!spec || allowNaN || allowInfinity || (spec === Object && target !== null)) return undefined;
  const record = named(names!)!;
  const type = spec === Date && target !== Date ? UNCONVERTED_DATE : spec;
  return /^is(Int|Number|String|Boolean|Date|Object)$/.test(nameOf(record))
    ? worded(type, record)
    : typeOf(type);
}

/** A numeric enum also has the name of each member under its value. */
function isMemberOf({ constraints }: Recorded): (value: string) => boolean {
  const [all] = constraints!;
  return (value) => Array.isArray(all) || typeof all[value] !== 'number' || all[all[value]] !== value;
}

/** Without `@Type(() => Date)`, a pipe leaves text as it is, and `@IsDate()` refuses that. */
const UNCONVERTED_DATE = reading(Date, undefined, (inner, mode) =>
  (mode.source === 'json' && mode.form === 'input' ? mode.held : mode).readerOf(inner),
);
