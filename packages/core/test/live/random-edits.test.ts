import { expect, test } from '@jest/globals';
import {
  EnTT,
  Integer,
  Property,
  changesOf,
  clone,
  commit,
  diff,
  equals,
  isChanged,
  mapOf,
  recordOf,
  rollback,
  setOf,
  type Change,
} from 'entt-models';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { TREE_EDITS } from '../support/tree-edits';

// Each random edit is made to a model and to an oracle: the same data in plain objects, which the library never sees.

class Tree extends EnTT {
  @Property(Integer) size = 0;
  @Property(() => Tree, { optional: true }) child?: Tree;
  @Property([() => Tree]) list: Tree[] = [];
  @Property([[Integer]]) grid: number[][] = [];
  @Property(mapOf(() => Tree)) map = new Map<string, Tree>();
  @Property(setOf(() => Tree)) set = new Set<Tree>();
  @Property(recordOf(() => Tree)) record: Record<string, Tree> = {};
}

const plainTree = (size: number) => ({
  size,
  list: [],
  grid: [],
  map: new Map(),
  set: new Set(),
  record: {},
});
const modelTree = (size: number) => Tree.create({ size });

/** The wire form, without the library's help. */
function wire(value: any): any {
  if (Array.isArray(value) || value instanceof Set) return [...value].map(wire);
  if (typeof value !== 'object') return value;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, wire(item)]),
  );
}

/** Every tree in a tree, once for each place where it is. */
function treesIn(tree: any): any[] {
  const { child, list, map, set, record } = tree;
  const inner = [child, ...list, ...map.values(), ...set, ...Object.values(record)];
  return [tree, ...inner.filter(Boolean).flatMap(treesIn)];
}

const step = fc.record({
  name: fc.constantFrom(...Object.keys(TREE_EDITS), 'assign', 'assign', 'push', 'push', 'push'),
  at: fc.nat(999),
  other: fc.option(fc.nat(999), { freq: 2 }),
  n: fc.nat(99),
});
const steps = fc.array(step, { maxLength: 50, size: 'max' });
type Steps = typeof steps extends fc.Arbitrary<infer T> ? T : never;

/** Applies steps to a root, and to the trees that have ever been made for it. */
function editor(make: (size: number) => any) {
  const known = [make(0)];
  const apply = ({ name, at, other, n }: Steps[number]) => {
    // The root takes a large share of the edits, so that its collections grow.
    const tree = known[at % 3 ? at % known.length : 0];
    const reused = other !== null && known[other % known.length];
    const isSafe = reused && !treesIn(reused).includes(tree) && treesIn(reused).length < 5;
    TREE_EDITS[name]!(tree, isSafe ? reused : known[known.push(make(n)) - 1], n);
  };
  return { root: known[0], apply };
}

/** Applies an event to a wire form. `sets` has the members of each Set before the edit, in order. */
function replay(state: any, { kind, path, origin }: Change, sets: Map<object, unknown[]>) {
  const { oldValue, newValue } = origin;
  const last = path.at(-1)!;
  const holder = path.slice(0, -1).reduce((each, key) => each[key], state);
  if (kind === 'splice') holder.splice(last, (oldValue as unknown[]).length, ...wire(newValue));
  else if (kind === 'add') holder[last].push(wire(newValue));
  else if (kind === 'remove') holder[last].splice(sets.get(origin.source)!.indexOf(oldValue), 1);
  else if (kind === 'clear') holder[last] = Array.isArray(holder[last]) ? [] : {};
  else if (newValue === undefined) delete holder[last];
  else holder[last] = wire(newValue);
}

function edited(before: Steps) {
  const [model, oracle] = [editor(modelTree), editor(plainTree)];
  const run = (more: Steps) => more.forEach((each) => [model, oracle].forEach(({ apply }) => apply(each)));
  run(before);
  return { root: model.root as Tree, expected: () => wire(oracle.root), run };
}

const settings = { seed: 20270105, numRuns: 150 };

test('replaying the events rebuilds the state', () => {
  const kinds = new Set<string>();
  const property = fc.property(steps, steps, (before, after) => {
    const { root, expected, run } = edited(before);
    const state = expected();
    let sets: Map<object, unknown[]>;
    root.watch((change) => (kinds.add(change.kind), replay(state, change, sets)));
    for (const each of after) {
      sets = new Map(treesIn(root).map((tree) => [tree, [...tree.set]]));
      run([each]);
      expect(state).toEqual(expected());
    }
    expect(root.serialize()).toEqual(expected());
  });
  fc.assert(property, settings);
  expect([...kinds].sort()).toEqual(['add', 'clear', 'delete', 'remove', 'set', 'splice']);
}, 60_000);

test('rollback restores the commit, with the same instances', () => {
  const property = fc.property(steps, steps, fc.boolean(), (before, after, isWatched) => {
    const { root, expected, run } = edited(before);
    if (isWatched) root.watch(() => {});
    const [committed, instances] = [expected(), new Set(treesIn(commit(root)))];
    run(after);
    rollback(root);
    expect(unordered(root)).toEqual(unordered(Tree.parse(committed)));
    expect(isChanged(root)).toBe(false);
    expect(new Set([...instances, ...treesIn(root)]).size).toBe(instances.size);
  });
  fc.assert(property, settings);
}, 60_000);

test('changesOf, sent as JSON to a copy of the commit, gives the state', () => {
  const property = fc.property(steps, steps, (before, after) => {
    const { root, expected, run } = edited(before);
    const remote = Tree.parse(expected());
    commit(root);
    run(after);
    const body = JSON.parse(JSON.stringify(changesOf(root)));
    const differs = JSON.stringify(unordered(remote)) !== JSON.stringify(unordered(root));
    expect([isChanged(root), Object.keys(body).length > 0, !equals(remote, root)]).toEqual(
      Array(3).fill(differs),
    );
    expect(unordered(remote.patch(body))).toEqual(unordered(Tree.parse(expected())));
  });
  fc.assert(property, settings);
}, 60_000);

test("fast-json-patch applying diff(a, b) to a's wire form gives b's", () => {
  const property = fc.property(steps, steps, (before, after) => {
    const { root, expected, run } = edited(before);
    const [a, wireOfA] = [clone(root), expected()];
    run(after);
    expect(jsonPatch.applyPatch(wireOfA, diff(a, root), true).newDocument).toEqual(expected());
  });
  fc.assert(property, settings);
}, 60_000);

/** A tree as data in which the order of a Set, a Map or a record no longer shows. */
function unordered({ size, child, list, grid, map, set, record }: Tree): unknown {
  const sorted = (items: unknown[]) =>
    items
      .map((item) => JSON.stringify(item))
      .sort()
      .map((text) => JSON.parse(text));
  const keyed = (entries: [string, Tree][]) => sorted(entries.map(([key, tree]) => [key, unordered(tree)]));
  const collections = [keyed([...map]), sorted([...set].map(unordered)), keyed(Object.entries(record))];
  return [size, child ? unordered(child) : null, list.map(unordered), wire(grid), ...collections];
}
