import { areEqual } from '../compare/equal';
import { isFixed } from '../schema/registry';
import { type Slot, type View, viewOf } from '../schema/view';
import { isObject, remember, toRaw } from '../shared/objects';
import { type Document, objectsOf } from './document';
import { idIn, type WirePair, wirePairs } from './wire';

function isOpen({ field }: Slot, { schema, context }: View): boolean {
  return (
    !isFixed(field.options) &&
    viewOf(schema.model, 'input', context).stored.some((slot) => slot.field === field)
  );
}

/**
 * Which instance each object of an edited document stands for. An instance follows its object through a `move`,
 * and so keeps its identity and its hidden fields. None comes out of a field that is closed to input.
 */
export class Origins {
  /** The instances below the root whose objects have been edited, replaced or removed. */
  readonly changed: object[];
  private readonly byPart = new Map<unknown, WirePair>();
  /** The parts that stand for each instance. One that is shared has several. */
  private readonly parts = new Map<object, Set<unknown>>();

  constructor(root: object, original: unknown, document: Document, context: string | undefined) {
    const pairs = wirePairs(root, original, { context }, isOpen);
    const byWire = new Map<unknown, WirePair>();
    for (const pair of pairs) byWire.set(pair.wire, pair);
    for (const part of objectsOf(document.root)) {
      const pair = byWire.get(document.sourceOf(part));
      if (pair) this.assign(part, pair);
    }
    this.changed = pairs
      .filter(({ wire }, index) => index > 0 && !this.of(wire))
      .map(({ instance }) => instance);
  }

  of(part: unknown): WirePair | undefined {
    return this.byPart.get(part);
  }

  /** No part stands for the instance, so a new one may. */
  isFree({ instance }: WirePair): boolean {
    return !this.parts.get(toRaw(instance))?.size;
  }

  assign(part: unknown, pair: WirePair): void {
    this.byPart.set(part, pair);
    remember(this.parts, toRaw(pair.instance), () => new Set()).add(part);
  }

  /** Whether an instance is also in a place that is to look different, so that it cannot be edited where it is. */
  isDisputed({ instance }: WirePair, part: unknown): boolean {
    return [...(this.parts.get(toRaw(instance)) ?? [])].some((other) => !areEqual(other, part));
  }

  /**
   * Matches the items of a list to those that it had. An item whose id now is that of another has become that
   * other, as after a diff without moves. One that is written afresh is the item with its id, or with its content.
   */
  matchItems(
    items: readonly unknown[],
    former: () => readonly WirePair[],
    fits: (item: unknown, pair: WirePair) => boolean,
  ): void {
    const unsettled = items.filter((item) => {
      const pair = this.of(item);
      return (
        isObject(item) &&
        item !== pair?.wire &&
        (!pair || idIn(pair.view, item) !== idIn(pair.view, pair.wire))
      );
    });
    if (!unsettled.length) return;
    const before = unsettled.map((item) => this.release(item));
    const keyOf = (view: View, wire: unknown): string => idIn(view, wire) ?? JSON.stringify(wire);
    const free = new Map<View, Map<string, WirePair[]>>();
    for (const pair of former()) {
      if (!this.isFree(pair)) continue;
      const byKey = remember(free, pair.view, () => new Map<string, WirePair[]>());
      remember(byKey, keyOf(pair.view, pair.wire), () => []).push(pair);
    }
    const matches = unsettled.map((item) => {
      for (const [view, byKey] of free) {
        const candidates = byKey.get(keyOf(view, item));
        if (candidates?.length && fits(item, candidates[0]!)) return candidates.shift();
      }
      return undefined;
    });
    const taken = new Set(matches.map((pair) => pair?.instance));
    for (const [index, item] of unsettled.entries()) {
      const kept = taken.has(before[index]?.instance) ? undefined : before[index];
      const pair = matches[index] ?? kept;
      // What is inside it came from the instance that it no longer stands for.
      if (before[index] && pair !== before[index]) for (const part of objectsOf(item)) this.release(part);
      if (pair) this.assign(item, pair);
    }
  }

  private release(part: unknown): WirePair | undefined {
    const pair = this.of(part);
    this.byPart.delete(part);
    if (pair) this.parts.get(toRaw(pair.instance))!.delete(part);
    return pair;
  }
}
