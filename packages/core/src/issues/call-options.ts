import { isObject } from '../shared/objects';
import { misuse } from './errors';

/** What a call without options uses. Fast paths know it by its identity. */
export const NO_OPTIONS = {};

/** A misspelt option would silently turn a check or a filter off. `known` matches the names of the real ones. */
export function assertOptions(options: unknown, known?: RegExp): void {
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
  for (const key in options) if (known?.test(key) === false) misuse(`there is no option "${key}"`);
}
