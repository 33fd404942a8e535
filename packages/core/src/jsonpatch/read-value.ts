import { areEqual } from '../compare/equal';
import type { Mode } from '../plan/mode';
import { classOf, isMap, isObject, isPlain } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { isModelInstance, isModelType } from '../types/model';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { isUntyped, typeAt, Unknown } from '../types/unknown';
import { optionFor } from './option';
import { readEntries, readItems } from './read-collections';
import { readModel } from './read-model';
import type { Rewriting, Spot } from './rewriting';

/** Goes down to what changed, so that all else stays the very value that it was, and leaves the rest to its type. */
export function readValue(
  declared: Type,
  place: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { wire, held, was } = place;
  const { call, origins } = rewriting;
  if (wire === was) return toRaw(held);
  const origin = origins.of(wire)?.instance;
  const isStructure = Array.isArray(wire) || isPlain(wire);
  const type = isStructure && optionFor(declared, wire, origin ?? held, mode, call);
  if (!type) return mode.strict.readerOf(declared)(wire, call, depth);
  if (!call.enter(depth)) return wire;

  const kind = type['~kind'];
  if (type.wrapped || kind === 'codec') return readConverted(type, place, mode, rewriting, depth);

  const itemType = (index: number): Type => typeAt(type, index) ?? Unknown;
  if (Array.isArray(wire)) {
    if (kind === 'unknown' || kind === 'list' || kind === 'set' || (kind === 'tuple' && type.is(wire)))
      return readItems(itemType, kind, place, mode, rewriting, depth);
  } else if (isModelType(type)) {
    return readModel(type.model, place, mode, rewriting, depth);
  } else if (isUntyped(type) && (origin || isModelInstance(held))) {
    // With no type to go by, only the instance can say which of its fields are closed.
    return readModel(classOf(origin ?? (held as object)), place, mode, rewriting, depth);
  } else if (isUntyped(type) || kind === 'record' || kind === 'map') {
    if (isUntyped(type) && isObject(held) && !isPlain(held) && areEqual(wire, was)) return toRaw(held);
    const makesMap = kind === 'map' || (kind === 'unknown' && isMap(held));
    return readEntries(itemType(0), makesMap, place, mode, rewriting, depth);
  }
  return areEqual(wire, was) ? toRaw(held) : mode.readerOf(type)(wire, call, depth);
}

/** A type that converts has to see the whole value. The models in that are read first, so that closed fields are refused. */
function readConverted(type: Type, place: Spot, mode: Mode, rewriting: Rewriting, depth: number): unknown {
  const { wire, held, was } = place;
  const { call } = rewriting;
  const inner = type.wrapped ?? type.parts![0]!;
  if (!partsOf(inner).some(isModelType))
    return areEqual(wire, was) ? toRaw(held) : mode.readerOf(type)(wire, call, depth);
  const { failures } = call;
  // It has to see them as they will be, and an edit in place is not made yet.
  const inside = !type.wrapped || type.takesWhole ? { ...rewriting, mayEdit: false } : rewriting;
  const value = readValue(inner, type.wrapped ? place : { wire }, mode, inside, depth);
  if (call.failures > failures) return value;
  return mode.with('instances', 'keep').with('prefersRuntime', true).readerOf(type)(value, call, depth);
}
