import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { isPlain } from '../shared/objects';
import type { PropertyOptions, WireOptions } from './options';

type Options = PropertyOptions & WireOptions & { fromMap?: unknown; toMap?: unknown };

/** A value of another kind would be taken for none: `serialize: 'admin'` would hide nothing. */
const KINDS: Partial<Record<string, string>> = {
  alias: 'string',
  serialize: 'boolean, list or function',
  deserialize: 'boolean, list or function',
  get: 'boolean or function',
  set: 'boolean or function',
  equals: 'function',
  fromMap: 'function',
  toMap: 'function',
};

/** Refuses the options of a field that would have no effect as they are written. */
export function assertWellFormed(record: Options): void {
  for (const key in record) {
    const kinds = KINDS[key];
    const value = record[key as keyof Options];
    if (
      typeof kinds === 'string' &&
      value != null &&
      !kinds.includes(Array.isArray(value) ? 'list' : typeof value)
    )
      misuse(`${key.replace('Map', "'s map")} must be a ${kinds}`);
  }
  if (typeof record.reject === 'string' && record.reject !== 'throw')
    misuse(`reject must be true or 'throw'`);
  for (const handler of record.handlers ?? []) {
    // A handler that is an instance of a class may have state of its own.
    if (isPlain(handler)) assertOptions(handler, /^(code|message|test)$/, 'a handler');
    if (typeof handler?.test !== 'function' || handler.code == null)
      misuse('a handler needs a code and a test');
  }
}
