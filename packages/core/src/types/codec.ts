import { DefinitionError, misuse } from '../issues/errors';
import type { Class, Loose } from '../shared/objects';
import { toType, type Infer, type TypeSpec } from './spec';
import { mismatch, type JsonSchema, type Type } from './type';
import { Unknown } from './unknown';

/** How a value class, such as a decimal, crosses the wire. Its values are shared, not copied: keep them immutable. */
export interface Codec<T, Wire = Loose> {
  /** Completes "must be a valid ...". */
  name: string;
  is(value: unknown): boolean;
  /** Throwing, or returning undefined, reports the input as invalid. */
  decode(wire: Wire): T | undefined;
  encode(value: T): unknown;
  /** Keywords to add to the JSON Schema of the wire type. */
  jsonSchema?: JsonSchema;
}

/** A type for a value class. With `wire`, the input is checked against that type before `decode` sees it. */
export function codec<T, const S extends TypeSpec = Type<Loose>>(
  definition: Codec<T, Infer<S>> & { wire?: S },
): Type<T> {
  const { name, is, decode, encode, jsonSchema } = definition;
  if (![is, decode, encode].every((part) => typeof part === 'function')) {
    misuse('codec needs the functions is, decode and encode');
  }
  const parts: [Type] = [toType(definition.wire ?? Unknown)];
  const type: Type<T> = {
    '~kind': 'codec',
    expected: `a valid ${name}`,
    parts,
    is,
    read(value, reader, depth) {
      if (value != null && is(value)) return value;
      if (value == null || !reader.isWire) return mismatch(type, value, reader);
      const { failures } = reader;
      const wire = parts[0].read(value, reader, depth);
      if (reader.failures !== failures || reader.halted) return value;
      try {
        return decode(wire as Infer<S>) ?? mismatch(type, value, reader);
      } catch (error) {
        if (error instanceof DefinitionError) throw error;
        // The thrown message may quote the input, so it is not passed on.
        return mismatch(type, value, reader);
      }
    },
    write: (value: T, writer, depth) => writer.value(parts[0], encode(value), depth),
    describe: (describer) => ({ ...describer.type(parts[0]), ...jsonSchema }),
  };
  return type;
}

/** An instance of a class that is not a model, such as `File` or `ObjectId`. It is kept as it is. */
export function instanceOf<T>(constructor: Class<T>): Type<T> {
  if (typeof constructor !== 'function') misuse('instanceOf needs a class');
  const is = (value: unknown): boolean => value instanceof constructor;
  const isFile =
    typeof Blob === 'function' &&
    (constructor === (Blob as unknown) || constructor.prototype instanceof Blob);
  const type: Type<T> = {
    '~kind': 'instance',
    expected: `an instance of ${constructor.name}`,
    is,
    read: (value, reader) => (is(value) ? value : mismatch(type, value, reader)),
    write: (value, writer, depth) => writer.untyped(value, depth),
    describe: () => (isFile ? { type: 'string', format: 'binary' } : {}),
  };
  return type;
}
