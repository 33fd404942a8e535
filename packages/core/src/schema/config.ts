import { misuse } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { Messages } from '../issues/messages';
import { singleton } from '../shared/singleton';

export interface Limits {
  /** How deep objects and lists may nest. Default 256, at most 1,000. */
  depth?: number;
  /** How many issues are collected before a call gives up. Default 100. */
  issues?: number;
}

export interface Configuration {
  /** Generate code for parse and serialize. Default: on, except in browsers. */
  codegen?: boolean;
  /** Replaces built-in messages. A call's own `messages` come first. */
  messages?: Messages | undefined;
  /** Hears each issue that a lenient load lets through. */
  onIssue?: ((issue: Issue) => void) | undefined;
  /** Leave null and `''` out when writing. */
  omitEmpty?: boolean;
  limits?: Limits;
}

/** Each level costs a few stack frames, and the default stack of an engine has about ten thousand. */
const DEEPEST = 1000;

export const config = /* @__PURE__ */ singleton<Configuration & { limits: Required<Limits> }>('config', {
  // In a browser, even a `new Function` that is caught files a content security policy report.
  codegen:
    typeof document === 'undefined' &&
    typeof (globalThis as Record<string, unknown>).importScripts !== 'function',
  messages: undefined,
  onIssue: undefined,
  omitEmpty: false,
  limits: { depth: 256, issues: 100 },
});

/**
 * A finished walk that had no options and found nothing is as good as new, and is kept here for the next such call.
 * It is taken out while in use, so a call made from a callback, or after an exception, gets another.
 */
export const spares = /* @__PURE__ */ singleton<{ load: unknown; dump: unknown }>('spares', {
  load: undefined,
  dump: undefined,
});

export function limitsWith(limits: Limits | undefined): Required<Limits> {
  if (!limits) return config.limits;
  const { depth = config.limits.depth, issues = config.limits.issues } = limits;
  if (!(depth >= 1 && depth <= DEEPEST && issues >= 1)) {
    misuse(`limits.depth must be from 1 to ${DEEPEST}, and limits.issues at least 1`);
  }
  return { depth, issues };
}

/** Changes the defaults for every later call. Settings that are not named stay as they are. */
export function configure(settings: Configuration): void {
  for (const key of Object.keys(settings))
    if (!Object.hasOwn(config, key)) misuse(`configure has no setting "${key}"`);
  Object.assign(config, settings, { limits: limitsWith(settings.limits) });
  spares.load = spares.dump = undefined;
}
