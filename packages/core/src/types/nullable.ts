import { toType, type Infer, type TypeSpec } from './spec';
import type { Type } from './type';

/** The type, or null. For a whole field, the `nullable` option does the same. */
export function nullable<const S extends TypeSpec>(spec: S): Type<Infer<S> | null> {
  const parts: [Type] = [toType(spec)];
  return {
    '~kind': 'nullable',
    get expected() {
      return parts[0].expected;
    },
    get held() {
      return parts[0].held;
    },
    parts,
    is: (value) => value === null || parts[0].is(value),
    read: (value, reader, depth) => (value === null ? null : parts[0].read(value, reader, depth)),
    write: (value, writer, depth) => writer.value(parts[0], value, depth),
    describe: (describer) => ({ anyOf: [describer.type(parts[0]), { type: 'null' }] }),
  };
}

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}
