import { type Class, hide, isObject } from '../shared/objects';
import { sharedSymbol } from '../shared/runtime';
import { formatPath, type Issue, type Params } from './issue';

const KIND = /* @__PURE__ */ sharedSymbol('error');

/** Makes `instanceof` hold for errors from another copy of the library. A subclass keeps the usual test. */
function isBranded(value: unknown, asked: Class, base: Class, kind: string): boolean {
  if (!isObject(value)) return false;
  return asked === base ? value[KIND] === kind : Object.prototype.isPrototypeOf.call(asked.prototype, value);
}

function brand(error: Error, kind: string): void {
  hide(error, 'name', kind);
  hide(error, KIND, kind);
}

/** Bad data. `issues` lists everything wrong with it. */
export class ValidationError extends Error {
  declare readonly issues: Issue[];

  constructor(issues: Issue[], subject = 'value') {
    const lines = issues.map(
      ({ wirePath, message }) => `\n  ${wirePath.length ? `${formatPath(wirePath)}: ` : ''}${message}`,
    );
    super(`Invalid ${subject} (${issues.length} issue${issues.length === 1 ? '' : 's'})${lines.join('')}`);
    brand(this, 'ValidationError');
    this.issues = issues;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isBranded(value, this, ValidationError, 'ValidationError');
  }
}

/** Misuse of the library: a mistake in a declaration or a call, never in the data. */
export class DefinitionError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    brand(this, 'DefinitionError');
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isBranded(value, this, DefinitionError, 'DefinitionError');
  }
}

/** An entry of `instance.errors`. A rule may also return one, to choose its code. */
export class EnttValidationError extends Error {
  /** The issue's code. */
  declare readonly type: Issue['code'];
  /** The issue's params. */
  declare readonly context: Params;

  constructor(details: { type?: Issue['code']; message?: string; context?: Params } = {}) {
    super(details.message);
    brand(this, 'EnttValidationError');
    this.type = details.type ?? 'invalid';
    this.context = details.context ?? {};
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isBranded(value, this, EnttValidationError, 'EnttValidationError');
  }
}

export function misuse(message: string): never {
  throw new DefinitionError(message);
}

/** Runs a step of a declaration, and says whose it is if it fails. */
export function defining<T>(subject: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw new DefinitionError(`${subject}: ${(cause as Error).message}`, { cause });
  }
}

/** What to throw for an error from a rule. A `ValidationError` would pass for the verdict on the caller's input. */
export function errorFromRule(error: unknown): unknown {
  return error instanceof ValidationError
    ? new DefinitionError('A rule threw a ValidationError; it should return its verdict', { cause: error })
    : error;
}

/** What a call without options uses. Fast paths know it by its identity. */
export const NO_OPTIONS = {};

/** A misspelt option would silently turn a check or a filter off. `known` matches the names of the real ones. */
export function assertOptions(options: unknown, known?: RegExp, owner?: string): void {
  if (options === NO_OPTIONS) return;
  if (!isObject(options)) {
    // `map` passes an index, and the methods of `EnTT` take a format where the functions take options.
    if (typeof options === 'number')
      misuse('options must be an object; as a callback, write (row) => Model.parse(row)');
    if (options === 'json') misuse(`options must be an object, such as { type: 'json' }`);
    misuse('options must be an object');
  }
  for (const key in options)
    if (known?.test(key) === false)
      misuse(owner ? `${owner} has no option "${key}"` : `there is no option "${key}"`);
}

/** Refuses an argument after the last. A callback of `map` or `forEach` gets an index, or two arguments more. */
export function assertNoMore(name: string, rest: readonly unknown[]): void {
  if (rest.length === 1 && rest[0] !== undefined && typeof rest[0] !== 'number')
    misuse(`${name} would ignore its last argument`);
}
