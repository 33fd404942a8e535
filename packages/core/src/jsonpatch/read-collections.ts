import { itemsBehind, sizeOf, Stretch, type WirePair } from '../history/wire-pairs';
import type { Mode } from '../plan/mode';
import { viewOf } from '../schema/view';
import { classOf, entriesOf, isMap, isPlain, isSet, member, type Members, remember } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { isSame } from '../state/storage';
import { isModelInstance } from '../types/model';
import type { Type } from '../types/type';
import { rawItems } from '../watch/list-node';
import { optionFor } from './option';
import type { Rewriting, Spot } from './rewriting';

// Each gives the collection that was held if the same things are in it, and otherwise a new one.

export function readItems(
  typeAt: (index: number) => Type,
  kind: string,
  { wire, held, was }: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { call, document, origins } = rewriting;
  const parts = wire as unknown[];
  const makesSet = kind === 'set' || (kind === 'unknown' && isSet(held));
  const isComparable = Array.isArray(was) && (makesSet ? isSet(held) : Array.isArray(held));
  const wires = was as unknown[];
  const all = isComparable ? (makesSet ? [...(held as Set<unknown>)] : rawItems(held as unknown[])) : [];
  const olds = isComparable ? itemsBehind(all, wires) : [];

  const isUntouched = (index: number): boolean => isComparable && parts[index] === wires[index];

  // Equal text may stand for several values, such as two Dates. They are handed out in order.
  const places = new Map<unknown, number[]>();
  for (let index = olds.length; index--;)
    if (!isUntouched(index)) remember(places, wires[index], () => []).push(index);
  if (kind !== 'tuple') {
    const former = (): WirePair[] => olds.flatMap((old, index) => pairOf(old, wires[index], mode) ?? []);
    const fits = (item: unknown, { instance }: WirePair): boolean =>
      !!optionFor(typeAt(0), item, instance, mode, call)?.is(instance);
    if (olds.some(isModelInstance))
      origins.matchItems(
        parts.filter((part) => !(part instanceof Stretch)),
        former,
        fits,
      );
  }

  // The index in the new list of each part that is no stretch.
  const indexes: number[] = [];
  let length = 0;
  const items = parts.map((part, index) => {
    length += sizeOf(part);
    if (call.halted || part instanceof Stretch) return part;
    indexes.push(length - 1);
    if (isUntouched(index)) return toRaw(olds[index]);
    // Each place of a tuple has a type of its own, so nothing is taken from another.
    const source = kind === 'tuple' ? index : places.get(document.sourceOf(part))?.pop();
    const place =
      source === undefined || !isComparable
        ? { wire: part }
        : { wire: part, held: olds[source], was: wires[source] };
    const mark = call.count;
    const item = rewriting.read(typeAt(index), place, mode, depth + 1);
    call.locate(mark, length - 1);
    return item;
  });
  if (isComparable && items.length === olds.length && items.every((item, index) => isSame(item, olds[index])))
    return toRaw(held);
  if (indexes.length === items.length) return makesSet ? new Set(items) : items;
  const list = ([] as unknown[]).concat(
    ...items.map((item) => (item instanceof Stretch ? all.slice(item.start, item.end) : [item])),
  );
  rewriting.newItems.set(list, indexes);
  return list;
}

export function readEntries(
  type: Type,
  makesMap: boolean,
  { wire, held, was }: Spot,
  mode: Mode,
  rewriting: Rewriting,
  depth: number,
): unknown {
  const { call } = rewriting;
  const isComparable = isPlain(was) && (makesMap ? isMap(held) : isPlain(held));
  const olds = new Map(isComparable ? entriesOf(held) : []);
  const entries = Object.entries(wire as Members).map(([key, part]): [string, unknown] => {
    const place = olds.has(key) ? { wire: part, held: olds.get(key), was: member(was, key) } : { wire: part };
    const mark = call.count;
    const item = call.halted ? part : rewriting.read(type, place, mode, depth + 1);
    call.locate(mark, key);
    return [key, item];
  });
  // An entry that the wire form leaves out cannot have been removed from it.
  for (const [key, old] of olds) {
    if (member(was, key as string) === undefined && member(wire, key as string) === undefined)
      entries.push([key as string, toRaw(old)]);
  }
  const isUnchanged =
    entries.length === olds.size &&
    entries.every(([key, item]) => olds.has(key) && isSame(item, olds.get(key)));
  if (isComparable && isUnchanged) return toRaw(held);
  if (!makesMap) return Object.fromEntries(entries);
  // An untyped Map may have keys that are not text.
  const keys = new Map(
    isComparable ? Array.from((held as Map<unknown, unknown>).keys(), (key) => [String(key), key]) : [],
  );
  return new Map(entries.map(([key, item]) => [keys.get(key) ?? key, item]));
}

/** What a place held, if that is an instance. */
export function pairOf(held: unknown, was: unknown, mode: Mode): WirePair | undefined {
  if (!isModelInstance(held) || !isPlain(was)) return undefined;
  return { instance: held, wire: was, view: viewOf(classOf(held), 'output', mode.settings.context) };
}
