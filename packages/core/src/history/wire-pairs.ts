import { stringify } from '../dump/serialize';
import type { SerializeOptions } from '../dump/writing';
import type { Slot } from '../schema/slot';
import { viewOf, type View } from '../schema/view';
import { classOf, dig, entriesOf, isObject, isPlain, member, type Members } from '../shared/objects';
import { peekValue } from '../state/access';
import { isModelInstance } from '../types/model';

/** An instance, and the object that stands for it in a wire form. */
export interface WirePair {
  readonly instance: object;
  readonly wire: Members;
  readonly view: View;
}

/** The wire form as JSON would carry it. No object is in it twice. */
export function jsonOf(value: unknown, options?: SerializeOptions): unknown {
  return JSON.parse(stringify(value, options) ?? 'null');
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
      for (const [key, item] of entriesOf(value) ?? [])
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
