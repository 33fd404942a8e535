import { assertOptions, misuse } from '../issues/errors';
import type { Params, Problem } from '../issues/issue';
import { entriesOf, isMap, isPlain, isSet } from '../shared/objects';
import { itemsOf, notAList, readEntries, readItems, recordType, writeItems } from './containers';
import { unwrapped, wrap } from './nullable';
import { isScalar, type Scalar } from './scalar';
import { type Infer, resolveType, type StandIn, toType, type TypeSpec } from './spec';
import {
  type Describer,
  isBlank,
  isType,
  type JsonSchema,
  mismatch,
  type ReadCall,
  type ReadMode,
  type Type,
} from './type';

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
    params: { kind: 'object' },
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
    params: { kind: 'list' },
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

/** A list with a type for each of its first places, and one for any further items. */
export function tupleOf<const S extends readonly TypeSpec[], const R extends TypeSpec>(
  ...specs: [...S, { rest: R }]
): Type<
  [...{ -readonly [K in keyof S]: Infer<S[K]> }, ...Infer<R>[]],
  [...{ [K in keyof S]: StandIn<S[K], 'written'> }, ...StandIn<R, 'written'>[]],
  [...{ [K in keyof S]: StandIn<S[K], 'sent'> }, ...StandIn<R, 'sent'>[]]
>;
/** A list of fixed length, with a type for each place. */
export function tupleOf<const S extends readonly TypeSpec[]>(
  ...specs: S
): Type<
  { -readonly [K in keyof S]: Infer<S[K]> },
  { [K in keyof S]: StandIn<S[K], 'written'> },
  { [K in keyof S]: StandIn<S[K], 'sent'> }
>;
export function tupleOf(...specs: readonly unknown[]): Type {
  const last = specs.at(-1);
  const hasRest = isPlain(last) && !isType(last) && 'rest' in last;
  if (hasRest) assertOptions(last, /^rest$/);
  const parts = (hasRest ? [...specs.slice(0, -1), last.rest] : specs).map(toType);
  const length = parts.length - +hasRest;
  const fits = (items: readonly unknown[]): boolean =>
    items.length === length || (hasRest && items.length > length);
  /** What `byPart` has for each of some items. */
  const spread = <T>(byPart: readonly T[], items: readonly unknown[]): readonly T[] =>
    hasRest ? Array.from(items, (_, index) => byPart[Math.min(index, length)]!) : byPart;
  const type: Type = {
    '~kind': 'tuple',
    expected: `a list of ${hasRest ? 'at least ' : ''}${length} item${length === 1 ? '' : 's'}`,
    params: { kind: 'tuple', [hasRest ? 'min' : 'length']: length },
    parts,
    get rest() {
      return parts[length];
    },
    is: (value) => Array.isArray(value) && fits(value),
    reader(mode) {
      const reads = parts.map((part) => mode.readerOf(part));
      return (value, call, depth) => {
        let items = itemsOf(value, mode);
        if (!items) return notAList(type, value, mode, call);
        // Past the places, a blank input is skipped, as it is in a list.
        if (hasRest && mode.hasBlanks)
          items = items.filter((item, index) => index < length || !isBlank(item));
        if (fits(items)) return readItems(spread(reads, items), items, mode, call, depth);
        return mismatch(type, value, mode, call);
      };
    },
    write: (items: unknown[], writer, depth) =>
      spread(parts, items).map((part, index) => writer.part(part, items[index], index, depth)),
    describe: (describer) => ({
      type: 'array',
      ...(length > 0 && { prefixItems: parts.slice(0, length).map((part) => describer.type(part)) }),
      minItems: length,
      ...(hasRest ? { items: describer.type(parts[length]!) } : { maxItems: length }),
    }),
  };
  return type;
}

/** A key stays text, whatever type it is checked against. */
type KeyText<K> = TextOf<Infer<K>>;
type TextOf<T> = T extends string ? T : T extends number | bigint | boolean ? `${T}` : string;

/** All that a scalar's own reader asks of a mode. */
const AS_TEXT = { source: 'query', isText: true, isWire: true } as ReadMode;

/** A record or Map whose keys are checked against a type, if the options name one. */
function withKeys(collection: Type, options: { keys: TypeSpec } | undefined): Type {
  // As a callback of `map`, the caller is given an index.
  if (options === undefined || typeof options === 'number') return collection;
  assertOptions(options, /^keys$/);
  return wrap(collection, () => ({
    reader(mode) {
      const read = mode.readerOf(collection);
      const readKeys = keysReader(keyType(options.keys), mode);
      return (value, call, depth) => {
        const result = read(value, call, depth);
        return collection.is(result) && !call.halted ? readKeys(result, call) : result;
      };
    },
    forPatch: (input, mode, call, merges) =>
      merges ? [keysReader(keyType(options.keys), mode)(input, call), mode] : undefined,
    describe: (describer) => describeKeys(describer.type(collection), keyType(options.keys), describer),
  }));
}

function keyType(spec: TypeSpec): Scalar {
  const type = resolveType(spec);
  return isScalar(type) ? type : misuse('keys takes a type of single values, such as enumOf() or Integer');
}

function badKey(key: string, reason: string, { expected }: Type, params?: Params): Problem {
  return {
    code: 'invalidKey',
    message: `is not a valid key: ${reason}`,
    params: { expected, ...params },
    path: [key],
  };
}

/** Reports the bad keys of a collection, and gives it with the keys that the type has made of the good ones. */
function keysReader(keys: Scalar, mode: ReadMode): (collection: unknown, call: ReadCall) => unknown {
  const readKey = keyReader(keys, mode);
  return (collection, call) => {
    const entries = new Map<string, unknown>();
    for (const [given, item] of entriesOf(collection) as [string, unknown][]) {
      const key = readKey(given, call);
      if (key === undefined) call.add(badKey(given, `it must be ${keys.expected}`, keys, keys.params));
      else if (entries.has(key)) call.refuse(badKey(given, 'another key stands for the same', keys));
      entries.set(key ?? given, item);
      if (call.halted) break;
    }
    return isMap(collection) ? entries : Object.fromEntries(entries);
  };
}

/** Gives the key to keep, or undefined. A value has one spelling as a key, or `1` and `01` would be two entries. */
function keyReader(keys: Scalar, mode: ReadMode): (key: string, call: ReadCall) => string | undefined {
  const fromText = unwrapped(keys).reader(AS_TEXT);
  const read = mode.readerOf(keys);
  // A scalar writes without the help of a writer.
  const toText = (value: unknown): string => String(keys.write?.(value, undefined as never, 0) ?? value);
  return (key, call) => {
    if (!keys.wrapped && keys.is(key)) return key;
    const { value, failures } = call.attempt(() => {
      const parsed = keys.is(key) ? key : fromText(key, call, 0);
      return keys.is(parsed) && toText(parsed) === key ? read(parsed, call, 0) : undefined;
    }, false);
    return failures || value === undefined ? undefined : toText(value);
  };
}

function describeKeys(schema: JsonSchema, keys: Scalar, describer: Describer): JsonSchema {
  if (keys.values) {
    // Every dialect has `properties`, and client generators make exact types of them.
    const entries = keys.values.map((key) => [String(key), structuredClone(schema.additionalProperties)]);
    return { ...schema, properties: Object.fromEntries(entries) as unknown, additionalProperties: false };
  }
  if (describer.isOpenApi) return schema;
  const names = unwrapped(keys).describe(describer);
  if (names.type === 'integer') return { ...schema, propertyNames: { pattern: '^(0|-?[1-9]\\d*)$' } };
  return names.format ? { ...schema, propertyNames: names } : schema;
}
