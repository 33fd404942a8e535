import { put, type Members } from '../shared/objects';
import { sharedSymbol } from '../shared/singleton';
import { peekState, stateOf } from './state';

/** Marks an extra whose value lives in the property of its name. */
const EXPOSED = /* @__PURE__ */ sharedSymbol('exposed');

/** Keeps an unknown key. It becomes a property too, unless that would hide a member such as `toString`. */
export function keepExtra(instance: object, key: string, value: unknown): void {
  const state = stateOf(instance);
  state.node?.keeping(key);
  const extras = (state.extras ??= new Map());
  // Vue would take an instance with one of its own flags for a proxy.
  const isExposed = extras.get(key) === EXPOSED || !(key in instance || key.startsWith('__v_'));
  if (isExposed) put(instance, key, value);
  extras.set(key, isExposed ? EXPOSED : value);
}

export function extrasOf(instance: object): [string, unknown][] {
  const extras = peekState(instance)?.extras ?? [];
  return Array.from(extras, ([key, value]) => [key, value === EXPOSED ? (instance as Members)[key] : value]);
}
