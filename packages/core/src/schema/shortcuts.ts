import { hide, type Class } from '../shared/objects';

/** The generated code for a call with no options. */
export interface Shortcut<Run> {
  /** A subclass inherits the property, and must not use it. */
  readonly model: Class;
  readonly run: Run;
}

/** Shortcuts are named properties of the class, which engines find faster than a symbol or a WeakMap's entry. */
export interface Shortcuts<Run = unknown> {
  '~read'?: Shortcut<Run> | undefined;
  '~write'?: Shortcut<Run> | undefined;
}

export function addShortcut(model: Class, key: keyof Shortcuts, run: unknown): void {
  hide(model, key, { model, run } satisfies Shortcut<unknown>);
}

export function dropShortcuts(owner: object): void {
  for (const key of ['~read', '~write']) if (Object.hasOwn(owner, key)) hide(owner, key, undefined);
}
