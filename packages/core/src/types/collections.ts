import { wrongType } from '../issues/problems';
import { isMap, isPlain, isSet } from '../shared/objects';
import { itemsOf, notAList, readEntries, readItems, recordType, writeItems } from './containers';
import { type KeyText, withKeys } from './keys';
import { type Infer, toType, type TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import { mismatch, type Type } from './type';

type Keyed<K, V> = string extends KeyText<K> ? Record<string, V> : Partial<Record<KeyText<K>, V>>;

/** An object whose keys are checked against a type, such as an enum. None of them is required. */
export function recordOf<const S extends TypeSpec, const K extends TypeSpec>(
  spec: S,
  options: { keys: K },
): Type<Keyed<K, Infer<S>>, Keyed<K, StandIn<S, 'written'>>, Keyed<K, StandIn<S, 'sent'>>>;
/** An object with any keys, whose values have one type. */
export function recordOf<const S extends TypeSpec>(
  spec: S,
): Type<Record<string, Infer<S>>, Record<string, StandIn<S, 'written'>>, Record<string, StandIn<S, 'sent'>>>;
export function recordOf(spec: TypeSpec, options?: { keys: TypeSpec }): Type {
  return withKeys(recordType(toType(spec)), options);
}

/** A `Map` whose text keys are checked against a type, such as an enum. */
export function mapOf<const S extends TypeSpec, const K extends TypeSpec>(
  spec: S,
  options: { keys: K },
): Type<Map<KeyText<K>, Infer<S>>, Keyed<K, StandIn<S, 'written'>>, Keyed<K, StandIn<S, 'sent'>>>;
/** A `Map` with text keys. On the wire it is an object. */
export function mapOf<const S extends TypeSpec>(
  spec: S,
): Type<Map<string, Infer<S>>, Record<string, StandIn<S, 'written'>>, Record<string, StandIn<S, 'sent'>>>;
export function mapOf(spec: TypeSpec, options?: { keys: TypeSpec }): Type {
  const parts: [Type] = [toType(spec)];
  const type: Type = {
    '~kind': 'map',
    expected: 'an object',
    held: 'a Map with text keys',
    parts,
    is: isMap,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => {
        const fits = isMap(value)
          ? [...value.keys()].every((key) => typeof key === 'string')
          : mode.source !== 'held' && isPlain(value);
        if (!fits) return mismatch(type, value, mode, call);
        const result = new Map<string, unknown>();
        readEntries(read, value as typeof result, mode, call, depth, (key, item) => result.set(key, item));
        return result;
      };
    },
    write: (map: Map<unknown, unknown>, writer, depth) => writer.entries(parts[0], map, depth),
    describe: (describer) => ({ type: 'object', additionalProperties: describer.type(parts[0]) }),
  };
  return withKeys(type, options);
}

/** A `Set`. On the wire it is a list, in which a repeated value counts once. */
export function setOf<const S extends TypeSpec>(
  spec: S,
): Type<Set<Infer<S>>, StandIn<S, 'written'>[], StandIn<S, 'sent'>[]> {
  const parts: [Type] = [toType(spec)];
  const type: Type<Set<Infer<S>>> = {
    '~kind': 'set',
    expected: 'a list',
    held: 'a Set',
    parts,
    is: isSet,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => {
        const items = isSet(value) ? [...value] : mode.source !== 'held' && itemsOf(value, mode);
        return items ? new Set(readItems(read, items, mode, call, depth)) : notAList(type, value, mode, call);
      };
    },
    write: (set: Set<unknown>, writer, depth) => writeItems(parts[0], set, writer, depth),
    describe: (describer) => ({ type: 'array', items: describer.type(parts[0]) }),
  };
  return type;
}

/** A list of fixed length, with a type for each place. */
export function tupleOf<const S extends readonly TypeSpec[]>(
  ...specs: S
): Type<
  { -readonly [K in keyof S]: Infer<S[K]> },
  { [K in keyof S]: StandIn<S[K], 'written'> },
  { [K in keyof S]: StandIn<S[K], 'sent'> }
> {
  const parts = specs.map(toType);
  const { length } = parts;
  const type: Type<never> = {
    '~kind': 'tuple',
    expected: `a list of ${length} item${length === 1 ? '' : 's'}`,
    parts,
    is: (value) => Array.isArray(value) && value.length === length,
    reader(mode) {
      const reads = parts.map((part) => mode.readerOf(part));
      return (value, call, depth) => {
        const items = itemsOf(value, mode);
        if (!items) return notAList(type, value, mode, call);
        if (items.length === length) return readItems(reads, items, mode, call, depth);
        call.add(wrongType(type.expected, undefined, { length }));
        return value;
      };
    },
    write: (items: unknown[], writer, depth) =>
      parts.map((part, index) => writer.part(part, items[index], index, depth)),
    describe: (describer) => ({
      type: 'array',
      ...(length > 0 && { prefixItems: parts.map((part) => describer.type(part)) }),
      minItems: length,
      maxItems: length,
    }),
  };
  return type;
}
