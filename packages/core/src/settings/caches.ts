import { singleton } from '../shared/singleton';

/** What is kept from one call for the next. The rows that fill it know the types. */
interface Caches {
  /** Every mode by its settings. A mode holds the plans that were made for it. */
  readonly modes: Map<string, unknown>;
  /** The contexts that some model has. Nothing is kept for any other name, which may be a client's. */
  readonly contexts: Set<string | undefined>;
  /** The modes of a `parse`, a `create` and a check that have no options. */
  jsonMode?: unknown;
  valuesMode?: unknown;
  heldMode?: unknown;
  /** A finished call and write that are as good as new. Each is taken out while in use, so a callback gets another. */
  idleCall?: unknown;
  idleDump?: unknown;
}

export const caches = /* @__PURE__ */ singleton<Caches>('caches', {
  modes: new Map(),
  contexts: new Set([undefined]),
});

/** Drops what depends on the settings. */
export function forgetSettings(): void {
  caches.jsonMode = caches.valuesMode = caches.heldMode = caches.idleCall = caches.idleDump = undefined;
}

/** Drops what depends on the declarations too. */
export function forgetPlans(): void {
  caches.modes.clear();
  forgetSettings();
}
