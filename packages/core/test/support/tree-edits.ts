// Edits to anything with the fields size, child, list, grid, map, set and record.

/** `other` is a new tree, or one that was or still is somewhere else. */
export type TreeEdit = (tree: any, other: any, n: number) => unknown;

export const key = (n: number) => ['a', 'b', 'c/~', 'toString'][n % 4]!;

export const TREE_EDITS: Record<string, TreeEdit> = {
  assign: (tree, _, n) => (tree.size = n),
  adopt: (tree, other) => (tree.child = other),
  abandon: (tree) => (tree.child = undefined),
  push: ({ list }, other) => list.push(other),
  unshift: ({ list }, other) => list.unshift(other),
  pop: ({ list }) => list.pop(),
  shift: ({ list }) => list.shift(),
  insert: ({ list }, other, n) => list.splice(n % 3, n % 2, other),
  remove: ({ list }, _, n) => list.splice((n % 5) - 2, n % 3),
  index: ({ list }, other, n) => (list[n % (list.length + 1)] = other),
  truncate: ({ list }, _, n) => (list.length = n % (list.length + 1)),
  sort: ({ list }) => list.sort((a: any, b: any) => a.size - b.size),
  reverse: ({ list }) => list.reverse(),
  copyWithin: ({ list }) => list.copyWithin(0, 1),
  newList: (tree, other) => (tree.list = [other, ...tree.list]),
  addRow: ({ grid }, _, n) => grid.splice(n % 2, 0, [n]),
  addCell: ({ grid }, _, n) => grid[n % 2]?.push(n),
  mapSet: ({ map }, other, n) => map.set(key(n), other),
  mapDelete: ({ map }, _, n) => map.delete(key(n)),
  mapClear: ({ map }) => map.clear(),
  setAdd: ({ set }, other) => set.add(other),
  setDelete: ({ set }, _, n) => set.delete([...set][n % 2]),
  setClear: ({ set }) => set.clear(),
  recordSet: ({ record }, other, n) => (record[key(n)] = other),
  recordDelete: ({ record }, _, n) => delete record[key(n)],
};
