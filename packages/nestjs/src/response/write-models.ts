import { isOwnInstance, isOwnModel } from '../bridge';
import { jsonOf } from '../peers/orms';
import { copyOf, isObject, isPlain, type Members } from '../shared';
import { isBytes, isNodeStream, mapIterable, mapStream, yieldsObjects } from './streams';
import { WITHOUT_SERIALIZER, type Sending } from './untyped';

/** The holders met so far, each with what it was written as. */
type Seen = Map<object, unknown>;

/** Writes the result of a route without `@Returns`. */
export function writeResult(result: unknown, sending: Sending): unknown {
  const writeItem = (item: unknown): unknown => writeModels(item, sending);
  if (!isObject(result) || !yieldsObjects(result) || isOwnModel(result)) return writeItem(result);
  if (result instanceof ReadableStream) return mapStream(result, writeItem);
  const items = mapIterable(result, writeItem);
  const iterable = { [Symbol.asyncIterator]: () => items };
  // It stays the object that other interceptors know. Nest 12 reads it through its iterator, and Nest 11
  // would send its buffer as JSON.
  if (isNodeStream(result)) return Object.assign(result, iterable, { toJSON: () => ({}) });
  if (isIterator(result)) return items;
  // A page that can also be iterated: Nest 12 sends its items, and Nest 11 its fields.
  const written = writeItem(result) as object;
  const json = typeof result.toJSON === 'function' && { toJSON: () => jsonFormOf(written) };
  return Object.assign(copyOf(written), iterable, json);
}

/**
 * A value with each model in it written out. What holds no model is given back as it is, and a holder keeps its
 * class, so that another serializer, such as class-transformer, still knows its own objects.
 */
export function writeModels(value: unknown, sending = WITHOUT_SERIALIZER): unknown {
  return isObject(value) ? write(value, sending, undefined) : value;
}

function write(value: object, sending: Sending, seen: Seen | undefined): unknown {
  if (isOwnModel(value)) return sending.write(value);
  if (seen?.has(value)) return seen.get(value);
  if (value.constructor !== Object && (isBytes(value) || isNodeStream(value) || isIterator(value)))
    return value;
  // Ends the walk on a cycle, which is for the next serializer to break or refuse.
  seen?.set(value, value);
  const written = writeHolder(value, sending, (item) =>
    isObject(item) ? write(item, sending, (seen ??= new Map([[value, value]]))) : item,
  );
  if (written !== value) seen?.set(value, written);
  return written;
}

function writeHolder(holder: object, sending: Sending, writeItem: (item: unknown) => unknown): unknown {
  if (Array.isArray(holder)) {
    if (holder.length > 0 && holder.every(isOwnInstance)) return sending.write(holder);
    const items = holder.map((item) => writeItem(item));
    return items.every((item, index) => Object.is(item, holder[index])) ? holder : items;
  }
  const standIn = jsonFormOf(holder);
  if (standIn !== holder) {
    const written = writeItem(standIn);
    const isEmpty = (holder instanceof Set || holder instanceof Map) && holder.size === 0;
    // class-transformer ignores `toJSON`, and would copy every field of the models that it leaves out.
    return written !== standIn || isEmpty || Object.values(holder).flat().some(isOwnInstance)
      ? written
      : holder;
  }
  let copy: object | undefined;
  for (const key of Object.keys(holder)) {
    const item = (holder as Members)[key];
    const written =
      isObject(item) && sending.takesRows(holder, key) ? exceptRows(item, writeItem) : writeItem(item);
    // The copy has this key as its own, so no setter runs, not even that of `__proto__`.
    if (!Object.is(written, item)) ((copy ??= copyOf(holder)) as Members)[key] = written;
  }
  return copy ?? holder;
}

/** A row is written by property names, so the models in it have to be left as they are too. */
function exceptRows(value: unknown, writeItem: (item: unknown) => unknown): unknown {
  if (!Array.isArray(value)) return isPlain(value) ? value : writeItem(value);
  return value.some(isPlain) ? value.map((item) => exceptRows(item, writeItem)) : writeItem(value);
}

function isIterator(value: object): boolean {
  return Symbol.asyncIterator in value && typeof (value as Members).next === 'function';
}

/** What takes a holder's place in JSON. */
function jsonFormOf(holder: object): unknown {
  if (holder instanceof Set) return [...holder];
  if (holder instanceof Map) return Object.fromEntries(holder);
  const { toJSON } = holder as Members;
  return typeof toJSON === 'function' && !(holder instanceof Date) ? jsonOf(holder as Members) : holder;
}
