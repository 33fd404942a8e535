import type { Key } from '../issues/issue';
import type { Field } from '../schema/field';
import type { FieldInfo } from '../schema/options';
import { schemaOfInstance } from '../schema/schema';
import { isMap, isObject, isPlain, toRaw } from '../shared/objects';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { childAt, pairsOf } from './contents';
import { areEqual, areEqualIn } from './equal';

/** `equals` taken apart, for a form, which compares a part again when it has changed. */
interface Comparison {
  isEqual(): boolean;
  /** The comparisons that decide this one. Undefined for a value that has to be compared whole. */
  readonly split?: () => Comparison[] | undefined;
}

/** The pairs of objects that a comparison lies in, innermost first. */
interface Holders {
  readonly base: object;
  readonly value: object;
  readonly outer: Holders | undefined;
}

/** Compares what `read` gives at the time with a value that does not change, as values of a field if one is given. */
export function compareInParts(read: () => unknown, base: unknown, field?: FieldInfo): Comparison {
  // `schemaOf` gives the fields themselves.
  return field ? compareField(read, base, field as Field) : compare(read, base);
}

function compareField(read: () => unknown, base: unknown, field: Field, outer?: Holders): Comparison {
  return field.options.equals
    ? { isEqual: () => areEqualIn(field, read(), base) }
    : compare(read, base, field, outer);
}

function compare(read: () => unknown, base: unknown, field?: Field, outer?: Holders): Comparison {
  const isEqual = (): boolean => areEqual(read(), base, field);
  if (!isObject(base) || !hasParts(base)) return { isEqual };
  for (let holders = outer; holders; holders = holders.outer) {
    const { value } = holders;
    if (holders.base === base) return { isEqual: () => toRaw(read()) === toRaw(value) || isEqual() };
  }
  return {
    isEqual,
    split() {
      const value = read();
      if (!isObject(value) || Object.getPrototypeOf(value) !== Object.getPrototypeOf(base)) return undefined;
      const holders = { base, value, outer };
      return isModelInstance(base) ? fieldsOf(holders) : itemsOf(holders, field);
    },
  };
}

function hasParts(base: object): boolean {
  return isModelInstance(base) || Array.isArray(base) || isMap(base) || isPlain(base);
}

function fieldsOf(holders: Holders): Comparison[] {
  const { base, value } = holders;
  const fields = schemaOfInstance(base).stored.map((field) =>
    compareField(() => peekValue(value, field), peekValue(base, field), field, holders),
  );
  const kept = (instance: object): object => Object.fromEntries(extrasOf(instance));
  return [...fields, { isEqual: () => areEqual(kept(value), kept(base)) }];
}

function itemsOf(holders: Holders, field: Field | undefined): Comparison[] | undefined {
  const { base, value } = holders;
  const entries = pairsOf(base);
  const keys = new Set(pairsOf(value).map(([key]) => key));
  if (keys.size !== entries.length || !entries.every(([key]) => keys.has(key))) return undefined;
  return entries.map(([key, old]) => compare(() => childAt(value, key as Key), old, field, holders));
}
