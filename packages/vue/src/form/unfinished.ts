import { shallowReactive, toRaw, type Ref } from 'vue';
import type { RawIssue } from './issues';
import { serialOf } from './layout';
import { Notes, type Desk } from './notes';
import { childOf, isObject, type Path } from './paths';

interface Part {
  readonly values: Record<string, unknown>;
  /** What the draft has in its place, and the serial of what holds that. Once either changes, the part is history. */
  readonly covered: unknown;
  readonly holder: number | undefined;
  /** Why there is no instance. */
  readonly issues: readonly RawIssue[];
}

/**
 * Values that make no instance yet: those of a union whose kind is not chosen, or those that a class with `construct`
 * refuses. They lie over the draft, so that the inputs show them and the draft holds only real instances.
 */
export class Unfinished extends Notes<Part> {
  /** The instances that a part has ever lain over. Most of a path then needs no look-up. */
  private readonly covered = shallowReactive(new WeakSet<object>());

  constructor(
    desk: Desk,
    private readonly draft: Readonly<Ref<object>>,
  ) {
    super(desk, (part, path) => {
      const holder = this.valueAt(path.slice(0, -1));
      const isHeld = part.holder === undefined || (isObject(holder) && serialOf(holder) === part.holder);
      return isHeld && part.covered === toRaw(childOf(holder, path.at(-1)!));
    });
  }

  /** What the inputs stand for at a path. */
  valueAt(path: Path): unknown {
    return this.valuesAlong(path).at(-1);
  }

  /** The same for the root, and for each key of the path. */
  valuesAlong(path: Path): unknown[] {
    const values: unknown[] = [this.draft.value];
    for (const [index, key] of path.entries()) {
      const covered = childOf(values[index], key);
      const mayBeCovered = covered == null || (isObject(covered) && this.covered.has(toRaw(covered)));
      values.push((mayBeCovered && this.at(path.slice(0, index + 1))?.values) || covered);
    }
    return values;
  }

  /** What lies under any unfinished values at a path. */
  coveredAt(path: Path): unknown {
    return childOf(this.valueAt(path.slice(0, -1)), path.at(-1)!);
  }

  keep(path: Path, values: Record<string, unknown>, issues: readonly RawIssue[]): void {
    const holder = this.valueAt(path.slice(0, -1));
    const covered = toRaw(this.coveredAt(path));
    if (isObject(covered)) this.covered.add(covered);
    this.set(path, { values, covered, holder: isObject(holder) ? serialOf(holder) : undefined, issues });
  }

  has(path: Path): boolean {
    return path.length > 0 && !!this.at(path);
  }

  /** The parts at a path and on the way there. */
  along(path: Path): [Path, Part][] {
    return path.flatMap((_, index): [Path, Part][] => {
      const start = path.slice(0, index + 1);
      const part = this.at(start);
      return part ? [[start, part]] : [];
    });
  }
}
