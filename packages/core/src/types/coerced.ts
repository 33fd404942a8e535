import { assertNoMore } from '../issues/call-options';
import { isScalar } from './scalar';
import type { Infer, TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import type { ReadMode, Type } from './type';
import { wrap } from './wrap';

type OrText<T> = T extends number | boolean ? T | string : T;

function asText(mode: ReadMode): ReadMode {
  return mode.source === 'json' && !mode.isFinal ? mode.with('source', 'query').with('inJson', true) : mode;
}

/** The type, which also reads text in JSON as a query would: `"7"` for a number, `"true"` for a boolean. */
export function coerced<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S>, StandIn<S, 'written'>, OrText<StandIn<S, 'sent'>>>;
export function coerced(spec: TypeSpec, ...rest: unknown[]): Type {
  assertNoMore('coerced', rest);
  return wrap(spec, (inner) => ({
    reader(mode) {
      const readText = asText(mode).readerOf(inner);
      if (!isScalar(inner)) return readText;
      // A query's advice on any other value would mislead a client that sends JSON.
      const read = mode.readerOf(inner);
      return (value, call, depth) => (typeof value === 'string' ? readText : read)(value, call, depth);
    },
    inlineRead: (variable, mode, code) => inner.inlineRead?.(variable, asText(mode), code),
    forPatch: (input, mode) => [input, asText(mode)],
    describe(describer) {
      const usual = describer.type(inner);
      const showsText = describer.io === 'input' && !describer.isOpenApi && isScalar(inner);
      return showsText && usual.type !== 'string' ? { anyOf: [usual, { type: 'string' }] } : usual;
    },
  }));
}
