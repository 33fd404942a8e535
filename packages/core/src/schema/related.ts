import { misuse } from '../issues/errors';
import { remember, toList } from '../shared/objects';
import { isModelType } from '../types/model';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { type Schema, schemaFor } from './schema';

// A context applies all the way down, so a model has one if any model that it may hold declares it.

const held = /* @__PURE__ */ new WeakMap<Schema, Set<Schema>>();

export function unknownContext(schema: Schema, context: string): never {
  const known = [...contextsFrom([schema])].join(', ') || 'none';
  return misuse(`${schema.name} has no context "${context}" (it has: ${known})`);
}

export function modelsIn(type: Type): Schema[] {
  return partsOf(type)
    .filter(isModelType)
    .map(({ model }) => schemaFor(model));
}

/** These models, and all that they may hold. */
export function modelsFrom(roots: readonly Schema[]): Set<Schema> {
  const found = new Set(roots);
  for (const schema of found)
    for (const inner of remember(held, schema, () => heldBy(schema))) found.add(inner);
  return found;
}

/** The contexts of these models and of all that they may hold. */
export function contextsFrom(roots: readonly Schema[]): Set<string> {
  return new Set([...modelsFrom(roots)].flatMap(({ contexts }) => [...contexts.keys()]));
}

function heldBy({ fields, subtypes, rest }: Schema): Set<Schema> {
  return new Set(
    [...[...fields, ...toList(rest)].map(({ type }) => type), ...toList(subtypes)].flatMap(modelsIn),
  );
}

/** The classes that parsing a model chooses from, if it has subtypes. */
export function subtypesOf({ subtypes }: Schema): Schema[] {
  return subtypes?.parts.map(({ model }) => schemaFor(model!)) ?? [];
}
