import type { Key } from '../issues/issue';
import { CANT_BE_NULL, REQUIRED, wrongType } from '../issues/problems';
import type { Report } from '../issues/report';
import type { Class, Loose, Members } from '../shared/objects';

export type JsonSchema = Record<string, unknown>;

/**
 * What a type is given to read. `json`, `query` and `form` are wire data. `values` are runtime values in
 * which a plain object may stand for a model. `stored` is what an instance holds: reading it is checking it.
 */
export type Source = 'json' | 'query' | 'form' | 'values' | 'stored';

/** One load or check in progress. It does for a type what needs a model's schema. */
export interface Reader extends Report {
  readonly source: Source;
  /** The source is a query or a form, where everything is text. */
  readonly isText: boolean;
  /** The source is wire data. */
  readonly isWire: boolean;
  model(model: Class, value: unknown, depth: number, exact?: boolean): unknown;
  union(union: Union, value: unknown, depth: number): unknown;
  /** Runs `visit` unless the object is already being checked further up, so that checking a cycle ends. */
  once(value: object, visit: () => unknown): unknown;
}

/** One write in progress. */
export interface Writer {
  /** Writes a part of a container. A value that does not fit its type is written as it is. */
  part(type: Type, value: unknown, key: Key, depth: number): unknown;
  entries(type: Type, entries: Iterable<[unknown, unknown]>, depth: number): Members;
  value(type: Type, value: unknown, depth: number): unknown;
  model(model: Class, value: object, depth: number): unknown;
  untyped(value: unknown, depth: number): unknown;
}

/** One JSON Schema in progress. Types speak draft 2020-12; other dialects are derived from that. */
export interface Describer {
  readonly io: 'input' | 'output';
  /** The readers are people and client generators, who are better served by the one usual form of a value. */
  readonly isOpenApi: boolean;
  type(type: Type): JsonSchema;
  model(model: Class, exact?: boolean): JsonSchema;
  union(union: Union): JsonSchema;
}

/** How one kind of value is read, checked, written and described. */
export interface Type<T = unknown> {
  readonly '~kind': string;
  /** Never set: it carries `T` for inference. */
  readonly '~value'?: { value: T };
  /** Completes "must be ...". */
  readonly expected: string;
  /** The same for a runtime value, where that differs. */
  readonly held?: string | undefined;
  /** The types that this one is made of. Lazy ones are replaced in place at first use. */
  readonly parts?: Type[];
  /** Whether a runtime value is of this type, without looking inside it. */
  is(value: unknown): boolean;
  /** Gives the runtime value. If there is none, reports why and gives back what it got. */
  read(value: unknown, reader: Reader, depth: number): unknown;
  /** Gives wire data for a value that passed `is`. Absent when the two are the same. */
  write?(value: Loose, writer: Writer, depth: number): unknown;
  describe(describer: Describer): JsonSchema;
}

export interface Union extends Type {
  readonly parts: Type[];
  readonly pick?: ((input: Loose) => unknown) | undefined;
}

export function isType(value: unknown): value is Type {
  return typeof (value as Partial<Type> | undefined)?.['~kind'] === 'string';
}

/** Reports that a value is not of a type, and gives the value back. */
export function mismatch(type: Type, value: unknown, reader: Reader, hint?: string): unknown {
  const expected = (!reader.isWire && type.held) || type.expected;
  reader.add(value === undefined ? REQUIRED : value === null ? CANT_BE_NULL : wrongType(expected, hint));
  return value;
}

/** What a query or a form sends for an input that was left empty. */
export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return typeof File === 'function' && value instanceof File && value.name === '' && value.size === 0;
}
