// Route metadata lives on classes and methods, which every app in a process shares. Each app starts from what
// the source declared, so a second one, or a second controller that inherits the method, finds nothing changed.

const originals = new WeakMap<object, unknown>();

/** Metadata as its decorators left it. */
export function declared<T extends object>(key: string, target: object, method?: string): T | undefined {
  // reflect-metadata takes undefined for "no member", though its types do not say so.
  const value = Reflect.getMetadata(key, target, method!) as T | undefined;
  return value && originals.has(value) ? (originals.get(value) as T | undefined) : value;
}

/** Replaces metadata, and remembers what was declared. `value` must be a new object. */
export function replace(key: string, value: object, target: object, method?: string): void {
  originals.set(value, declared(key, target, method));
  Reflect.defineMetadata(key, value, target, method!);
}
