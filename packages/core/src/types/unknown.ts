import { classOf, isMap, isObject, isPlain, isRecordLike, isSet } from '../shared/objects';
import { readEntries, readItems, readRecord } from './containers';
import { isModelInstance } from './model';
import { mismatch, type Reader, type Type } from './type';

/** Copies plain data, checks the models in it, and keeps an instance of any other class as it is. */
function readUnknown(value: unknown, reader: Reader, depth: number): unknown {
  if (!isObject(value)) return value;
  if (isModelInstance(value)) return reader.model(classOf(value), value, depth);
  return reader.once(value, () => {
    if (Array.isArray(value)) return readItems(Unknown, value, reader, depth);
    if (isPlain(value)) return readRecord(Unknown, value, reader, depth);
    if (isMap(value)) readEntries(Unknown, value, reader, depth, () => {});
    else if (isSet(value)) readItems(Unknown, [...value], reader, depth);
    return value;
  });
}

/** Any value, null included. */
export const Unknown: Type<unknown> = {
  '~kind': 'unknown',
  expected: 'any value',
  is: () => true,
  read: readUnknown,
  write: (value, writer, depth) => writer.untyped(value, depth),
  describe: () => ({}),
};

export const objectType: Type<object> = {
  '~kind': 'object',
  expected: 'an object',
  is: isRecordLike,
  read: (value, reader, depth) =>
    isRecordLike(value) ? readUnknown(value, reader, depth) : mismatch(objectType, value, reader),
  write: (value, writer, depth) => writer.untyped(value, depth),
  describe: () => ({ type: 'object' }),
};
