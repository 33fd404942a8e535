import { clone, equals } from 'entt-models';
import { isInstance } from '../model-class';
import type { RawIssue } from './issues';
import { serialOf } from './layout';
import { Notes, type Desk } from './notes';
import { fieldOf, isObject, type Path } from './paths';
import type { Unfinished } from './unfinished';

/** The last thing that was put into an input. */
export interface Entry {
  readonly input: unknown;
  /** It came through `typed`, not `value`. */
  readonly isTyped: boolean;
  /** The locale in which its text is a number. */
  readonly locale?: string | undefined;
  /** Why the input gave no value. */
  readonly issues: readonly RawIssue[];
  /** How the field was empty before, so that typing and deleting again changes nothing. */
  readonly before: { readonly blank: unknown } | undefined;
}

interface PlacedEntry extends Entry {
  /** The serial of the model or collection that was written to. */
  readonly holder: number | undefined;
  /** What the field held straight afterwards. Once it holds something else, the entry is history. */
  readonly stored: unknown;
}

/** What the person put into the inputs, which the draft cannot tell: "1." and "1" are the same number. */
export class Entries extends Notes<PlacedEntry> {
  constructor(
    desk: Desk,
    private readonly values: Pick<Unfinished, 'valueAt'>,
  ) {
    super(
      desk,
      (entry, path) => entry.holder === this.holderAt(path) && equals(entry.stored, values.valueAt(path)),
      (path) => !this.hasPlace(path),
    );
  }

  /** Call it straight after the write. */
  enter(path: Path, entry: Entry): void {
    this.set(path, { ...entry, holder: this.holderAt(path), stored: clone(this.values.valueAt(path)) });
  }

  hasPlace(path: Path): boolean {
    return this.holderAt(path) !== undefined;
  }

  /** Undefined for a place that is gone, which would otherwise look like one that was left empty. */
  private holderAt(path: Path): number | undefined {
    const holder = this.values.valueAt(path.slice(0, -1));
    const key = path.at(-1)!;
    const isGone = Array.isArray(holder)
      ? Number(key) >= holder.length
      : isInstance(holder) && !fieldOf(holder, key);
    return isObject(holder) && !isGone ? serialOf(holder) : undefined;
  }
}
