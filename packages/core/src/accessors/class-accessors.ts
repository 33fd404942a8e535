import type { Field } from '../schema/field';

// An accessor of the library's sits on the instance, in front of the getter and setter of the class.

export function throughGetter(instance: object, { name }: Field): unknown {
  return Reflect.get(Object.getPrototypeOf(instance) as object, name, instance);
}

/** Gives what the getter shows afterwards, which is what counts as stored. */
export function throughSetter(instance: object, field: Field, value: unknown): unknown {
  Reflect.set(Object.getPrototypeOf(instance) as object, field.name, value, instance);
  return throughGetter(instance, field);
}
