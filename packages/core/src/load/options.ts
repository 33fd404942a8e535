import { assertOptions, misuse, NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { CheckOptions } from '../plan/call';
import type { UnknownKeys } from '../schema/options';
import { assertUnknownKeys } from '../schema/schema';
import { listenerOf } from '../settings';
import { isObject } from '../shared/objects';
import type { Io } from '../types/type';
import { jsonMode, type LoadMode } from './mode';

export interface LoadOptions extends CheckOptions {
  /** `query` and `form` also read numbers and booleans from text. Default `json`. */
  source?: 'json' | 'query' | 'form' | undefined;
  /** Overrides the policy of every model. */
  unknownKeys?: UnknownKeys | undefined;
  /** `false` gives absent fields no default. */
  defaults?: boolean | undefined;
  /**
   * `output` reads what `serialize` wrote, such as a response, in place of the usual input.
   * `stored` reads what was written with it, and is never for a client's input.
   */
  io?: Io | 'stored' | undefined;
  /** Hears each issue that the load lets through or lets go, in place of the configured function. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

export interface LenientOptions extends LoadOptions {
  /** `false` skips all checks, so that `onIssue` hears nothing. */
  validate?: boolean | undefined;
}

/** The names of the options of every load, and of some more. */
export function loadOptions(more = ''): RegExp {
  return new RegExp(
    `^(services|context|source|unknownKeys|messages|limits|skipAsync|defaults|io|onIssue${more})$`,
  );
}

const OPTIONS = /* @__PURE__ */ loadOptions();

/** The mode that a call's options ask for. `base` is that of a call with none. */
export function loadMode(options: LoadOptions, known = OPTIONS, base = jsonMode()): LoadMode {
  return options === NO_OPTIONS ? base : modeWith(base, options, known);
}

function modeWith(base: LoadMode, options: LoadOptions, known: RegExp): LoadMode {
  if (!isObject(options)) assertOptions(options);
  for (const key in options) {
    // The pattern costs as much as a small parse, so the usual names are passed without it.
    if (
      key !== 'services' &&
      key !== 'context' &&
      key !== 'source' &&
      key !== 'unknownKeys' &&
      !known.test(key)
    )
      assertOptions(options, known);
  }
  const { source, context, unknownKeys, defaults, io } = options;
  let mode = base;
  if (source != null && source !== 'json') {
    if (source !== 'query' && source !== 'form') misuse(`source must be 'json', 'query' or 'form'`);
    if (!base.isWire)
      misuse(`Runtime values are not converted, so they have no source: use parse for a ${source}`);
    mode = mode.with('source', source);
  }
  if (context !== undefined) mode = mode.with('context', context);
  if (unknownKeys) mode = mode.with('unknownKeys', assertUnknownKeys(unknownKeys));
  if (defaults === false) mode = mode.with('defaults', false);
  if (io === 'stored' && mode.isText)
    misuse(`io: 'stored' is never for a client's input, such as a ${source}`);
  return io && base.isWire ? mode.with('io', io) : mode;
}

/** The same for a load that keeps bad values. Nothing but `onIssue` would hear its rules, so without that they do not run. */
export function lenientMode(options: LenientOptions, known: RegExp, base?: LoadMode): LoadMode {
  return loadMode(options, known, base)
    .with('lenient', true)
    .with('rules', options.validate !== false && !!listenerOf(options));
}
