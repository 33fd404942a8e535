import { defineModel, schemaOf, type FieldInfo, type Type, type TypeSpec } from 'entt-models';
import type { Class } from './shared';

export type Io = 'input' | 'output';

const resolved = new WeakMap<object, Type>();

/** The type that a spec, such as `[Line]`, stands for. */
export function typeOf(spec: TypeSpec): Type {
  // The cast: a spec is a function, a list or an object.
  const key = spec as object;
  if (!resolved.has(key))
    resolved.set(key, schemaOf(defineModel('Holder', { value: { type: spec } })).fields[0]!.type);
  return resolved.get(key)!;
}

/** The class of a model's type. Any other type has none. */
export function modelOf(type: Type): Class | undefined {
  return type.model as Class | undefined;
}

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? type.parts![0]! : type;
}

/** Every model that a value of a type may hold, on its way in or out. */
export function modelsIn(spec: TypeSpec, io: Io): Class[] {
  const models = new Set<Class>();
  const types = new Set([typeOf(spec)]);
  for (const type of types) {
    type.parts?.forEach((part) => types.add(part));
    const model = modelOf(type);
    if (!model) continue;
    models.add(model);
    const { subtypes } = schemaOf(model);
    if (subtypes) types.add(subtypes);
    for (const field of schemaOf(model).fields) if (passageOf(field, io) !== false) types.add(field.type);
  }
  return [...models];
}

/** What a field says about crossing the wire in one direction: false, a list of contexts, or anything else for yes. */
export function passageOf({ options, computed }: FieldInfo, io: Io): unknown {
  return io === 'output' ? options.serialize : !computed && options.deserialize;
}
