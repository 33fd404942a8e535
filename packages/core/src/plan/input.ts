import { schemaOfInstance } from '../schema/schema';
import type { Slot } from '../schema/slot';
import { mayCross } from '../schema/view';
import { dig, isPlain, member, toList } from '../shared/objects';
import { extraOf } from '../state/state';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { isBlank } from '../types/type';
import type { Mode } from './mode';
import type { Step } from './step';

// Wire data goes by wire names. Runtime values, and an instance of any model, go by property names.

export function goesByWireNames(input: object, mode: Mode): boolean {
  return mode.isWire && !isModelInstance(input);
}

/** Where an input has a slot's value, or where it should have had it. */
export function pathIn(input: object, { field, paths }: Slot, mode: Mode): readonly string[] {
  if (!goesByWireNames(input, mode)) return [field.name];
  return (paths.length > 1 && paths.find((path) => valueAt(input, path, mode) !== undefined)) || paths[0]!;
}

/** What an input has at a path, for a step. */
export function valueAt(input: object, path: readonly string[], mode: Mode, step?: Step): unknown {
  if (isModelInstance(input)) {
    const field = schemaOfInstance(input).byName.get(path[0]!);
    if (field) return storedValue(input, field);
    // A kept key is a client's word, which a field that is closed to input does not take.
    if (
      extraOf(input, path[0]!) !== undefined &&
      !mayCross(step?.field.options.deserialize, mode.settings.context)
    )
      return undefined;
  }
  if (!mode.isText) return dig(input, path);
  const found = path.reduce(textAt, input);
  // What a query has nested under a shared name is meant for other fields.
  const value = step?.sharesName ? oneOrAll(toList(found).filter((part) => !hasOnlyNames(part))) : found;
  return isBlank(value) && (mode.hasBlanks || !step?.field.type.is(value)) ? undefined : value;
}

/** `a=1&a[b]=2` is a list of a text and an object, and `a[b]` is found in that too. */
function textAt(holder: unknown, key: string): unknown {
  const isMixed = Array.isArray(holder) && !(key in holder) && !holder.every(isPlain);
  return isMixed ? oneOrAll(holder.flatMap((part) => member(part, key) ?? [])) : member(holder, key);
}

/** An object with a numbered key may be a list. */
function hasOnlyNames(part: unknown): boolean {
  return isPlain(part) && Object.keys(part).every((key) => isNaN(+key));
}

function oneOrAll(values: readonly unknown[]): unknown {
  return values.length > 1 ? values : values[0];
}
