import { clone, equals } from 'entt-models';
import type { Line, NewOrder } from '../../models';

const ORDER_FIELDS = ['reference', 'status', 'deliverOn', 'payment', 'notes'] as const;
const CUSTOMER_FIELDS = ['name', 'email'] as const;
const LINE_FIELDS = ['quantity', 'unitPrice'] as const;

/** What both sides changed, each in its own way. */
export type Clash =
  | { field: (typeof ORDER_FIELDS)[number] | `customer.${(typeof CUSTOMER_FIELDS)[number]}` }
  | { product: string };

/**
 * Brings into `mine` what `theirs` has changed since `base`, which a new order lacks.
 * Where the two clash, it keeps what was typed here, and gives the place for the person to look at.
 */
export function mergeOrder(mine: NewOrder, theirs: NewOrder, base: NewOrder | undefined): Clash[] {
  const own = mergeFields(ORDER_FIELDS, mine, theirs, base);
  const customer = mergeFields(CUSTOMER_FIELDS, mine.customer, theirs.customer, base?.customer);
  return [
    ...own.map((field) => ({ field })),
    ...customer.map((name) => ({ field: `customer.${name}` as const })),
    ...mergeLines(mine.lines, theirs.lines, base?.lines ?? []).map((product) => ({ product })),
  ];
}

function mergeFields<T, Key extends keyof T>(keys: readonly Key[], mine: T, theirs: T, base?: T): Key[] {
  const clashes: Key[] = [];
  for (const key of keys) {
    if (equals(theirs[key], mine[key]) || (base && equals(theirs[key], base[key]))) continue;
    if (base && equals(mine[key], base[key])) mine[key] = clone(theirs[key]);
    else clashes.push(key);
  }
  return clashes;
}

function mergeLines(lines: Line[], theirLines: Line[], baseLines: Line[]): string[] {
  const [mine, theirs, base] = [lines, theirLines, baseLines].map(byProduct);
  const clashes = new Set<string>();
  for (const key of new Set([...base.keys(), ...theirs.keys()])) {
    const [my, their, old] = [mine.get(key), theirs.get(key), base.get(key)];
    if (equals(their, old) || equals(their, my)) continue;
    if (my && their) {
      if (mergeFields(LINE_FIELDS, my, their, old).length) clashes.add(my.product);
    } else if (my && equals(my, old)) lines.splice(lines.indexOf(my), 1);
    else if (their && !old) lines.push(clone(their));
    // One side has removed a line that the other has changed.
    else clashes.add(old!.product);
  }
  return [...clashes];
}

/** A line has no id, so it is known by its product, and by how many lines before it have that product. */
function byProduct(lines: Line[]): Map<string, Line> {
  const placeOf = (line: Line): number =>
    lines.filter(({ product }) => product === line.product).indexOf(line);
  return new Map(lines.map((line) => [`${placeOf(line)} ${line.product}`, line]));
}
