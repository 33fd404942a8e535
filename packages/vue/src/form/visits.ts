import { shallowReactive, toRaw, type Ref } from 'vue';
import { idOf, Layout, type Places } from './layout';
import { keysOf, valueAt, type Path } from './paths';

/** The places whose errors show: the inputs that have been left, and the parts that code has touched. */
export class Visits {
  private readonly left = shallowReactive(new Set<string>());
  /** Each stands for all that is under it, as far as the next row. So a row that is added later starts untouched. */
  private readonly parts = shallowReactive(new Set<string>());

  constructor(
    private readonly draft: Readonly<Ref<object>>,
    private readonly places: Places,
  ) {}

  leave(path: Path): void {
    this.left.add(this.places.idAt(path));
  }

  touch(path: Path): void {
    const [, ...rows] = new Layout(toRaw(valueAt(this.draft.value, path))).paths.keys();
    this.parts.add(this.places.idAt(path));
    for (const row of rows) this.parts.add(idOf({ row, rest: [] }));
  }

  has(path: Path): boolean {
    const { row, rest } = this.places.placeOf(path);
    for (let length = 0; length <= rest.length; length++)
      if (this.parts.has(idOf({ row, rest: rest.slice(0, length) }))) return true;
    return this.left.has(idOf({ row, rest }));
  }

  /** The paths that they have in a layout. */
  listIn({ paths }: Layout): Record<'left' | 'touched', Path[]> {
    const pathsOf = (ids: ReadonlySet<string>): Path[] =>
      [...ids].flatMap((id) => {
        const [row, ...rest] = keysOf(id);
        const start = paths.get(Number(row));
        return start ? [[...start, ...rest]] : [];
      });
    return { left: pathsOf(this.left), touched: pathsOf(this.parts) };
  }

  clear(): void {
    this.left.clear();
    this.parts.clear();
  }
}
