import { schemaOf, type FieldInfo } from 'entt-models';
import { isInstance } from '../model-class';
import { fieldIn } from './kinds';

export type Key = string | number;
export type Path = readonly Key[];

export function isObject(value: unknown): value is Record<Key, unknown> {
  return typeof value === 'object' && value !== null;
}

export function fieldOf(holder: unknown, key: Key): FieldInfo | undefined {
  return isInstance(holder) ? fieldIn(holder, key) : undefined;
}

/** A field of a model or an item of a collection. Paths also come from servers, so nothing inherited is read. */
export function childOf(holder: unknown, key: Key): unknown {
  if (Array.isArray(holder) && typeof key === 'number') return holder[key];
  if (holder instanceof Map) return holder.get(String(key));
  if (holder instanceof Set) return [...holder][Number(key)];
  if (!isObject(holder)) return undefined;
  if (isInstance(holder)) return fieldValue(holder, fieldIn(holder, key));
  // Reading comes first, so that Vue tracks a key that is not there yet.
  const value = holder[key];
  return Object.hasOwn(holder, key) ? value : undefined;
}

function fieldValue(instance: Record<Key, unknown>, field: FieldInfo | undefined): unknown {
  try {
    return field && instance[field.name];
  } catch (error) {
    // As in the core, a getter that cannot cope with having no value yet stands for an absent field.
    if (field?.hasOwnAccessors) return undefined;
    throw error;
  }
}

export function setChild(holder: Record<Key, unknown>, key: Key, value: unknown): void {
  if (holder instanceof Map) {
    if (value === undefined) holder.delete(String(key));
    else holder.set(String(key), value);
  } else if (value === undefined && !Array.isArray(holder) && !isInstance(holder)) {
    Reflect.deleteProperty(holder, key);
  } else {
    // A plain assignment, because it throws for a computed field where `Reflect.set` would stay silent.
    holder[key] = value;
  }
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(childOf, root);
}

/** What a model or a collection holds. Getters are left alone: they may not cope with a half-filled draft. */
export function childrenOf(holder: unknown): [Key, unknown][] {
  if (isInstance(holder)) {
    const stored = schemaOf(holder).fields.filter(({ computed }) => !computed);
    return stored.map(({ name }) => [name, childOf(holder, name)]);
  }
  if (holder instanceof Set) return [...[...holder].entries()];
  if (Array.isArray(holder) || holder instanceof Map) return [...holder.entries()];
  return isObject(holder) && Object.getPrototypeOf(holder) === Object.prototype ? Object.entries(holder) : [];
}

/** Makes whoever is running depend on all that a value holds. */
export function readAll(value: unknown, seen = new Set<unknown>()): void {
  if (!isObject(value) || seen.has(value)) return;
  seen.add(value);
  for (const [, child] of childrenOf(value)) readAll(child, seen);
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => String(key) === String(path[index]));
}

export function isSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && startsWith(a, b);
}

/** One text for a path, whether its indexes are numbers or digits. */
export function keyOf(path: Path): string {
  return path.join('\0');
}

export function keysOf(key: string): string[] {
  return key.split('\0');
}
