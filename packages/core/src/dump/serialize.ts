import { misuse } from '../issues/errors';
import type { Loose } from '../shared/objects';
import { resolveType } from '../types/spec';
import { Unknown } from '../types/unknown';
import { NO_OPTIONS } from '../validate/check';
import { Dump, Stuck, type SerializeOptions } from './dump';

/** Runs a write. Paths cost time, so only a write that got stuck is done again to find where. */
export function dumping<T>(options: SerializeOptions, write: (dump: Dump) => T): T {
  if (typeof options !== 'object' || options === null)
    misuse('options must be an object; for JSON text, use stringify');
  const run = (keepsTrail: boolean): T => {
    const dump = new Dump(options, keepsTrail);
    const result = write(dump);
    dump.finish();
    return result;
  };
  try {
    return run(false);
  } catch (error) {
    if (error instanceof Stuck) return run(true);
    throw error;
  }
}

/** Wire data for an instance, or for any value with instances in it. It does not validate. */
export function serialize(value: unknown, options: SerializeOptions = NO_OPTIONS): Loose {
  return dumping(options, (dump) => dump.root(options.as ? resolveType(options.as) : Unknown, value, 0));
}

/** `serialize`, as JSON text. */
export function stringify(value: unknown, options?: SerializeOptions): string {
  return JSON.stringify(serialize(value, options));
}
