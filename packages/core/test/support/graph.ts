import {
  EnTT,
  Entity,
  Integer,
  Property,
  Serializable,
  Unknown,
  mapOf,
  min,
  recordOf,
  setOf,
  Validate,
} from 'entt-models';
import fc from 'fast-check';
import { toRaw } from 'vue';
import { key, TREE_EDITS } from './tree-edits';

// A model with every kind of container and of field, and random edits to a graph of its instances.

@Entity()
export class Knot extends EnTT {
  #weight = 0;
  #marks: number[] = [];
  @Property(Integer, { id: true, readOnly: true }) id = 0;
  @Property(Integer) size = 0;
  @Property(Integer, { set: (value: number) => value + 1 }) bumped = 0;
  @Property(Integer, { reject: true }) @Validate(min(0)) guarded = 0;
  @Property(String) @Serializable({ serialize: false }) secret = '';
  @Property(() => Knot, { optional: true }) child?: Knot;
  @Property([() => Knot]) list: Knot[] = [];
  @Property([[Integer]]) grid: number[][] = [];
  @Property(mapOf(() => Knot)) map = new Map<string, Knot>();
  @Property(setOf(() => Knot)) set = new Set<Knot>();
  @Property(setOf(Integer)) numbers = new Set<number>();
  @Property(recordOf(() => Knot)) record: Record<string, Knot> = {};
  @Property(Unknown) notes: any = {};

  // `toRaw`, because a private field cannot be reached through Vue's proxy.
  @Property(Integer) get weight() {
    return toRaw(this).#weight;
  }
  set weight(value: number) {
    toRaw(this).#weight = value;
  }
  @Property([Integer]) get marks() {
    return toRaw(this).#marks;
  }
  set marks(value: number[]) {
    toRaw(this).#marks = [...value];
  }
  mark(value: number) {
    toRaw(this).#marks.push(value);
    toRaw(this).#weight++;
  }
}

/** `other` is a new instance, or one that was or still is somewhere else. */
export type Edit = (knot: Knot, other: Knot, n: number) => unknown;

export const EDITS: Record<string, Edit> = {
  ...TREE_EDITS,
  guarded: (knot, _, n) => (knot.guarded = n - 30),
  weight: (knot, _, n) => (knot.weight = n),
  marks: (knot, _, n) => (knot.marks = [n, n]),
  pushMark: ({ marks }, _, n) => marks.push(n),
  markPrivately: (knot, _, n) => knot.update(() => (knot.mark(n), n % 2 && knot.marks.push(1), knot.mark(2))),
  addNumbers: ({ numbers }, _, n) => [n % 7, n % 5, n % 3].forEach((each) => numbers.add(each)),
  deleteNumber: ({ numbers }, _, n) => numbers.delete([...numbers][n % 3]!),
  note: ({ notes }, _, n) => (notes[key(n % 3)] = n % 2 ? { deep: [n] } : null),
  deepNote: ({ notes }, _, n) => notes[key(n % 3)]?.deep.push(n),
};

export interface Move {
  name: string;
  at: number;
  other: number | null;
  n: number;
}

export function movesOf(edits: Record<string, Edit>, maxLength = 40): fc.Arbitrary<Move[]> {
  const move = fc.record({
    name: fc.constantFrom(...Object.keys(edits), 'assign', 'push', 'push', 'push', 'setAdd', 'mapSet'),
    at: fc.nat(999),
    other: fc.option(fc.nat(999), { freq: 2 }),
    n: fc.nat(99),
  });
  return fc.array(move, { maxLength, size: 'max' });
}

/** Every instance that can be reached from one. */
export function knotsIn(root: Knot): Knot[] {
  const found = new Set([toRaw(root)]);
  for (const { child, list, map, set, record } of found)
    for (const each of [child, ...list, ...map.values(), ...set, ...Object.values(record)])
      if (each) found.add(toRaw(each));
  return [...found];
}

export interface EditorOptions {
  /** Whether an instance that is in use may go into a holder as well. */
  mayReuse?: (other: Knot, holder: Knot) => boolean;
  wrap?: (knot: Knot) => Knot;
}

/** Applies moves to a root, and to every instance that has been made for it, whether it still holds that or not. */
export function editor(
  edits: Record<string, Edit>,
  { mayReuse = () => true, wrap = (knot) => knot }: EditorOptions = {},
) {
  const known: Knot[] = [];
  const make = () =>
    known[known.push(wrap(Knot.create({ id: known.length, secret: `s${known.length}` }))) - 1]!;
  const root = make();
  const apply = ({ name, at, other, n }: Move) => {
    const knot = known[at % 2 ? at % known.length : 0]!;
    const reused = other !== null && known[other % known.length];
    // A new instance that the edit has no use for stays outside, where later edits may fill it.
    edits[name]!(knot, reused && mayReuse(reused, knot) ? reused : make(), n);
  };
  return { root, apply };
}

/** The whole state as text, with the order of each collection, and with instances by id. It does not use the library. */
export function stateOf(root: Knot): string {
  const show = (value: any): unknown => {
    if (value instanceof Knot) return `#${value.id}`;
    if (typeof value !== 'object' || value === null) return value;
    return Array.from(Symbol.iterator in value ? value : Object.entries(value), show);
  };
  const names =
    'id size bumped guarded secret child list grid map set numbers record notes weight marks'.split(' ');
  return JSON.stringify(knotsIn(root).map((knot: any) => names.map((name) => show(knot[name]))));
}
