import { toRaw } from 'vue';
import { childrenOf, isObject, type Path } from './paths';

/** A place that survives the moving of rows: the nearest list item that holds it, and the way on from there. */
export interface Place {
  /** Undefined outside any list. */
  readonly row: object | undefined;
  readonly rest: Path;
}

/** Where the rows of a draft are at one moment. What a form knows about a row follows the row, not its index. */
export class Layout {
  private readonly paths = new Map<object, Path>();
  private readonly rows = new Map<string, object>();

  constructor(draft: object) {
    const open = new Set<object>();
    const visit = (holder: object, path: Path): void => {
      if (open.has(holder)) return;
      open.add(holder);
      for (const [key, child] of childrenOf(holder)) {
        if (!isObject(child) || child instanceof Date) continue;
        // An object that is listed twice is a row in its first place only.
        if (Array.isArray(holder) && !this.paths.has(toRaw(child))) {
          this.paths.set(toRaw(child), [...path, key]);
          this.rows.set(keyOf([...path, key]), toRaw(child));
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
