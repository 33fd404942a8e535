import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { OUT_OF_STACK } from '../issues/problems';
import { caches } from '../settings/caches';
import type { Loose, Members } from '../shared/objects';
import { isOutOfStack } from '../shared/stack';
import { resolveType } from '../types/spec';
import { Unknown } from '../types/unknown';
import { Dump, newProgress, Stuck } from './dump';
import type { WriteShortcut } from './generated';
import type { OptionsFor, SerializeOptions, Written } from './writing';

const OPTIONS = /^(context|omitEmpty|exclude|as|io|hidden|replace|limits)$/;

type Job<T> = (dump: Dump, value: unknown) => T;

/** Runs a write. Paths cost time, so only a write that got stuck is done again to find where. */
export function dumping<T>(options: SerializeOptions, job: Job<T>, value?: unknown): T {
  const isPlainCall = options === NO_OPTIONS;
  if (!isPlainCall) assertUsable(options);
  const dump =
    (isPlainCall && (caches.idleDump as Dump | undefined)) || new Dump(options, newProgress(false));
  if (isPlainCall) caches.idleDump = undefined;
  let result: T;
  try {
    result = job(dump, value);
  } catch (error) {
    if (!(error instanceof Stuck) && !isOutOfStack(error, dump.progress.deepest)) throw error;
    return retrace(new Dump(options, newProgress(true)), job, value);
  }
  if (isPlainCall) caches.idleDump = dump;
  else dump.finish();
  return result;
}

function retrace<T>(dump: Dump, job: Job<T>, value: unknown): T {
  try {
    return job(dump, value);
  } catch (error) {
    if (isOutOfStack(error, dump.progress.deepest)) dump.fail(OUT_OF_STACK);
    throw error;
  }
}

function assertUsable(options: SerializeOptions): void {
  if (options === ('json' as unknown)) misuse('for JSON text, use stringify');
  assertOptions(options, OPTIONS);
  if (options.hidden && options.io !== 'input')
    misuse(`hidden needs io: 'input': output never has hidden fields`);
}

function writeRoot(dump: Dump, value: unknown): unknown {
  const model = (value as object | undefined)?.constructor;
  const shortcut = (model as WriteShortcut | undefined)?.['~write'];
  if (shortcut !== undefined && shortcut.model === model && dump.options === NO_OPTIONS && dump.mayGenerate) {
    return shortcut.write(value as Members, dump, 0);
  }
  const { as } = dump.options;
  return dump.root(as ? resolveType(as) : Unknown, value, 0);
}

/** Wire data for an instance, or for any value with instances in it. It does not validate. */
// With the type parameters of `stringify`, a variable that holds either function can be called.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function serialize<T, Name extends string = string>(value: T): Written<T>;
export function serialize<T, Name extends string = string>(value: T, options?: OptionsFor<T, Name>): Loose;
export function serialize(value: unknown, options: SerializeOptions = NO_OPTIONS): Loose {
  return dumping(options, writeRoot, value);
}

/** `serialize`, as JSON text. */
export function stringify<T, Name extends string = string>(value: T, options?: OptionsFor<T, Name>): string;
export function stringify(value: unknown, options?: SerializeOptions): string {
  return JSON.stringify(serialize(value, options));
}
