import { serialize } from '../dump/serialize';
import { assertOptions } from '../issues/call-options';
import type { CastTarget } from '../load/cast';
import type { WireOptions } from '../schema/options';
import { hide, isObject } from '../shared/objects';
import { toType } from '../types/spec';
import type { FieldDecorator } from '../typing/field-decorator';
import { fieldDecorator } from './field-decorator';

export interface SerializableOptions extends WireOptions {
  /** The type to load the value as. Unlike a type in `@Property`, it does not make the field required. */
  cast?: CastTarget | (() => CastTarget);
}

/** Says how a field crosses the wire. */
export function Serializable(options: SerializableOptions = {}): FieldDecorator {
  const { alias, serialize: out, deserialize, cast } = options;
  const declare = fieldDecorator(() => {
    assertOptions(options, /^(alias|serialize|deserialize|cast)$/, '@Serializable');
    return { alias, serialize: out, deserialize, castTo: cast && toType(cast) };
  });
  if (out !== false && !Array.isArray(out)) return declare;
  return (target: unknown, second: unknown, ...others: unknown[]): unknown => {
    const initializer: unknown = Reflect.apply(declare, undefined, [target, second, ...others]);
    if (!isObject(second)) return ensureToJson(target as object);
    // A standard decorator meets the prototype only through an instance.
    (second as unknown as ClassMemberDecoratorContext).addInitializer(function (this: unknown) {
      ensureToJson(Object.getPrototypeOf(this) as object);
    });
    return initializer;
  };
}

/** A class that does not extend `EnTT` would give its hidden field away to `JSON.stringify`. */
function ensureToJson(prototype: object): void {
  if (!('toJSON' in prototype)) hide(prototype, 'toJSON', toJSON);
}

function toJSON(this: object): unknown {
  return serialize(this);
}
