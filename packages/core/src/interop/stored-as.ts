import { serialize } from '../dump/serialize';
import { assertNoMore } from '../issues/call-options';
import { parse } from '../load/parse';
import type { Loose } from '../shared/objects';
import { type Infer, toType, type TypeSpec } from '../types/spec';

/** Converts between a value and its stored form. Both functions let null and undefined through. */
export interface StoredAs<T> {
  to(value: T | null | undefined): Loose;
  from(stored: Loose): T;
}

/** The stored form of a type as two functions, which TypeORM takes as a column's transformer. Async rules do not run. */
export function storedAs<const S extends TypeSpec>(spec: S): StoredAs<Infer<S>>;
export function storedAs(spec: TypeSpec, ...rest: unknown[]): StoredAs<unknown> {
  assertNoMore('storedAs', rest);
  const type = toType(spec);
  return {
    to: (value) => serialize(value, { io: 'stored', as: type }),
    from: (stored) => (stored == null ? stored : parse(type, stored, { io: 'stored', skipAsync: true })),
  };
}
