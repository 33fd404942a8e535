import { misuse } from '../issues/errors';
import type { Params, Problem } from '../issues/issue';
import type { Report } from '../issues/report';
import { Call, type CheckOptions } from '../plan/call';
import { builtInTag } from '../shared/objects';
import type { Type } from '../types/type';

export type JsonInput = string | ArrayBuffer | ArrayBufferView;

const POSITIONED = /^([\w ',:{}[\]-]+?)(?: in JSON)? at position (\d+)/;
/** Searching parses the text up to 18 times, which bad input must not be able to ask of a large one. */
const LONGEST_SEARCH = 262_144;

/** JSON text or bytes that are meant for a type, and their value. If they have none, throws a `ValidationError`. */
export function readJson(input: unknown, type: Type, options: CheckOptions): [value: unknown, text: string] {
  const call = new Call(options);
  const text = textOf(input, call);
  call.assert(type);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    call.add(invalidJson(text, (error as Error).message));
  }
  call.assert(type);
  return [value, text];
}

export function textOf(input: unknown, report: Report): string {
  return ((typeof input === 'string' || input == null ? input : decodeBytes(input, report)) ?? '').replace(
    /^\ufeff/,
    '',
  );
}

function decodeBytes(input: unknown, report: Report): string | undefined {
  const isView = ArrayBuffer.isView(input);
  if (!isView && builtInTag(input) !== 'ArrayBuffer') misuse('expected JSON as text or bytes');
  const bytes = isView
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input as ArrayBuffer);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const params = { encoding, ...(encoding !== 'UTF-32' && { line: faultyLine(bytes, encoding) }) };
    const fault = params.line ? `is not valid ${encoding} at line ${params.line}` : `is ${encoding}`;
    report.add({ code: 'invalidEncoding', message: `${fault}; save it as UTF-8`, params });
    return undefined;
  }
}

export function faultyLine(bytes: Uint8Array, encoding: string): number {
  const text = new TextDecoder(encoding).decode(bytes);
  return linesOf(text, text.indexOf('\ufffd')).length;
}

function linesOf(text: string, end: number): string[] {
  return text.slice(0, end).split(/\r\n?|\n/);
}

/** JSON starts with an ASCII character, so without a byte-order mark its zero bytes tell the encoding. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'UTF-32';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'UTF-16BE';
  return b === 0 || (a === 0xff && b === 0xfe) ? 'UTF-16LE' : 'UTF-8';
}

/** The engine's message may quote the text, secrets and all. Only its reason and its position are passed on. */
function invalidJson(text: string, engineMessage: string): Problem {
  const problem = (cause: string | undefined, params?: Params): Problem => ({
    code: 'invalidJson',
    message: `is not valid JSON${cause ? `: ${cause[0]!.toLowerCase()}${cause.slice(1)}` : ''}`,
    params,
  });
  if (!text.trim()) return problem('it is empty');
  if (engineMessage.startsWith('Unexpected end')) return problem('it ends too early');
  const [, reason, given] = POSITIONED.exec(engineMessage) ?? [];
  const position = given ? +given : text.length > LONGEST_SEARCH ? undefined : findFault(text);
  if (position === undefined) return problem(undefined);
  const lines = linesOf(text, position);
  const [line, column] = [lines.length, lines.at(-1)!.length + 1];
  const code = text.codePointAt(position) ?? 0;
  const found =
    code > 32 && code < 127 ? `'${text[position]}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return problem(`${reason ?? `unexpected ${found}`} at line ${line}, column ${column}`, { line, column });
}

/** V8 gives no position for an unexpected character. It is the last one of the shortest prefix that has that fault. */
export function findFault(text: string): number | undefined {
  const isFaulty = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      return /^Unexpected token|^".*" is not/.test((error as Error).message);
    }
  };
  if (!isFaulty(text.length)) return undefined;
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (isFaulty(middle)) bad = middle;
    else good = middle;
  }
  return good;
}
