import { partsOf } from '../types/spec';
import { isKind, type Read, type ReadMode, type Type } from '../types/type';

// A multipart client sends an object as JSON text in one part of the form.

/** The value of JSON text in a form. Undefined for anything else. */
export function jsonIn(value: unknown, mode: ReadMode): unknown {
  try {
    return mode.source === 'form' && typeof value === 'string' ? JSON.parse(value) : undefined;
  } catch {
    return undefined;
  }
}

/** A form's reader of a type that holds objects also reads JSON text. Any other reader is given back. */
export function withJsonText(type: Type, mode: ReadMode, read: Read): Read {
  const takesJson =
    mode.source === 'form' &&
    type['~kind'] !== 'nullable' &&
    partsOf(type).some((part) => isKind(part, 'model', 'record', 'map', 'object'));
  if (!takesJson) return read;
  // A list leaves a single object to its item.
  const start = isKind(type, 'list', 'set', 'tuple') ? /^\s*\[/ : /^\s*[[{]/;
  return (value, call, depth) => {
    if (!depth || typeof value !== 'string' || !start.test(value)) return read(value, call, depth);
    // An option of a union may take the text as it is.
    const asText = call.attempt(() => mode.with('source', 'query').readerOf(type)(value, call, depth), false);
    if (!asText.failures) return call.adopt(asText);
    const json = jsonIn(value, mode);
    if (json) return mode.with('source', 'json').readerOf(type)(json, call, depth);
    call.add({ code: 'invalidJson', message: 'is not valid JSON' });
    return value;
  };
}
