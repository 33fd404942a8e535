import { assertOptions, DefinitionError, misuse } from '../issues/errors';
import { type Class, isAsyncFunction, isObject, isPlain, type Loose } from '../shared/objects';
import { type Infer, type StandIn, toType, type TypeSpec } from './spec';
import { type JsonSchema, mismatch, type Type } from './type';
import { Unknown } from './unknown';

/** How a value class, such as a decimal, crosses the wire. Its values are shared, not copied: keep them immutable. */
interface Codec<T, Wire = Loose> {
  /** Completes "must be a valid ...". */
  name: string;
  is(value: unknown): boolean;
  /** Throwing, or returning undefined or anything else that `is` refuses, reports the input as invalid. */
  decode(wire: Wire): T | undefined;
  encode(value: T): unknown;
  /** Keywords to add to the JSON Schema of the wire type. */
  jsonSchema?: JsonSchema;
}

/** A type for a value class. With `wire`, the input is checked against that type before `decode` sees it. */
export function codec<T, const S extends TypeSpec = Type<Loose>>(
  definition: Codec<T, Infer<S>> & { wire?: S },
): Type<T, StandIn<S, 'written'>, StandIn<S, 'sent'>> {
  assertOptions(definition, /^(name|wire|is|decode|encode|jsonSchema)$/);
  const { name, decode, encode, jsonSchema } = definition;
  if (
    ![definition.is, decode, encode].every((part) => typeof part === 'function' && !isAsyncFunction(part))
  ) {
    misuse('codec needs the functions is, decode and encode, and none of them may be async');
  }
  const parts: [Type] = [toType('wire' in definition ? definition.wire : Unknown)];
  // These two see values that nothing has checked, and what they throw may quote one.
  const is = (value: unknown): boolean => !!unlessThrown(definition.is, value);
  const type: Type<T> = {
    '~kind': 'codec',
    expected: `a valid ${name}`,
    params: { kind: 'custom' },
    parts,
    is,
    reader(mode) {
      const readWire = mode.readerOf(parts[0]);
      const takesNull = parts[0] !== Unknown && parts[0].is(null);
      return (value, call, depth) => {
        const looksDecoded = value != null && is(value);
        if (looksDecoded && (!mode.isWire || mode.prefersRuntime || !isJson(value, call.depthLimit)))
          return value;
        if (!mode.isWire || (value == null && !(takesNull && value === null)))
          return mismatch(type, value, mode, call);
        const { failures } = call;
        const wire = readWire(value, call, depth);
        if (call.failures === failures && !call.halted) {
          const decoded = unlessThrown(decode, wire);
          if (decoded instanceof Promise)
            misuse(`The decode function of the codec "${name}" must not give a promise`);
          if (decoded != null && is(decoded)) return decoded;
          mismatch(type, value, mode, call);
        }
        // Kept in a field, it would pass for a decoded value.
        call.cannotKeep ||= looksDecoded;
        return value;
      };
    },
    encode,
    write: (value: T, writer, depth) => writer.value(parts[0], encode(value), depth),
    describe: (describer) => ({ ...describer.type(parts[0]), ...jsonSchema }),
  };
  return type;
}

function unlessThrown(callback: (value: Loose) => unknown, value: unknown): unknown {
  try {
    return callback(value);
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    return undefined;
  }
}

/** Whether a client could have sent the value. Such a value is wire data, however much it looks like a decoded one. */
function isJson(value: unknown, levels: number): boolean {
  if (!isObject(value))
    return typeof value !== 'bigint' && typeof value !== 'symbol' && typeof value !== 'function';
  if (!Array.isArray(value) && !isPlain(value)) return false;
  return levels === 0 || Object.values(value).every((item) => isJson(item, levels - 1));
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
    params: { kind: isFile ? 'file' : 'custom' },
    is,
    reader: (mode) => (value, call) => (is(value) ? value : mismatch(type, value, mode, call)),
    inlineRead: (variable, _mode, code) => `${code.name(is)}(${variable})`,
    write: (value, writer, depth) => writer.untyped(value, depth),
    describe: () => (isFile ? { type: 'string', format: 'binary' } : {}),
  };
  return type;
}
