import { hide, type Class, type Members } from '../shared/objects';
import { sharedSymbol } from '../shared/singleton';

/**
 * The generated code for a call with no options, kept on the class. A property is found faster than an entry
 * of a WeakMap, and at a call site that names one class, the compiler looks it up once and for all.
 */
export interface Shortcut<Run> {
  /** A subclass inherits the property, and must not use it. */
  readonly model: Class;
  readonly run: Run;
}

export const READ_SHORTCUT = /* @__PURE__ */ sharedSymbol('read');
export const WRITE_SHORTCUT = /* @__PURE__ */ sharedSymbol('write');

export function addShortcut(model: Class, key: symbol, run: unknown): void {
  hide(model, key, { model, run } satisfies Shortcut<unknown>);
}

export function dropShortcuts(owner: object): void {
  for (const key of [READ_SHORTCUT, WRITE_SHORTCUT]) {
    if (Object.hasOwn(owner, key)) (owner as Members)[key] = undefined;
  }
}
