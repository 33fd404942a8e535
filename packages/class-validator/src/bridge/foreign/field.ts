import { instanceToPlain } from 'class-transformer';
import { DefinitionError, enumOf, Integer, isModel, Unknown, type Type, type TypeSpec } from 'entt-models';
import type { Recorded } from '../../records';
import { lineageOf, typeOf, type Class, type FieldRecord, type Loose } from '../../shared';
import { whenAbsent } from '../../transforms';
import { converted, withMessage } from '../../types';
import { Loader, type Slot } from '../accelerate/load';
import {
  appliesTo,
  designTypeOf,
  entryFor,
  exclusions,
  exposures,
  isChosen,
  takesAllKeys,
  transformsFor,
  types,
} from '../peers/transformer';
import { isOptionality, isSkipped } from '../peers/validator';
import { holding, isDecorated, type PipeOptions } from './model-of';
import { isSure, nameOf, rulesOf } from './rules';

// A property with the decorators of class-validator and class-transformer as a field. Its rules are the constraints
// themselves. It has a type only where one of them demands that type, so the type refuses nothing more.

export function fieldOf(
  type: Class,
  name: string,
  records: readonly Recorded[],
  options: PipeOptions,
): FieldRecord | undefined {
  const { transformOptions = {} } = options;
  const member = lineageOf(type)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, name))
    .find(Boolean);
  if (member && !member.get) {
    if (records.length)
      throw new DefinitionError(`${type.name}.${name} has rules, and is neither a field nor a getter`);
    return undefined;
  }
  const exposure = entryFor(exposures, type, name);
  const key = exposure?.options?.name || name;
  const loader = new Loader(transformOptions);
  const slot = loader.slotOf(type, key);
  const isExposed = !!exposure && appliesTo('toClassOnly', exposure);
  const isTaken =
    !!slot &&
    !slot.isBlocked &&
    (isExposed || takesAllKeys(type, transformOptions)) &&
    (!options.whitelist || records.length > 0);

  const target = slot && plainTargetOf(slot);
  const shape = typeFor(
    records,
    typeof target === 'function' && !isScalar(target) ? target : undefined,
    type,
    name,
    options,
  );
  const isMapped =
    isTaken &&
    (slot.transforms.length > 0 ||
      (!!(slot.typed ?? slot.implicit) && !isScalar(target) && !shape.isNested && target !== null));
  const fromMap = isMapped ? loading(loader, slot, key) : undefined;
  const skips = (value: unknown): boolean =>
    records.some(isOptionality) ||
    (isSkipped(value, options) && !records.some(({ type }) => type === 'isDefined'));
  const isTyped = shape.type !== Unknown;
  return {
    inherit: false,
    type: !isMapped && isScalar(target) ? converted(shape.type, target) : shape.type,
    optional: !isTyped || skips(undefined) || !shape.isDemanded,
    nullable: !isTyped || skips(null),
    rules: rulesOf(records, options, !shape.isNested),
    alias: key,
    fromMap,
    default: fromMap && isExposed ? whenAbsent(fromMap) : undefined,
    deserialize: isTaken ? undefined : false,
    ...writingOf(type, name, shape.isNested, options),
    meta: { foreign: true },
  };
}

function isScalar(target: unknown): target is NumberConstructor {
  return [String, Number, Boolean, Date].includes(target as Loose);
}

