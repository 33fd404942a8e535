import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { isNestedName, keysOfName } from '../schema/field';
import { builtInTag, isPlain, type Members, toList } from '../shared/objects';
import { partsOf } from '../types/spec';
import { isBlank, isKind, type Read, type ReadMode, type Type } from '../types/type';

export function isPairs(input: unknown): input is Iterable<[string, unknown]> {
  return /^(URLSearchParams|FormData)$/.test(builtInTag(input));
}

/** The input as the types will read it. */
export function prepare(input: unknown, mode: Mode, call: Call): unknown {
  return mode.isText ? prepareText(input, call) : input;
}

function prepareText(input: unknown, call: Call): unknown {
  if (isPlain(input)) return hasNestedName(input) ? nestText(Object.entries(input), call.depthLimit) : input;
  return isPairs(input) ? nestText(input, call.depthLimit) : isBlank(input) ? undefined : input;
}

function hasNestedName(input: Members): boolean {
  for (const name in input) if (isNestedName(name)) return true;
  return false;
}

/** Gives a query or a form its structure: repeated keys and `a[]` make lists, and `a[b]` nests. */
function nestText(pairs: Iterable<[string, unknown]>, depthLimit: number): Members {
  // Only what is made here is ever added to, so the input is left as it was.
  const made = new Set<unknown>();
  const make = <T>(container: T): T => (made.add(container), container);
  const append = (holder: Members, key: string, value: unknown): void => {
    if (!Array.isArray(holder[key]) || !made.has(holder[key])) holder[key] = make([...toList(holder[key])]);
    for (const item of toList(value)) (holder[key] as unknown[]).push(item);
  };
  const add = (holder: Members, key: string, value: unknown, isList: boolean): void => {
    if (isList || key in holder) append(holder, key, value);
    else holder[key] = value;
  };

  const root = Object.create(null) as Members;
  for (const [name, value] of pairs) {
    // A name that is cut short here is still too deep, and costs no more than the limit allows.
    const keys = keysOfName(name, depthLimit + 2);
    const isList = keys.length > 1 && keys.at(-1) === '';
    if (isList) keys.pop();
    const last = keys.pop()!;
    let holder = root;
    for (const key of keys) {
      let next = holder[key];
      // `a=1&a[b]=2` becomes a list of both, which no type mistakes for either.
      if (!made.has(next) || Array.isArray(next)) add(holder, key, (next = make(Object.create(null))), false);
      holder = next as Members;
    }
    add(holder, last, value, isList);
  }
  return root;
}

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
    const json = jsonIn(value, mode);
    // To let the text go is not to take it.
    if (!(json ? asText.entries.length : asText.failures)) return call.adopt(asText);
    if (json) return mode.with('source', 'json').readerOf(type)(json, call, depth);
    call.add({ code: 'invalidJson', message: 'is not valid JSON' });
    return value;
  };
}
