import { type Infer, toType, type TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import type { Type } from './type';

/** The type, or null. For a whole field, the `nullable` option does the same. */
export function nullable<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S> | null, StandIn<S, 'written'> | null, StandIn<S, 'sent'> | null> {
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
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => (value === null ? null : read(value, call, depth));
    },
    write: (value, writer, depth) => writer.value(parts[0], value, depth),
    describe: (describer) => ({ anyOf: [describer.type(parts[0]), { type: 'null' }] }),
  };
}

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}
