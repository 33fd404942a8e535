import { schemaOfInstance } from '../schema/schema';
import type { Slot } from '../schema/slot';
import { dig } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { isBlank } from '../types/type';
import type { Mode } from './mode';

// Wire data goes by wire names. Runtime values, and an instance of any model, go by property names.

export function goesByWireNames(input: object, mode: Mode): boolean {
  return mode.isWire && !isModelInstance(input);
}

/** Where an input has a slot's value, or where it should have had it. */
export function pathIn(input: object, { field, paths }: Slot, mode: Mode): readonly string[] {
  if (!goesByWireNames(input, mode)) return [field.name];
  return (paths.length > 1 && paths.find((path) => valueAt(input, path, mode) !== undefined)) || paths[0]!;
}

export function valueAt(input: object, path: readonly string[], mode: Mode): unknown {
  const field = isModelInstance(input) && schemaOfInstance(input).byName.get(path[0]!);
  if (field) return storedValue(input, field);
  const value = dig(input, path);
  return mode.isText && isBlank(value) ? undefined : value;
}
