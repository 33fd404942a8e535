import { defineModel, schemaOf, type FieldInfo, type Type, type TypeSpec } from 'entt-models';
import type { Class } from './shared';

export type Io = 'input' | 'output';

/** Every model that a value of a type may hold, on its way in or out. */
export function modelsIn(spec: TypeSpec, io: Io): Class[] {
  const models = new Set<Class>();
  const types = new Set([schemaOf(defineModel('Holder', { value: { type: spec } })).fields[0]!.type]);
  for (const type of types) {
    type.parts?.forEach((part) => types.add(part));
    // The casts: a model's type has its class, and its description has the union of its subtypes.
    const { model } = type as { model?: Class };
    if (!model) continue;
    models.add(model);
    const { subtypes } = schemaOf(model) as { subtypes?: Type };
    if (subtypes) types.add(subtypes);
    for (const field of schemaOf(model).fields) if (passageOf(field, io) !== false) types.add(field.type);
  }
  return [...models];
}

/** What a field says about crossing the wire in one direction: false, a list of contexts, or anything else for yes. */
export function passageOf({ options, computed }: FieldInfo, io: Io): unknown {
  return io === 'output' ? options.serialize : !computed && options.deserialize;
}
