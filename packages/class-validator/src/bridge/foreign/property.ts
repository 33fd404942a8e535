import { plainToInstance } from 'class-transformer';
import { DefinitionError } from 'entt-models';
import type { Recorded } from '../../records';
import type { Class, Loose } from '../../shared';
import { isDropped } from '../accelerate/keys';
import { Loader, type Slot } from '../accelerate/load';
import {
  appliesTo,
  designTypeOf,
  exposures,
  isChosen,
  isMarked,
  memberOf,
  takesAllKeys,
  theirEntryFor,
  theirTransformsFor,
  types,
  type Entry,
} from '../peers/transformer';
import { recordsByProperty } from '../peers/validator';
import type { Reading } from './model-of';

/** What the decorators of the two packages say of one property, under some options. */
export interface Property {
  readonly type: Class;
  readonly name: string;
  readonly options: Reading;
  readonly member: PropertyDescriptor | undefined;
  readonly records: readonly Recorded[];
  readonly exposure: Entry | undefined;
  /** Its name in the input. */
  readonly key: string;
  readonly slot: Slot;
  /** A value in the input reaches the instance, and stays there. */
  readonly isTaken: boolean;
  /** The contexts in which it is taken, if not in all. */
  readonly contexts: readonly string[] | undefined;
  /** It is loaded even if the input lacks it. */
  readonly isExposed: boolean;
  /** A pipe takes its initial value away. */
  readonly isUnset: boolean;
}

export function propertyOf(type: Class, name: string, options: Reading, initial: unknown): Property {
  const exposure = theirEntryFor(exposures, type, name);
  const contexts =
    options.isInsideModel && exposure?.options?.groups?.length ? exposure.options.groups : undefined;
  const { transformOptions: given = {}, whitelist } = options;
  const loads = isMarked(exposures, type, name, 'toClassOnly');
  const key = (loads && exposure!.options?.name) || name;
  // The package leaves a function alone, as it does a method.
  const member = typeof initial === 'function' ? { value: initial } : memberOf(type, name);
  const records = recordsByProperty(type, options).get(name) ?? [];
  const slot: Slot = {
    name,
    typed: theirEntryFor(types, type, name),
    implicit: given.enableImplicitConversion ? designTypeOf(type, name) : undefined,
    transforms: theirTransformsFor(type, name).filter(
      (each) => appliesTo('toClassOnly', each) && isChosen(each, given),
    ),
    isBlocked: false,
  };
  const isRead =
    (!member || !!member.set) &&
    (loads || takesAllKeys(type, given)) &&
    !isDropped(type, key, 'toClassOnly', contexts ? { ...given, groups: contexts } : given);
  // `whitelist` deletes a key of the instance, and cannot take back what a setter has done.
  const isStripped = !!whitelist && !records.length && !member;
  const isExposed = isRead && loads && !contexts && !given.exposeDefaultValues;
  const property = { type, name, options, member, records, exposure, key, slot, contexts, isExposed };
  const isTaken = isRead && !isStripped;
  const isReplaced = isExposed && (setsUnset(options) || absenceOf(property).value !== undefined);
  return { ...property, isTaken, isUnset: isStripped || isReplaced };
}

export function setsUnset({ transformOptions = {} }: Reading): boolean {
  return 'exposeUnsetFields' in transformOptions ? !!transformOptions.exposeUnsetFields : true;
}

type Loadable = Pick<Property, 'type' | 'name' | 'key' | 'slot' | 'options'>;

/** What the transforms of a property make of no value. */
export function absenceOf(property: Loadable): { value?: unknown; throws?: true } {
  try {
    return { value: loading(property)(undefined) };
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    return { throws: true };
  }
}

/** Loads one value as class-transformer would. A field of a model is read by itself, so the other keys are not there. */
export function loading({ type, name, key, slot, options }: Loadable): (value: unknown) => unknown {
  const loader = new Loader(options.transformOptions);
  const own = slot.typed?.reflectedType === Map ? forMap(slot, key, options) : slot;
  return (value) => {
    let hasStrayed = false;
    const stray = (): never => {
      hasStrayed = true;
      throw new Error();
    };
    const only = (shown: string, held: unknown): Loose =>
      new Proxy<Loose>(
        { [shown]: held },
        {
          get: (target, asked) => (asked === shown ? target[shown] : stray()),
          set: (target, asked, given) => (asked === shown ? Reflect.set(target, shown, given) : stray()),
          has: (_, asked) => asked === shown || stray(),
          deleteProperty: stray,
          ownKeys: stray,
          getOwnPropertyDescriptor: stray,
        },
      );
    const holder = only(name, undefined);
    let failure: { cause: unknown } | undefined;
    try {
      loader.fill(holder, own, only(key, copyOf(value)), key);
    } catch (cause) {
      failure = { cause };
    }
    if (hasStrayed)
      throw new DefinitionError(
        `@Transform or @Type on ${type.name}.${name} uses other keys of the input, and a model shows it only its own. ` +
          'Declare the field with @Property and from()',
      );
    if (!failure) return holder[name];
    // A model would excuse a `TypeError` about null, where a pipe does not.
    throw failure.cause instanceof DefinitionError
      ? failure.cause
      : new Error(`${name} is unreadable`, failure);
  };
}

/** The loader leaves a Map to the package. */
function forMap({ name, typed, transforms }: Slot, key: string, { transformOptions }: Reading): Slot {
  if (typed!.typeFunction?.length)
    throw new DefinitionError(
      `${name} is a Map whose type depends on the input. Declare it with mapOf(unionOf())`,
    );
  const Holder = holderOf(typed);
  const transformFn = ({ obj }: Loose): unknown =>
    (plainToInstance(Holder, { [name]: obj[key] }, transformOptions as Loose) as Loose)[name];
  const convert: Entry = { target: Holder, propertyName: name, transformFn };
  return {
    name,
    typed: undefined,
    implicit: undefined,
    transforms: [convert, ...transforms],
    isBlocked: false,
  };
}

/** A class whose one property has this `@Type`, and is exposed. */
export function holderOf(typed: Entry | undefined): Class {
  class Holder {}
  if (!typed) return Holder;
  const { propertyName } = typed;
  types.set(Holder, new Map([[propertyName, typed]]));
  exposures.set(Holder, new Map([[propertyName, { target: Holder, propertyName }]]));
  return Holder;
}

/** A discriminator is deleted from the input, and a model leaves its input as it was. */
function copyOf(value: Loose): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (typeof value !== 'object' || value === null) return value;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype && Object.getPrototypeOf(prototype)) return value;
  const entries = Object.entries(value).filter(([key]) => !/^(__proto__|constructor|prototype)$/.test(key));
  return Object.fromEntries(entries.map(([key, item]) => [key, copyOf(item)]));
}
