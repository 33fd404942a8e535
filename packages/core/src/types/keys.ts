import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { entriesOf, isMap } from '../shared/objects';
import { isScalar, type Scalar } from './scalar';
import { type Infer, resolveType, type TypeSpec } from './spec';
import type { Describer, JsonSchema, ReadCall, ReadMode, Type } from './type';
import { unwrapped, wrap } from './wrap';

/** A key stays text, whatever type it is checked against. */
export type KeyText<K> = TextOf<Infer<K>>;
type TextOf<T> = T extends string ? T : T extends number | bigint | boolean ? `${T}` : string;

/** All that a scalar's own reader asks of a mode. */
const AS_TEXT = { source: 'query', isText: true, isWire: true } as ReadMode;

/** A record or Map whose keys are checked against a type, if the options name one. */
export function withKeys(collection: Type, options: { keys: TypeSpec } | undefined): Type {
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

function badKey(key: string, reason: string, { expected }: Type): Problem {
  return { code: 'invalidKey', message: `is not a valid key: ${reason}`, params: { expected }, path: [key] };
}

/** Reports the bad keys of a collection, and gives it with the keys that the type has made of the good ones. */
function keysReader(keys: Scalar, mode: ReadMode): (collection: unknown, call: ReadCall) => unknown {
  const readKey = keyReader(keys, mode);
  return (collection, call) => {
    const entries = new Map<string, unknown>();
    for (const [given, item] of entriesOf(collection) as [string, unknown][]) {
      const key = readKey(given, call);
      if (key === undefined) call.add(badKey(given, `it must be ${keys.expected}`, keys));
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
