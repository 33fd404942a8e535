import type { Class, Loose } from '../../shared';
import {
  appliesTo,
  entriesIn,
  entryFor,
  exclusions,
  exposures,
  isChosen,
  takesAllKeys,
  transformsFor,
  type Entry,
  type TransformerOptions,
  type Way,
} from '../peers/transformer';

// What class-transformer does alike in both directions.

/** Read once, because Node has a getter for it. A browser has none. */
export const BUFFER: Loose = (globalThis as Loose).Buffer;

export const DEFAULTS: TransformerOptions & Record<string, unknown> = {
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  excludePrefixes: undefined,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  groups: undefined,
  ignoreDecorators: false,
  strategy: undefined,
  targetMaps: undefined,
  version: undefined,
};

/** A client chooses the keys, so only this many are remembered for a class, and none that is longer. */
const MOST_SLOTS = 500;
const LONGEST_KEY = 200;

/** The keys that are copied from an object of one class, and what becomes of each. */
export class Keys<Slot> {
  private readonly takesAll: boolean;
  /** The keys that are copied even if the object lacks them. */
  private readonly exposed: readonly string[];
  /** Null for a key that is dropped. */
  private readonly slots = new Map<string, Slot | null>();
  /** The items of a list mostly have the same keys. */
  private last: { readonly keys: readonly string[]; readonly slots: readonly Slot[] } | undefined;

  constructor(
    type: Class | undefined,
    way: Way,
    options: TransformerOptions,
    private readonly makeSlot: (key: string) => Slot | null,
  ) {
    // Asked first, because a model shows its entries at this question.
    this.takesAll = takesAllKeys(type, options);
    const names = (type ? entriesIn(exposures, type) : [])
      .filter((entry) => appliesTo(way, entry))
      .map(({ propertyName }) => propertyName!);
    const exposed = way === 'toClassOnly' ? names.map((name) => exposedName(type, name)) : names;
    this.exposed = [...new Set(exposed)];
  }

  /** In the order in which the package copies them. */
  slotsFor(object: object): readonly Slot[] {
    const keys = this.takesAll ? Object.keys(object) : [];
    if (this.last && areSame(keys, this.last.keys)) return this.last.slots;
    const slots: Slot[] = [];
    let isKept = true;
    for (const key of keys.concat(this.exposed.filter((each) => !keys.includes(each)))) {
      let slot = this.slots.get(key);
      if (slot === undefined) {
        slot = this.makeSlot(key);
        if (this.slots.size < MOST_SLOTS && key.length <= LONGEST_KEY) this.slots.set(key, slot);
        else isKept = false;
      }
      if (slot) slots.push(slot);
    }
    if (isKept) this.last = { keys, slots };
    return slots;
  }
}

function areSame(keys: readonly string[], others: readonly string[]): boolean {
  if (keys.length !== others.length) return false;
  for (let index = 0; index < keys.length; index++) if (keys[index] !== others[index]) return false;
  return true;
}

export function exposedName(type: Class | undefined, name: string): string {
  return (type && entryFor(exposures, type, name)?.options?.name) || name;
}

/** The package looks the decorators up by the key, and not by the property that the key is for. */
export function isDropped(
  type: Class | undefined,
  key: string,
  way: Way,
  options: TransformerOptions,
): boolean {
  if (key === '__proto__' || key === 'constructor') return true;
  if (options.excludePrefixes?.some((prefix) => key.startsWith(prefix))) return true;
  if (!type) return false;
  const isExcluded = (entry: Entry): boolean => entry.propertyName === key && appliesTo(way, entry);
  return entriesIn(exclusions, type).some(isExcluded) || !isChosen(entryFor(exposures, type, key), options);
}

export function transformsOf(
  type: Class | undefined,
  name: string,
  way: Way,
  options: TransformerOptions,
): Entry[] {
  const all = type ? transformsFor(type, name) : [];
  return all.filter((entry) => appliesTo(way, entry) && isChosen(entry, options));
}

export function typeBy(entry: Entry, surroundings: object): unknown {
  return entry.typeFunction ? entry.typeFunction(surroundings) : entry.reflectedType;
}

export function isTagged(entry: Entry | undefined): entry is Entry {
  const discriminator = entry?.options?.discriminator;
  return !!discriminator?.property && !!discriminator.subTypes;
}

/** A type may also be an enum, or a proxy around a class. */
export function isClass(type: Class): boolean {
  return typeof type === 'function' && type.prototype?.constructor === type;
}
