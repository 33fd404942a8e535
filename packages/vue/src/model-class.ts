import { DefinitionError, isModel, type Props, type ValueOf } from 'entt-models';

/** A model's class, abstract or not, whatever its constructor takes. */
export type Class<T extends object = object> = abstract new (...args: never[]) => T;

export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && isModel(value);
}

type ValuesOf<P> = { [K in keyof P]: ValueOf<P[K]> | (P[K] extends { optional: true } ? undefined : never) };

/** A model for the adapter's own use. `defineModel` would add `EnTT` and all that `@Entity()` can do to every bundle. */
export function plainModel<const P extends Props>(name: string, props: P): new () => ValuesOf<P> {
  const model = Object.defineProperties(class {}, { name: { value: name }, props: { value: props } });
  // The compiler does not know that `static props` declares fields.
  return model as new () => ValuesOf<P>;
}

/** Plain JavaScript may pass anything, and a circular import passes undefined. */
export function assertModelClass(value: unknown, caller: string): asserts value is Class {
  if (typeof value === 'function' && isModel(value)) return;
  const found = typeof value === 'function' ? value.name : isInstance(value) ? 'an instance' : typeof value;
  throw new DefinitionError(`${caller} needs a model class, and got ${found}`);
}
