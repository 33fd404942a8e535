import { schemaOf } from 'entt-models';
import { computed, toRaw, type ComputedRef, type Ref } from 'vue';
import { isInstance } from '../model-class';
import { withoutNull } from './kinds';
import { childOf, childrenOf, isObject, keyOf, valueAt, type Key, type Path } from './paths';

const serials = new WeakMap<object, number>();
let serialCount = 0;

/** The number by which a form knows a model or a collection, through a proxy or not. */
export function serialOf(value: object): number {
  if (!serials.has(toRaw(value))) serials.set(toRaw(value), ++serialCount);
  return serials.get(toRaw(value))!;
}

/** An object that is made in place of another takes over its typed text and its errors. */
export function asSuccessor<T extends object>(next: T, previous: unknown): T {
  if (isObject(previous)) adoptSerial(next, serialOf(previous));
  return next;
}

/** The same for a row that is known only by its serial. */
export function adoptSerial(next: object, serial: number): void {
  serials.set(toRaw(next), serial);
}

/** A place that survives the moving of rows: the nearest list item that holds it, and the way on from there. */
export interface Place {
  /** Its serial. Zero outside any list. */
  readonly row: number;
  readonly rest: Path;
  /** Where the row was last seen. */
  start: Path;
}

/** One text for a place. */
export function idOf({ row, rest }: Pick<Place, 'row' | 'rest'>): string {
  return keyOf([row, ...rest]);
}

function isContainer(value: unknown): value is object {
  return isObject(value) && !(value instanceof Date);
}

/** The children that may hold rows. A layout that read the others would be outdated by every keystroke. */
function candidatesIn(holder: object): [Key, unknown][] {
  if (!isInstance(holder)) return childrenOf(holder);
  return schemaOf(holder)
    .fields.filter(({ computed, type }) => !computed && withoutNull(type)['~kind'] !== 'scalar')
    .map(({ name }) => [name, childOf(holder, name)]);
}

/** Where the rows under a value are at one moment. */
export class Layout {
  /** By serial. An object that is listed twice is found in its first place. */
  readonly paths = new Map<number, Path>([[0, []]]);
  private readonly rows = new Map<string, number>();

  constructor(root: unknown) {
    const open = new Set<object>();
    const visit = (holder: object, path: Path): void => {
      if (open.has(holder)) return;
      open.add(holder);
      for (const [key, child] of candidatesIn(holder)) {
        if (!isContainer(child)) continue;
        if (Array.isArray(holder)) {
          if (!this.paths.has(serialOf(child))) this.paths.set(serialOf(child), [...path, key]);
          this.rows.set(keyOf([...path, key]), serialOf(child));
        }
        visit(child, [...path, key]);
      }
      open.delete(holder);
    };
    if (isContainer(root)) visit(root, []);
  }

  placeOf(path: Path): Place {
    for (let length = path.length; length > 0; length--) {
      const start = path.slice(0, length);
      const row = this.rows.get(keyOf(start));
      if (row) return { row, rest: path.slice(length), start };
    }
    return { row: 0, rest: path, start: [] };
  }

  /** Undefined if it has no such row. */
  pathOf({ row, rest }: Place): Path | undefined {
    const start = this.paths.get(row);
    return start && [...start, ...rest];
  }
}

/** The places of a draft as it is now. A reader depends on the way to its own place, and on no other row. */
export class Places {
  private readonly layout: ComputedRef<Layout>;

  constructor(private readonly draft: Readonly<Ref<object>>) {
    this.layout = computed(() => new Layout(draft.value));
  }

  placeOf(path: Path): Place {
    let holder: unknown = this.draft.value;
    let [row, length] = [0, 0];
    for (const [index, key] of path.entries()) {
      // A field's own value is not read, so that typing wakes nobody who only wants its place.
      if (index === path.length - 1 && !Array.isArray(holder)) break;
      const child = childOf(holder, key);
      if (Array.isArray(holder) && isContainer(child)) [row, length] = [serialOf(child), index + 1];
      holder = child;
    }
    return { row, rest: path.slice(length), start: path.slice(0, length) };
  }

  idAt(path: Path): string {
    return idOf(this.placeOf(path));
  }

  /** Undefined if the row has been removed. The draft is searched only for a row that has moved. */
  pathOf(place: Place): Path | undefined {
    if (!this.isAtStart(place)) {
      const start = this.layout.value.paths.get(place.row);
      if (!start) return undefined;
      place.start = start;
    }
    return [...place.start, ...place.rest];
  }

  private isAtStart({ row, start }: Place): boolean {
    const found = valueAt(this.draft.value, start);
    return !row || (isContainer(found) && serialOf(found) === row);
  }
}
