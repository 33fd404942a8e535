import { objectsIn } from '../compare/contents';
import { place, type SerializeOptions, type WalkOptions, writeInstance } from '../dump/instance';
import { dumping, serialize } from '../dump/serialize';
import { modelsFrom, modelsIn } from '../schema/related';
import { schemaFor } from '../schema/schema';
import { partialModelIn, type Slot, type View, viewOf } from '../schema/view';
import { classOf, dig, entriesOf, isObject, isPlain, member, type Members, toRaw } from '../shared/objects';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { writeItems } from '../types/containers';
import { isModelInstance, isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { isUntyped } from '../types/unknown';
import { rawItems, replaceItems } from '../watch/list-node';

/** An instance, and the object that stands for it in a wire form. */
export interface WirePair {
  readonly instance: object;
  readonly wire: Members;
  readonly view: View;
}

/** The wire form as JSON would carry it. No object is in it twice. */
export function jsonOf(value: unknown, options?: SerializeOptions): unknown {
  return asJson(serialize(value, options));
}

function asJson(written: unknown): unknown {
  return JSON.parse(JSON.stringify(written) ?? 'null');
}

/** The instances in a value, once for each place in its wire form. A mapped field has a form of its own, and is left out. */
export function wirePairs(
  root: unknown,
  json: unknown,
  { io = 'output', context }: Pick<WalkOptions, 'io' | 'context'>,
  enters: (slot: Slot, view: View) => boolean = () => true,
): WirePair[] {
  const pairs: WirePair[] = [];
  const pending: [value: unknown, wire: unknown, context: string | undefined][] = [[root, json, context]];
  for (const [value, wire, within] of pending) {
    if (!isObject(wire) || wire instanceof Stretch) continue;
    if (!isModelInstance(value)) {
      const isList = Array.isArray(value) && Array.isArray(wire);
      for (const [key, item] of entriesOf(isList ? itemsBehind(value, wire) : value) ?? [])
        if (isObject(item)) pending.push([item, member(wire, String(key)), within]);
    } else if (isPlain(wire)) {
      const view = viewOf(classOf(value), io, within);
      pairs.push({ instance: value, wire, view });
      for (const slot of view.stored) {
        const part = dig(wire, slot.paths[0]!);
        if (isObject(part) && !slot.encode && enters(slot, view))
          pending.push([peekValue(value, slot.field), part, slot.nested || within]);
      }
      if (view.schema.rest)
        for (const [key, item] of extrasOf(value)) pending.push([item, member(wire, key), within]);
    }
  }
  return pairs;
}

/** The id fields in an instance's wire form, as text. Undefined if it shows none. */
export function idIn({ slots }: View, wire: unknown): string | undefined {
  const ids = slots.filter(({ field }) => field.options.id).map(({ paths }) => dig(wire, paths[0]!));
  return ids.some((id) => id != null) ? JSON.stringify(ids) : undefined;
}

/** Stands in a wire form for the items of a list from `start` up to `end`, which have not been written out. */
export class Stretch {
  readonly start: number;
  readonly end: number;

  constructor(start: number, end: number) {
    this.start = start;
    this.end = end;
  }
}

/** How many items a part of a list stands for. */
export function sizeOf(part: unknown): number {
  return part instanceof Stretch ? part.end - part.start : 1;
}

/** The item behind each part of a list's wire form. A stretch stands for itself. */
export function itemsBehind(items: readonly unknown[], wire: readonly unknown[]): unknown[] {
  let length = 0;
  return wire.map((part) => ((length += sizeOf(part)), part instanceof Stretch ? part : items[length - 1]));
}

/** The list that some parts stand for, given the items that their stretches are of. */
export function joined(parts: readonly unknown[], items: readonly unknown[], length: number): unknown[] {
  // One native copy is several times as fast as a loop, and leaves only the stretches that have moved.
  const list = ([] as unknown[]).concat(items, new Array<unknown>(Math.max(0, length - items.length)));
  list.length = length;
  let next = 0;
  for (const part of parts) {
    if (!(part instanceof Stretch)) list[next++] = part;
    else if (part.start === next) next = part.end;
    else for (let index = part.start; index < part.end; index++) list[next++] = items[index];
  }
  return list;
}

// A few operations touch little of a long list. So such a list starts as one stretch, and an item is written out
// only when an operation names it.

interface LongList {
  readonly items: readonly unknown[];
  readonly itemType: Type;
  readonly options: WalkOptions;
}

/** Lists are looked for this many models down, which also ends a cycle. */
const DEEPEST = 4;

/** The wire form of an instance, in which long lists are written out bit by bit. */
export class LongLists {
  readonly wire: Members;
  private readonly lists = new Map<unknown, LongList>();
  private readonly longest: number;

  /** A list is long if it has more than `longest` items. */
  constructor(instance: object, options: WalkOptions, longest: number) {
    this.longest = longest;
    this.wire = this.write(instance, options, 0);
  }

  /** Where the item with an index is among the parts of a list. `original` is the list that `parts` is a copy of. */
  positionOf(parts: unknown[], original: unknown, index: number): number {
    if (!this.lists.has(original)) return index;
    let left = index;
    for (const [position, part] of parts.entries()) {
      if (left >= sizeOf(part)) left -= sizeOf(part);
      else if (!(part instanceof Stretch)) return position;
      else {
        this.split(parts, original as unknown[], part, part.start + left, part.start + left + 1);
        return left ? position + 1 : position;
      }
    }
    return parts.length + left;
  }

  /** Writes out all of a list. */
  writeOut(parts: unknown[], original: unknown): void {
    for (const part of this.lists.has(original) ? [...parts] : [])
      if (part instanceof Stretch) this.split(parts, original as unknown[], part, part.start, part.end);
    this.lists.delete(original);
  }

  /** Whether a stretch has one of these instances in it, at any depth. */
  hidesAny(instances: readonly object[]): boolean {
    const wanted = new Set<unknown>([...instances, ...instances.map(toRaw)]);
    const mayHold = (type: Type): boolean =>
      partsOf(type).some(isUntyped) ||
      [...modelsFrom(modelsIn(type))].some(
        ({ model, stored }) =>
          instances.some((each) => each instanceof model) ||
          stored.some((field) => partsOf(field.type).some(isUntyped)),
      );
    const holds = (value: unknown): boolean =>
      isObject(value) && [...objectsIn(value)].some((each) => wanted.has(toRaw(each)));
    return [...this.lists].some(([parts, { items, itemType }]) => {
      const stretches = (parts as unknown[]).filter((part) => part instanceof Stretch);
      const isInStretch = (index: number): boolean =>
        stretches.some(({ start, end }) => index >= start && index < end);
      for (const instance of wanted)
        for (let index = -1; (index = items.indexOf(instance, index + 1)) >= 0;)
          if (isInStretch(index)) return true;
      // Only the fields that could lead to one are read, and most items have none.
      const base = withoutNull(itemType);
      const fields =
        isModelType(base) &&
        !(schemaFor(base.model).subtypes ?? schemaFor(base.model).rest) &&
        schemaFor(base.model).stored.filter(({ type }) => mayHold(type));
      if (fields ? !fields.length : !mayHold(itemType)) return false;
      const hides = (item: unknown): boolean =>
        fields && isObject(item) ? fields.some((field) => holds(peekValue(item, field))) : holds(item);
      return stretches.some(({ start, end }) => items.slice(start, end).some(hides));
    });
  }

  /** Writes out some items of a stretch, in a list and in its original alike. */
  private split(parts: unknown[], original: unknown[], stretch: Stretch, start: number, end: number): void {
    const { items, itemType, options } = this.lists.get(original)!;
    const written = asJson(
      dumping(options, (dump) => writeItems(itemType, items.slice(start, end), dump, 1)),
    );
    const pieces = [
      new Stretch(stretch.start, start),
      ...(written as unknown[]),
      new Stretch(end, stretch.end),
    ].filter(sizeOf);
    for (const list of new Set([parts, original])) replaceItems(list, list.indexOf(stretch), 1, pieces);
  }

  private write(instance: object, options: WalkOptions, depth: number): Members {
    const view = viewOf(classOf(instance), 'output', options.context);
    const apart = this.slotsApart(instance, view, depth);
    if (!apart.length) return jsonOf(instance, options) as Members;
    const slots = view.slots.filter((slot) => !apart.includes(slot));
    const wire = asJson(
      dumping(options, (dump) =>
        writeInstance({ ...dump.view(view.schema.model), slots }, instance, dump, depth),
      ),
    ) as Members;
    for (const { field, paths, nested } of apart) {
      const value = peekValue(instance, field) as object;
      const inside = nested ? { ...options, context: nested } : options;
      if (Array.isArray(value)) {
        const parts = [new Stretch(0, value.length)];
        this.lists.set(parts, {
          items: rawItems(value),
          itemType: withoutNull(field.type).parts![0]!,
          options: inside,
        });
        place(wire, paths[0]!, parts);
      } else place(wire, paths[0]!, this.write(value, inside, depth + 1));
    }
    return wire;
  }

  /** The fields that hold a long list, or a model that has one. What a mapping or a type converts is needed whole. */
  private slotsApart(instance: object, view: View, depth: number): Slot[] {
    return view.stored.filter(({ field, encode, nested }) => {
      const [type, value] = [withoutNull(field.type), peekValue(instance, field)];
      if (encode || type.wrapped) return false;
      if (type['~kind'] === 'list') return Array.isArray(value) && value.length > this.longest;
      if (depth === DEEPEST || !partialModelIn(type) || !type.is(value)) return false;
      const inner = viewOf(classOf(value as object), 'output', nested || view.context);
      return this.slotsApart(value as object, inner, depth + 1).length > 0;
    });
  }
}
