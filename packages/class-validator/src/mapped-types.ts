import { create, intersect, isModel, partial, pick, schemaOf } from 'entt-models';
import type { Class, Loose } from './shared';

// These have the signatures of Nest's mapped types, so that code which uses the classes compiles as before: an
// instance type has no members of `EnTT`, and no null. A name that is no field, such as a method's, is passed over.

type Intersection<Models> = Models extends readonly [Class<infer T>, ...infer Rest]
  ? T & Intersection<Rest>
  : unknown;

function namesOf(model: Class): string[] {
  return schemaOf(model).fields.flatMap(({ name, computed }) => (computed ? [] : name));
}

/** `partial`, as `PartialType` has it: each field may also be null, and defaults are kept. */
export function partialOf<T extends object>(
  model: Class<T>,
  { skipNullProperties = true }: { skipNullProperties?: boolean } = {},
): Class<Partial<T>> {
  const Relaxed: Class = partial(model, { nullable: skipNullProperties });
  const names = namesOf(model);
  class WithDefaults extends Relaxed {
    constructor() {
      super();
      const defaults: Loose = create(model, {} as Loose, { validate: false });
      for (const name of names) if (defaults[name] !== undefined) Reflect.set(this, name, defaults[name]);
    }
  }
  return Object.defineProperty(WithDefaults, 'name', { value: Relaxed.name });
}

/** `pick`, with the type of `PickType`. */
export function pickOf<T extends object, K extends keyof T>(
  model: Class<T>,
  keys: readonly K[],
): Class<Pick<T, K>> {
  const kept = namesOf(model).filter((name) => keys.includes(name as K));
  return pick<Loose, Loose>(model, kept);
}

/** `omit`, with the type of `OmitType`. */
export function omitOf<T extends object, K extends keyof T>(
  model: Class<T>,
  keys: readonly K[],
): Class<Omit<T, K>> {
  const kept = namesOf(model).filter((name) => !keys.includes(name as K));
  return pick<Loose, Loose>(model, kept) as Loose;
}

/** `intersect`, with the type of `IntersectionType`. */
export function intersectionOf<const Models extends readonly [Class, ...Class[]]>(
  ...models: Models
): Class<Intersection<Models>> {
  const [first, second, ...others] = models;
  return (second ? intersect(first, second, ...others) : omitOf(first, [])) as Loose;
}

/**
 * Gives a derived model what class-transformer knows of its sources, for code that still calls `plainToInstance` on it.
 * `inherit` is `inheritTransformationMetadata` of `@nestjs/mapped-types`.
 */
export function withTransforms<Derived extends Class>(
  inherit: (source: Class, target: Class, isInherited: (name: string) => boolean) => void,
  derived: Derived,
  ...sources: Class[]
): Derived {
  const reflect: Loose = Reflect;
  const names = namesOf(derived);
  for (const source of sources.filter((each) => isModel(each))) {
    inherit(source, derived, (name) => names.includes(name));
    for (const name of names) {
      // Implicit conversion goes by the type that the compiler recorded.
      const type: unknown = reflect.getMetadata?.('design:type', source.prototype, name);
      if (type) reflect.defineMetadata('design:type', type, derived.prototype, name);
    }
  }
  return derived;
}
