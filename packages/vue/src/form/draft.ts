import { clone, create, ValidationError, type Type } from 'entt-models';
import { isInstance, type Class } from '../model-class';
import { isConstructed, modelsOf, withoutNull } from './kinds';
import { childrenOf, fieldOf, isObject, setChild } from './paths';

const UNCHECKED = { validate: false };

/** An empty model or collection. Undefined if the type is neither, leaves a choice of class, or needs values. */
export function emptyOf(type: Type | Class): object | undefined {
  if (typeof type === 'function') return emptyModel(type, isConstructed(type));
  const inner = withoutNull(type);
  const kind = inner['~kind'];
  if (kind === 'list' || kind === 'tuple') return [];
  if (kind === 'set') return new Set();
  if (kind === 'map') return new Map();
  if (kind === 'record') return {};
  if (kind !== 'model') return undefined;
  return emptyModel(
    inner,
    modelsOf(inner).some(({ model }) => isConstructed(model)),
  );
}

/** `construct` must never be called with a value missing, so such a class is made with its checks on. */
function emptyModel(type: Type | Class, isChecked: boolean): object | undefined {
  try {
    return create(type, {}, isChecked ? { skipAsync: true } : UNCHECKED) as object;
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

/** An instance that shares nothing with `initial`, and has every model and collection that it must have. */
export function createDraft(model: Class, initial: object): object {
  // `create` adopts the nested instances that it is given, so its result needs copying too.
  const draft = clone(initial instanceof model ? initial : create(model, initial, UNCHECKED));
  complete(draft);
  return draft;
}

/** Adds what is required. `making` lists the types being made, so that a model that requires itself comes to an end. */
export function complete(holder: unknown, making: readonly Type[] = [], seen = new Set<unknown>()): void {
  if (!isObject(holder) || seen.has(holder)) return;
  seen.add(holder);
  if (isInstance(holder) && isConstructed(holder)) return;
  for (const [key, child] of childrenOf(holder)) {
    const field = fieldOf(holder, key);
    if (child !== undefined || !field || field.optional || field.options.readOnly) {
      complete(child, making, seen);
    } else if (!making.includes(field.type)) {
      const empty = field.nullable ? null : emptyOf(field.type);
      complete(empty, [...making, field.type], seen);
      if (empty !== undefined) setChild(holder, key, empty);
    }
  }
}
