import type { Loose } from '../shared/objects';
import type { Program } from '../shared/program';
import { mismatch, type Describer, type JsonSchema, type Reader, type Type } from './type';

/** A type with no parts. Its functions are pure, so generated code may call them and then start over. */
export interface Scalar<T = unknown> extends Type<T> {
  /** `is` as JavaScript source for a variable. */
  readonly inline?: ((variable: string) => string) | undefined;
  /** The runtime value for a JSON value, or undefined. Absent when JSON carries the type as it is. */
  readonly fromJson?: (value: unknown) => T | undefined;
  /** `read`, with undefined in place of an issue. */
  convert(value: unknown, reader: Reader): T | undefined;
  /** The allowed values, for an enumeration. */
  readonly values?: readonly unknown[];
}

interface ScalarDefinition<T> extends Pick<
  Scalar<T>,
  'expected' | 'held' | 'is' | 'inline' | 'fromJson' | 'values'
> {
  /** The runtime value for trimmed text from a query or a form, or undefined. */
  fromText?(text: string): T | undefined;
  /** Advice on wire data that was refused. */
  hint?(value: unknown, reader: Reader): string | undefined;
  write?(value: Loose): unknown;
  describe(describer: Describer): JsonSchema;
}

export function scalar<T>(definition: ScalarDefinition<T>): Scalar<T> {
  const {
    expected,
    held,
    is,
    inline,
    values,
    fromJson,
    fromText = fromJson,
    hint,
    write,
    describe,
  } = definition;
  const convert = (value: unknown, reader: Reader): T | undefined => {
    if (fromText && typeof value === 'string' && reader.isText) return fromText(value.trim());
    if (fromJson && reader.isWire) return fromJson(value);
    return is(value) ? (value as T) : undefined;
  };
  // Every scalar has every key, so that the interpreter meets one shape of object.
  const type: Scalar<T> = {
    '~kind': 'scalar',
    expected,
    held,
    is,
    inline,
    values,
    fromJson,
    write,
    describe,
    convert,
    read(value, reader) {
      const result = convert(value, reader);
      if (result !== undefined) return result;
      const isRepeated = reader.isText && Array.isArray(value);
      return mismatch(
        type,
        value,
        reader,
        isRepeated ? 'send it only once' : reader.isWire ? hint?.(value, reader) : undefined,
      );
    },
  };
  return type;
}

/** Source that tests a variable with the type's `is`. */
export function scalarTest(program: Program, type: Scalar, variable: string): string {
  return type.inline?.(variable) ?? `${program.name(type.is)}(${variable})`;
}

export function isScalar(type: Type): type is Scalar {
  return type['~kind'] === 'scalar';
}
