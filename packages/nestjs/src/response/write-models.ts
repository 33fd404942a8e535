import { isModel, serialize } from 'entt-models';

type Members = Record<PropertyKey, unknown>;

/** Bytes, or something that the platform sends piece by piece: a stream, a `StreamableFile`, a fetch `Response`. */
export function isRaw(value: object): boolean {
  const members = value as Members;
  return (
    ArrayBuffer.isView(value) ||
    Symbol.asyncIterator in value ||
    typeof members.pipe === 'function' ||
    typeof members.getStream === 'function' ||
    typeof members.arrayBuffer === 'function' ||
    members[Symbol.toStringTag] === 'ArrayBuffer'
  );
}

/**
 * A result with each model in it written out. What holds no model is given back as it is, and a holder keeps its
 * class, so that another serializer, such as class-transformer, still knows its own objects.
 */
export function writeModels(value: unknown, seen = new Map<object, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isModel(value)) return serialize(value);
  if (seen.has(value)) return seen.get(value);
  // Ends the walk on a cycle, which is for the next serializer to break or refuse.
  seen.set(value, value);
  const written = isRaw(value) ? value : writeHolder(value, (item) => writeModels(item, seen));
  if (written !== value) seen.set(value, written);
  return written;
}

function writeHolder(holder: object, write: (item: unknown) => unknown): unknown {
  if (Array.isArray(holder)) {
    const items = holder.map((item) => write(item));
    return items.every((item, index) => Object.is(item, holder[index])) ? holder : items;
  }
  const standIn = standInFor(holder);
  if (standIn !== holder) {
    const written = write(standIn);
    const isEmpty = (holder instanceof Set || holder instanceof Map) && holder.size === 0;
    return written !== standIn || isEmpty ? written : holder;
  }
  let copy: object | undefined;
  for (const key of Object.keys(holder)) {
    const item = (holder as Members)[key];
    const written = write(item);
    if (Object.is(written, item)) continue;
    copy ??= Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder) as object | null) as object;
    // The copy has this key as its own, so no setter runs, not even that of `__proto__`.
    (copy as Members)[key] = written;
  }
  return copy ?? holder;
}

/** What takes a holder's place in JSON. */
function standInFor(holder: object): unknown {
  if (holder instanceof Set) return [...holder];
  if (holder instanceof Map) return Object.fromEntries(holder);
  const { toJSON } = holder as Members;
  return typeof toJSON === 'function' && !(holder instanceof Date) ? toJSON.call(holder) : holder;
}