/** The one class that a value is made into. Null if it is left as it is, and undefined if that depends on the input. */
function plainTargetOf({ typed, implicit, transforms }: Slot): Loose {
  if (transforms.length || typed?.options?.discriminator || typed?.typeFunction?.length) return undefined;
  if (typed && [Map, Set].includes(typed.reflectedType as Loose)) return undefined;
  const target = typed ? (typed.typeFunction?.() ?? typed.reflectedType) : implicit;
  return typeof target !== 'function' || target === Object || target === Array ? null : target;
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

interface Typing {
  readonly type: Type;
  /** The type is the model of the class in `@Type`. */
  readonly isNested: boolean;
  /** A constraint refuses an absent value. */
  readonly isDemanded: boolean;
}

function typeFor(
  records: readonly Recorded[],
  target: Class | undefined,
  holder: Class,
  name: string,
  options: PipeOptions,
): Typing {
  const isConditional = records.some(
    (record) => record.type === 'conditionalValidation' && !isOptionality(record),
  );
  const sure = isConditional ? [] : records.filter(isSure);
  const [whole, items] = [false, true].map((each) => sure.filter((record) => !!record.each === each)) as [
    Recorded[],
    Recorded[],
  ];
  const isList = whole.some((record) => /^(isArray|array[A-Z]\w+)$/.test(nameOf(record)));
  const own = scalarFor(isList ? items : whole);
  const isDemanded = isList || !!own || whole.some((record) => /^is(Defined|NotEmpty)$/.test(nameOf(record)));
  const nests = sure.some(({ type }) => type === 'nestedValidation');
  if (target && nests && (isModel(target) || isDecorated(target))) {
    const held = holding(target, options);
    return {
      type: isList || designTypeOf(holder, name) === Array ? typeOf([held]) : held,
      isNested: true,
      isDemanded,
    };
  }
  // `Object` would take an instance for plain data.
  const item = target && own?.['~kind'] === 'object' ? undefined : own;
  return { type: isList ? typeOf([item ?? Unknown]) : (item ?? Unknown), isNested: false, isDemanded };
}

function scalarFor(records: readonly Recorded[]): Type | undefined {
  const worded = (spec: TypeSpec, { message }: Recorded): Type =>
    typeof message === 'string' && !message.includes('$') ? withMessage(spec, message) : typeOf(spec);
  const choice = records.find((record) => /^is(Enum|In)$/.test(nameOf(record)));
  const members: unknown[] = Object.values(choice?.constraints![0] ?? {});
  if (members.length && members.every((each) => typeof each === 'string' || Number.isFinite(each)))
    return worded(enumOf(choice!.constraints![0]), choice!);
  if (
    records.some(
      (record) =>
        nameOf(record) === 'isNumber' &&
        (record.constraints![0]?.allowNaN || record.constraints![0]?.allowInfinity),
    )
  )
    return undefined;
  for (const [names, spec] of TYPES) {
    const record = records.find((each) => names.test(nameOf(each)));
    if (record)
      return /^is(Int|Number|String|Boolean|Date|Object)$/.test(nameOf(record))
        ? worded(spec, record)
        : typeOf(spec);
  }
  return undefined;
}

/** Loads one value as class-transformer would. A field of a model is read by itself, so the other keys are not there. */
function loading(loader: Loader, slot: Slot, key: string): (value: unknown) => unknown {
  return (value) => {
    if (
      typeof value === 'object' &&
      value &&
      !Array.isArray(value) &&
      (value.constructor ?? Object) !== Object &&
      !slot.transforms.length
    )
      return value;
    const input = new Proxy(
      { [key]: slot.typed?.options?.discriminator ? structuredClone(value) : value },
      {
        get(own, asked) {
          if (asked === key || typeof asked === 'symbol') return own[key];
          throw new DefinitionError(
            `@Transform or @Type on ${slot.name} reads ${asked}, and a model shows it only its own value`,
          );
        },
      },
    );
    const holder: Loose = {};
    loader.fill(holder, slot, input, key);
    return holder[slot.name];
  };
}

function writingOf(
  type: Class,
  name: string,
  isNested: boolean,
  { transformOptions = {} }: PipeOptions,
): FieldRecord {
  const [exposure, exclusion] = [entryFor(exposures, type, name), entryFor(exclusions, type, name)];
  const isExposed = !!exposure && appliesTo('toPlainOnly', exposure);
  if (
    (exclusion && appliesTo('toPlainOnly', exclusion)) ||
    !(isExposed || takesAllKeys(type, { ...transformOptions, excludeExtraneousValues: false }))
  )
    return { serialize: false };
  const steps = transformsFor(type, name).filter(
    (entry) => appliesTo('toPlainOnly', entry) && isChosen(entry, {}),
  );
  const holdsInstances =
    !isNested &&
    !!entryFor(types, type, name) &&
    !isScalar(plainTargetOf({ typed: entryFor(types, type, name), transforms: [] } as Loose));
  const toMap = (held: unknown, obj: object): unknown =>
    instanceToPlain(
      steps.reduce((value, step) => step.transformFn!({ value, key: name, obj, type: 1, options: {} }), held),
    );
  const groups = exposure?.options?.groups;
  return {
    serialize: groups?.length ? groups : undefined,
    toMap: steps.length || holdsInstances ? toMap : undefined,
  };
}
