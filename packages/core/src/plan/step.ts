import { keyOf, type Slot } from '../schema/slot';
import { isNestedName, keysOfName } from '../schema/wire-names';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { partsOf } from '../types/spec';
import { isKind, type Read, type Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Mode } from './mode';

/** What a walk does about one field. */
export interface Step extends Slot {
  /** The mode of its value, which is in the context that the slot sends it into. */
  readonly mode: Mode;
  readonly read: Read;
  /** Its key, if the value there goes to `read` with nothing in between. */
  readonly key: string | undefined;
  /** A query has other fields nested under its name, as `Price[EUR]` is under `Price`. */
  readonly sharesName: boolean;
  /** The path of an issue with the value at `key`. */
  readonly keyPath: readonly string[];
  /** Passes the values that `read` would give back as they are, if that is quick to tell. */
  readonly isReady: ((value: unknown) => boolean) | undefined;
}

export function createStep(slot: Slot, outer: Mode, siblings: readonly Slot[]): Step {
  const { field, nested, decode } = slot;
  const { ids, nestedIds, rules } = outer.settings;
  const inContext = nested ? outer.with('context', nested) : outer;
  const mode = ids === nestedIds ? inContext : inContext.with('ids', nestedIds);
  const paths = mode.isText ? withNestedPaths(slot.paths) : slot.paths;
  const ownPaths = mode.isWire ? paths : [[field.name]];
  const key = ownPaths === slot.paths ? slot.key : keyOf(ownPaths);
  const base = withoutNull(field.type);
  const isUnconverted = isScalar(base) && !base.wrapped && !mode.isText && !(mode.isWire && base.fromJson);
  const sharesName = mode.isText && !decode && hasNamesUnder(slot, siblings);
  // Every step has every key, so that the interpreter meets one shape of object.
  return {
    field,
    paths,
    key: decode || sharesName ? undefined : key,
    sharesName,
    keyPath: ownPaths[0]!,
    decode,
    encode: slot.encode,
    optional: slot.optional,
    rules: rules ? slot.rules : [],
    isRelaxed: slot.isRelaxed,
    isLate: slot.isLate,
    nested,
    mode,
    read: valueReader(slot, mode),
    isReady: isUnconverted ? base.is : undefined,
  };
}

/** The type that a slot's value is read as. A field with only a type to cast to is not checked against it. */
export function typeIn({ field }: Slot, mode: Mode): Type {
  return mode.source === 'held' && !field.isTyped ? Unknown : field.type;
}

export function valueReader(slot: Slot, mode: Mode): Read {
  if (slot.nested !== false) return mode.readerOf(typeIn(slot, mode));
  if (mode.source === 'held') return (value) => value;
  // The context leaves the value unchecked, but it still has to be converted.
  const read = mode.with('rules', false).readerOf(slot.field.type);
  return (value, call, depth) => {
    const attempt = call.attempt(() => read(value, call, depth), true);
    return attempt.overflowed || attempt.cannotKeep ? call.adopt(attempt) : attempt.value;
  };
}

/** A query nests at brackets, so the wire name `page[size]` is also looked for at that path. */
function withNestedPaths(paths: Slot['paths']): Slot['paths'] {
  const nested = paths
    .filter((path) => path.some(isNestedName))
    .map((path) => path.flatMap((name) => keysOfName(name).filter(Boolean)));
  return nested.length ? [...paths, ...nested] : paths;
}

/** A field that takes objects reads what is nested under its name itself. */
function hasNamesUnder({ field, paths }: Slot, siblings: readonly Slot[]): boolean {
  const spell = (path: readonly string[]): string => path.flatMap((name) => keysOfName(name)).join('[');
  const names = siblings.flatMap((other) => other.paths.map(spell));
  const takesObjects = partsOf(field.type).some((part) =>
    isKind(part, 'map', 'record', 'model', 'object', 'unknown'),
  );
  return !takesObjects && paths.some((path) => names.some((name) => name.startsWith(`${spell(path)}[`)));
}

/** Whether a query would send a step's value in parts. */
export function isStructured({ field, paths }: Step): boolean {
  return (
    paths[0]!.length > 1 ||
    isKind(withoutNull(field.type), 'list', 'set', 'tuple', 'map', 'record', 'model', 'object')
  );
}
