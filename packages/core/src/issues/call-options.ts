import { isObject } from '../shared/objects';
import { misuse } from './errors';

/** What a call without options uses. Fast paths know it by its identity. */
export const NO_OPTIONS = {};

/** A misspelt option would silently turn a check or a filter off. `known` matches the names of the real ones. */
export function assertOptions(options: unknown, known?: RegExp, owner?: string): void {
  if (options === NO_OPTIONS) return;
  if (!isObject(options)) {
    // `map` passes an index, and the methods of `EnTT` take a format where the functions take options.
    const hint =
      typeof options === 'number'
        ? '; as a callback, write (row) => Model.parse(row)'
        : options === 'json'
          ? `, such as { type: 'json' }`
          : '';
    misuse(`options must be an object${hint}`);
  }
  for (const key in options)
    if (known?.test(key) === false) misuse(`${owner ? `${owner} has` : 'there is'} no option "${key}"`);
}

/** Refuses an argument after the last. A callback of `map` or `forEach` gets an index, or two arguments more. */
export function assertNoMore(name: string, rest: readonly unknown[]): void {
  if (rest.length === 1 && rest[0] !== undefined && typeof rest[0] !== 'number')
    misuse(`${name} would ignore its last argument`);
}
