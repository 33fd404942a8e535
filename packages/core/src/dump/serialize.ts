import { childAt, childrenOf } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { assertNoMore, assertOptions, misuse, NO_OPTIONS } from '../issues/errors';
import { formatPath, type Key, OUT_OF_STACK } from '../issues/issue';
import { AS_GIVEN, lenientCall, readLeniently } from '../load/lenient';
import { parse } from '../load/parse';
import { activeGenerator } from '../plan/generator';
import type { Mode } from '../plan/mode';
import { assertContextKnown } from '../schema/view';
import { caches } from '../settings';
import { classOf, entriesOf, isObject, isPlain, type Loose, type Members, put } from '../shared/objects';
import { isOutOfStack } from '../shared/runtime';
import { isModelInstance, modelType } from '../types/model';
import { type Infer, resolveType, toType, type TypeSpec } from '../types/spec';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { Dump, Stuck, tracedDump } from './dump';
import {
  type OptionsFor,
  rereading,
  type SerializeOptions,
  type WalkOptions,
  type Written,
  type WrittenWith,
} from './instance';

const OPTIONS = /^(context|omitEmpty|exclude|as|io|hidden|replace|limits)$/;

type Job<T> = (dump: Dump, value: unknown) => T;

/** Runs a write. Paths cost time, so only a write that got stuck is done again to find where. */
export function dumping<T>(options: SerializeOptions, job: Job<T>, value?: unknown): T {
  const isPlainCall = options === NO_OPTIONS;
  if (!isPlainCall) {
    assertUsable(options);
    if (Array.isArray(options.context)) return dumpingEach(options, job, value);
  }
  let dump = (isPlainCall && (caches.idleDump as Dump | undefined)) || new Dump(options as WalkOptions);
  if (isPlainCall) caches.idleDump = undefined;
  let result: T;
  try {
    result = job(dump, value);
  } catch (error) {
    if (!(error instanceof Stuck) && !isOutOfStack(error, dump.progress.deepest)) throw error;
    dump = tracedDump(dump.options);
    try {
      return job(dump, value);
    } catch (error) {
      if (isOutOfStack(error, dump.progress.deepest)) dump.fail(OUT_OF_STACK);
      throw error;
    }
  }
  if (isPlainCall) caches.idleDump = dump;
  else assertAnswered(dump);
  return result;
}

/** Writes once for each context of a list, or in none if that is empty. */
function dumpingEach<T>(options: SerializeOptions, job: Job<T>, value: unknown): T {
  const [first, ...others] = options.context!;
  return [first, ...others].map((context) => dumping({ ...options, context }, job, value)).reduce(united);
}

/** What either of two writes of one value has. It changes neither, since they may hold objects of the user's. */
function united(first: Loose, second: Loose): Loose {
  if (first === second) return first;
  if (Array.isArray(first)) return first.map((item, index) => united(item, childAt(second, index)));
  if (!isPlain(first) || !isPlain(second)) return first;
  const result = { ...first, ...second };
  for (const [key, item] of Object.entries(first)) put(result, key, united(item, result[key]));
  return result;
}

function assertUsable(options: SerializeOptions): void {
  if (options === ('json' as unknown)) misuse('for JSON text, use stringify');
  assertOptions(options, OPTIONS);
  if (options.hidden && options.io !== 'input')
    misuse(`hidden needs io: 'input': output never has hidden fields`);
  if (options.io === 'stored' && (options.omitEmpty || options.exclude))
    misuse(`io: 'stored' leaves nothing out`);
}

/** Reports the options that nothing in the value answered to. */
function assertAnswered({ options, progress }: Dump): void {
  assertContextKnown(progress);
  const stray = progress.fieldNames && options.exclude?.find((name) => !progress.fieldNames!.has(name));
  if (stray) misuse(`exclude names "${stray}", which is not a field`);
}

function writeRoot(dump: Dump, value: unknown): unknown {
  const direct = dump.options === NO_OPTIONS && dump.mayGenerate && activeGenerator?.shortcutOf(value);
  if (direct) return direct.write(value as Members, dump, 0);
  const { as } = dump.options;
  const type = as ? resolveType(as) : Unknown;
  const written = dump.root(type, value, 0);
  if (dump.isExact) assertComesBack(type, value, written, dump.options);
  return written;
}

/** The stored form is read back at once, so that a loss shows while the value is still there. */
function assertComesBack(declared: Type, value: unknown, written: unknown, options: SerializeOptions): void {
  if (declared === Unknown && !isModelInstance(value)) {
    for (const [key, item] of entriesOf(value) ?? [])
      assertComesBack(declared, item, childAt(written, key), options);
    return;
  }
  const type = declared === Unknown ? modelType(classOf(value as object)) : declared;
  const read = (mode: Mode): unknown =>
    readLeniently(type, written, mode, lenientCall({ ...AS_GIVEN, limits: options.limits }));
  if (!type.is(value)) return;
  const back = read(rereading('stored'));
  // Keys that the option of a call has kept come back with that option.
  if (areEqual(value, back) || areEqual(value, read(rereading('stored').with('unknownKeys', 'keep')))) return;
  misuse(
    `${formatPath(pathOfDifference(value, back)) || 'The value'} would not come back equal from the stored form: ` +
      'give it a value of its exact type, tell classes apart by subtypes or a tag, and convert with set and not in a setter',
  );
}

function pathOfDifference(value: unknown, other: unknown): Key[] {
  const isAlike = isObject(value) && isObject(other) && value.constructor === other.constructor;
  const [key, child] =
    (isAlike && childrenOf(value).find(([each, item]) => !areEqual(item, childAt(other, each)))) || [];
  return key === undefined ? [] : [key, ...pathOfDifference(child, childAt(other, key))];
}

/** Wire data for an instance, or for any value with instances in it. It does not validate. */
// With the type parameters of `stringify`, a variable that holds either function can be called.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function serialize<T, Name extends string = string, const Given = unknown>(value: T): Written<T>;
export function serialize<T, Name extends string = string, const Given = unknown>(
  value: T,
  options?: OptionsFor<T, Name, Given>,
): WrittenWith<T, Given>;
export function serialize(value: unknown, options: SerializeOptions = NO_OPTIONS): Loose {
  return dumping(options, writeRoot, value);
}

/** `serialize`, as JSON text. */
export function stringify<T, Name extends string = string, const Given = unknown>(
  value: T,
  options?: OptionsFor<T, Name, Given>,
): string;
export function stringify(value: unknown, options?: SerializeOptions): string {
  const wire: unknown = serialize(value, options);
  return (activeGenerator?.shortcutOf(value)?.json ?? JSON.stringify)(wire);
}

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
