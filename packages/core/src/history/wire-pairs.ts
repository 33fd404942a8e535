import { serialize } from '../dump/serialize';
import type { SerializeOptions } from '../dump/writing';
import type { Slot } from '../schema/slot';
import { type View, viewOf } from '../schema/view';
import { classOf, dig, entriesOf, isObject, isPlain, member, type Members } from '../shared/objects';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';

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

export function asJson(written: unknown): unknown {
  return JSON.parse(JSON.stringify(written) ?? 'null');
}

/** The instances in a value, once for each place in its wire form. A mapped field has a form of its own, and is left out. */
export function* wirePairs(
  root: unknown,
  json: unknown,
  { io = 'output', context }: Pick<SerializeOptions, 'io' | 'context'>,
  enters: (slot: Slot, view: View) => boolean = () => true,
): Generator<WirePair> {
  const pending: [value: unknown, wire: unknown, context: string | undefined][] = [[root, json, context]];
  for (const [value, wire, within] of pending) {
    if (!isObject(wire)) continue;
    if (!isModelInstance(value)) {
      const isList = Array.isArray(value) && Array.isArray(wire);
      for (const [key, item] of entriesOf(isList ? itemsBehind(value, wire) : value) ?? [])
        if (isObject(item)) pending.push([item, member(wire, String(key)), within]);
    } else if (isPlain(wire)) {
      const view = viewOf(classOf(value), io, within);
      yield { instance: value, wire, view };
      for (const slot of view.stored) {
        const part = dig(wire, slot.paths[0]!);
        if (isObject(part) && !slot.encode && enters(slot, view))
          pending.push([peekValue(value, slot.field), part, slot.nested || within]);
      }
    }
  }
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
