import type { Key } from '../issues/issue';
import { classOf, isMap, isObject, isPlain, isRecordLike, isSet, type Members } from '../shared/objects';
import { readEntries, readItems, readRecord } from './containers';
import { isModelInstance, modelType } from './model';
import { mismatch, type Read, type ReadCall, type ReadMode, type Type } from './type';

/** Copies plain data, checks the models in it, and keeps an instance of any other class as it is. */
function unknownReader(mode: ReadMode): Read {
  const readInside = (value: Members, call: ReadCall, depth: number): unknown => {
    if (Array.isArray(value)) return readItems(read, value, mode, call, depth);
    if (isPlain(value)) return readRecord(read, value, mode, call, depth);
    if (isMap(value)) readEntries(read, value, mode, call, depth, () => {});
    else if (isSet(value)) readItems(read, [...(value as Set<unknown>)], mode, call, depth);
    return value;
  };
  const read: Read = (value, call, depth) => {
    if (!isObject(value)) return value;
    if (isModelInstance(value)) return mode.readerOf(modelType(classOf(value)))(value, call, depth);
    if (mode.source !== 'held') return readInside(value, call, depth);
    const token = call.open(value);
    if (token < 0) return value;
    readInside(value, call, depth);
    call.close(token);
    return value;
  };
  return read;
}

/** Any value, null included. */
export const Unknown: Type<unknown> = {
  '~kind': 'unknown',
  expected: 'any value',
  is: () => true,
  reader: unknownReader,
  write: (value, writer, depth) => writer.untyped(value, depth),
  describe: () => ({}),
};

export const objectType: Type<object> = {
  '~kind': 'object',
  expected: 'an object',
  params: { kind: 'object' },
  is: isRecordLike,
  reader(mode) {
    const read = mode.readerOf(Unknown);
    return (value, call, depth) =>
      isRecordLike(value) ? read(value, call, depth) : mismatch(objectType, value, mode, call);
  },
  write: (value, writer, depth) => writer.untyped(value, depth),
  describe: () => ({ type: 'object' }),
};

/** Whether a type leaves open what is inside its values. */
export function isUntyped(type: Type): boolean {
  return type['~kind'] === 'unknown' || type['~kind'] === 'object';
}

/** The type of what a collection holds under a key. */
export function typeAt(collection: Type, key: Key): Type | undefined {
  return isUntyped(collection)
    ? Unknown
    : (collection.parts?.[collection['~kind'] === 'tuple' ? +key : 0] ?? collection.rest);
}
