import { toRaw } from 'vue';
import { isInstance } from '../model-class';
import { childrenOf, isObject, type Path } from './paths';
import { reachPrivateState } from './private-state';

const serials = new WeakMap<object, number>();
let serialCount = 0;

/** The number by which a form knows a model or a collection, through a proxy or not. */
export function serialOf(value: object): number {
  if (!serials.has(toRaw(value))) serials.set(toRaw(value), ++serialCount);
  return serials.get(toRaw(value))!;
}

/** An object that is made in place of another takes over its typed text and its errors. */
export function asSuccessor<T extends object>(next: T, previous: unknown): T {
  if (isObject(previous)) serials.set(toRaw(next), serialOf(previous));
  return next;
}

/** A place that survives the moving of rows: the nearest list item that holds it, and the way on from there. */
export interface Place {
  /** Its serial. Undefined outside any list. */
  readonly row: number | undefined;
  readonly rest: Path;
}

/** Where the rows of a draft are at one moment. What a form knows about a row follows the row, not its index. */
export class Layout {
  private readonly paths = new Map<number, Path>();
  private readonly rows = new Map<string, number>();

  constructor(draft: object) {
    const open = new Set<object>();
    const visit = (holder: object, path: Path): void => {
      if (open.has(holder)) return;
      open.add(holder);
      // This walk is the first to read whatever enters the draft.
      if (isInstance(holder)) reachPrivateState(holder);
      for (const [key, child] of childrenOf(holder)) {
        if (!isObject(child) || child instanceof Date) continue;
        // An object that is listed twice is a row in its first place only.
        if (Array.isArray(holder) && !this.paths.has(serialOf(child))) {
          this.paths.set(serialOf(child), [...path, key]);
          this.rows.set(keyOf([...path, key]), serialOf(child));
        }
        visit(child, [...path, key]);
      }
      open.delete(holder);
    };
    visit(draft, []);
  }

  placeOf(path: Path): Place {
    for (let length = path.length; length > 0; length--) {
      const row = this.rows.get(keyOf(path.slice(0, length)));
      if (row) return { row, rest: path.slice(length) };
    }
    return { row: undefined, rest: path };
  }

  /** One text for a place. */
  idOf(path: Path): string {
    const { row = 0, rest } = this.placeOf(path);
    return keyOf([row, ...rest]);
  }

  /** Undefined if the row has been removed. */
  pathOf({ row, rest }: Place): Path | undefined {
    const start = row ? this.paths.get(row) : [];
    return start && [...start, ...rest];
  }
}

/** One text for a path, whether its indexes are numbers or digits. */
export function keyOf(path: Path): string {
  return JSON.stringify(path.map(String));
}
