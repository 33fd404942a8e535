import { chainOf, type Class, remember } from '../shared/objects';
import { isBasePrototype } from '../types/model';
import { lineageOf } from './inheritance';
import type { EntityOptions } from './options';
import { declarationOf, peekDeclaration } from './registry';

// A class whose constructor calls `super.entt()` manages all its initialised fields, decorated or not.

const mentions = /* @__PURE__ */ new WeakMap<Class, boolean>();
const probing = /* @__PURE__ */ new WeakSet<Class>();

/**
 * Whether a class could be managed. Only an instance shows whether it is, so the source is read just to spare every
 * other class a constructor call that it did not ask for.
 */
export function callsEntt(model: Class): boolean {
  return (
    'entt' in model.prototype &&
    chainOf(model).some((link) =>
      remember(
        mentions,
        link,
        () =>
          !isBasePrototype(link.prototype ?? {}) &&
          /[."']entt\b(?!-)/.test(Function.prototype.toString.call(link)),
      ),
    )
  );
}

export function isBeingProbed(model: Class): boolean {
  return probing.has(model);
}

/** Whether a class is managed. Only an instance shows that, and which fields there are, so one is made if need be. */
export function discoverManagedFields(model: Class, { construct }: EntityOptions): boolean {
  if (probing.has(model)) return true;
  if (!construct && callsEntt(model) && !managedFieldsOf(model)) {
    probing.add(model);
    try {
      Reflect.construct(model, []);
    } finally {
      probing.delete(model);
    }
  }
  return lineageOf(model).some(({ managed }) => managed);
}

export function noteManagedFields(model: Class, names: readonly string[]): void {
  const known = managedFieldsOf(model);
  if (known && names.every((name) => known.has(name))) return;
  declarationOf(model).managed = new Set([...(known ?? []), ...names]);
}

function managedFieldsOf(model: Class): Set<string> | undefined {
  return peekDeclaration(model)?.managed;
}
