import { assertNoMore } from '../issues/errors';
import { wrongType } from '../issues/issue';
import { isPlain } from '../shared/objects';
import { derive, wrap } from './nullable';
import { type Infer, link, type StandIn, type TypeSpec } from './spec';
import type { Read, ReadMode, Type } from './type';
import { Unknown } from './unknown';

/** `coerced` reads a part of JSON in a text mode too, but that one has no blanks. */
function isQueryOrForm(mode: ReadMode): boolean {
  return mode.hasBlanks;
}

/** Undefined for anything but JSON text. The engine's error is dropped, because it may quote the text. */
function parsed(text: unknown): unknown {
  try {
    return typeof text === 'string' ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** A value that a query, a header or a form sends as JSON text. Anywhere else it is the type itself. */
export function jsonText<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S>, StandIn<S, 'written'>, StandIn<S, 'sent'>>;
export function jsonText(spec: TypeSpec, ...rest: unknown[]): Type {
  assertNoMore('jsonText', rest);
  return derive(spec, (declared) =>
    wrap(declared, (inner) => ({
      isJsonText: true,
      // `wrap` takes null out of the inner type, and the text may still say null.
      reader: (mode) => (isQueryOrForm(mode) ? textReader(link(declared), mode) : mode.readerOf(inner)),
      inlineRead: (variable, mode, code) =>
        isQueryOrForm(mode) ? undefined : code.fits(inner, variable, mode),
      forPatch(input, mode) {
        const json = isQueryOrForm(mode) ? parsed(input) : undefined;
        if (isPlain(json)) return [json, mode.with('source', 'json')];
        return isPlain(input) ? [input, mode] : undefined;
      },
    })),
  );
}

function textReader(type: Type, mode: ReadMode): Read {
  const read = mode.readerOf(type);
  const readJson = mode.with('source', 'json').readerOf(type);
  const measure = mode.held.with('rules', false).readerOf(Unknown);
  return (value, call, depth) => {
    const isRepeated = Array.isArray(value);
    if (typeof value !== 'string' && !isRepeated) return read(value, call, depth);
    const json = parsed(value);
    if (json === undefined) {
      call.add(
        isRepeated
          ? wrongType('JSON text', 'send it only once')
          : { code: 'invalidJson', message: 'is not valid JSON' },
      );
      // Kept in a field, it would pass for a value that has been read.
      call.cannotKeep ||= type.is(value);
      return value;
    }
    const mark = call.count;
    const result = readJson(json, call, depth);
    // A lenient load keeps a bad value, and measures only its input, where text has no depth.
    if (!call.halted && call.hasTypeFailure(mark)) measure(json, call, depth);
    return result;
  };
}
