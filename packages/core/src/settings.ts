import { assertOptions, misuse } from './issues/errors';
import type { Issue, Messages } from './issues/issue';
import { override } from './shared/objects';
import { singleton } from './shared/runtime';

export interface Limits {
  /** How deep objects and lists may nest. Default 256, at most 1,000. */
  depth?: number;
  /** How many issues are collected before a call gives up. Default 100. */
  issues?: number;
  /** How many digits a `BigInt` may be sent with. Default 10,000. */
  digits?: number;
}

export interface Configuration {
  /** Whether to generate code. Default: never in a browser, and elsewhere once a model has been used a few times. */
  codegen?: boolean;
  /** Replaces built-in messages. A call's own `messages` come first. */
  messages?: Messages | undefined;
  /** Hears each issue that a lenient load lets through, or for which a tolerant type lets a value go. */
  onIssue?: ((issue: Issue) => void) | undefined;
  /** Leave null and `''` out when writing. */
  omitEmpty?: boolean;
  limits?: Limits;
}

/** When code is generated: at first use, never, or for what is used often. */
export type Codegen = boolean | 'whenHot';

/** Each level costs a few stack frames, and the default stack of an engine has about ten thousand. */
export const DEEPEST = 1000;

export const config = /* @__PURE__ */ singleton<
  Omit<Configuration, 'codegen'> & { codegen: Codegen; limits: Required<Limits> }
>('config', {
  // In a browser, even a `new Function` that is caught files a content security policy report.
  codegen:
    typeof document === 'undefined' &&
    typeof (globalThis as Record<string, unknown>).importScripts !== 'function' &&
    'whenHot',
  messages: undefined,
  onIssue: undefined,
  omitEmpty: false,
  limits: { depth: 256, issues: 100, digits: 10_000 },
});

/** Who hears the issues of a load that gives a value in spite of them. */
export function listenerOf(options: {
  onIssue?: Configuration['onIssue'];
  limits?: unknown;
}): Configuration['onIssue'] {
  return options.onIssue ?? config.onIssue;
}

export function limitsWith(limits: Limits | undefined): Required<Limits> {
  if (!limits) return config.limits;
  assertOptions(limits, /^(depth|issues|digits)$/);
  const { depth, issues, digits } = override(config.limits, limits);
  if (!(depth >= 1 && depth <= DEEPEST && issues >= 1 && digits >= 1)) {
    misuse(`limits.depth must be from 1 to ${DEEPEST}, and limits.issues at least 1, as must limits.digits`);
  }
  return { depth, issues, digits };
}

/** What is kept from one call for the next. The rows that fill it know the types. */
interface Caches {
  /** Every mode by its settings. A mode holds the plans that were made for it. */
  readonly modes: Map<string, unknown>;
  /** The contexts that some model has. Nothing is kept for any other name, which may be a client's. */
  readonly contexts: Set<string | undefined>;
  /** How often the plans have been dropped. A generated writer serves only until the next time. */
  generation: number;
  /** The modes of a `parse`, an `is`, a `create` and a check that have no options. */
  jsonMode?: unknown;
  judgeMode?: unknown;
  valuesMode?: unknown;
  heldMode?: unknown;
  /** A finished call and write that are as good as new. Each is taken out while in use, so a callback gets another. */
  idleCall?: unknown;
  idleDump?: unknown;
}

export const caches = /* @__PURE__ */ singleton<Caches>('caches', {
  modes: new Map(),
  contexts: new Set([undefined]),
  generation: 0,
});

/** Drops what depends on the settings. */
export function forgetSettings(): void {
  caches.jsonMode = caches.judgeMode = caches.valuesMode = caches.heldMode = undefined;
  caches.idleCall = caches.idleDump = undefined;
}

/** Drops what depends on the declarations too. */
export function forgetPlans(): void {
  caches.modes.clear();
  caches.generation++;
  forgetSettings();
}
