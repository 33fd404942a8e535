import { trimmed, type Loose } from '../shared/objects';
import { mismatch, type Describer, type JsonSchema, type ReadMode, type Type, type Writer } from './type';

/** A type with no parts. Its functions are pure, so generated code may call them and then start over. */
export interface Scalar<T = unknown> extends Type<T> {
  /** The runtime value for a JSON value, or undefined. Absent when JSON carries the type as it is. */
  readonly fromJson?: (value: unknown) => T | undefined;
  /** The reader of a mode, with undefined in place of an issue. */
  readonly converter: ((mode: ReadMode) => (value: unknown) => unknown) | undefined;
}

interface ScalarDefinition<T> extends Pick<
  Scalar<T>,
  'expected' | 'params' | 'held' | 'is' | 'fromJson' | 'values'
> {
  /** The runtime value for trimmed text from a query or a form, or undefined. */
  fromText?(text: string): T | undefined;
  /** Advice on wire data that was refused. Only a nested value has a declaration that could be changed. */
  hint?(value: unknown, mode: ReadMode, isNested: boolean): string | undefined;
  write?(value: Loose, writer?: Writer): unknown;
  describe(describer: Describer): JsonSchema;
}

export function scalar<T>(definition: ScalarDefinition<T>): Scalar<T> {
  const {
    expected,
    params,
    held,
    is,
    values,
    fromJson,
    fromText = fromJson,
    hint,
    write,
    describe,
  } = definition;
  const asItIs = (value: unknown): unknown => (is(value) ? value : undefined);
  const fromWire = fromJson ?? asItIs;
  const fromForm = fromText
    ? (value: unknown) => (typeof value === 'string' ? readTrimmed(value, fromText) : fromWire(value))
    : fromWire;
  const converter: Scalar['converter'] = (mode) => (mode.isText ? fromForm : mode.isWire ? fromWire : asItIs);

  // Every scalar has every key, so that the interpreter meets one shape of object.
  const type: Scalar<T> = {
    '~kind': 'scalar',
    expected,
    params,
    held,
    is,
    values,
    fromJson,
    converter,
    reader(mode) {
      const convert = converter(mode);
      return (value, call, depth) => {
        const result = convert(value);
        if (result !== undefined) return result;
        const isRepeated = mode.isText && Array.isArray(value);
        const advice = isRepeated
          ? 'send it only once'
          : mode.isWire
            ? hint?.(value, mode, depth > 0)
            : undefined;
        return mismatch(type, value, mode, call, advice);
      };
    },
    write,
    describe,
  };
  return type;
}

/** A URL turns a bare + into a space. Spaces are dropped only if they cannot be what is left of another value. */
function readTrimmed(sent: string, read: (text: string) => unknown): unknown {
  const text = trimmed(sent);
  const value = read(text);
  const other = text === sent ? undefined : read(sent.replaceAll(' ', '+'));
  return other === undefined || String(other) === String(value) ? value : undefined;
}

export function isScalar(type: Type): type is Scalar {
  return type['~kind'] === 'scalar';
}
