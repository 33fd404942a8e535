import { misuse } from '../issues/errors';
import type { CastTarget } from '../load/lenient';
import type { WireOptions } from '../schema/options';
import { toType } from '../types/spec';
import { fieldDecorator, type FieldDecorator } from './field-decorator';

export interface SerializableOptions extends WireOptions {
  /** The type to load the value as. Unlike a type in `@Property`, it does not make the field required. */
  cast?: CastTarget | (() => CastTarget);
}

/** Says how a field crosses the wire. */
export function Serializable({
  alias,
  serialize,
  deserialize,
  cast,
  ...rest
}: SerializableOptions = {}): FieldDecorator {
  return fieldDecorator(() => {
    for (const key of Object.keys(rest)) misuse(`@Serializable has no option "${key}"`);
    return { alias, serialize, deserialize, castTo: cast && toType(cast) };
  });
}
