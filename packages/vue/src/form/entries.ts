import { clone, equals } from 'entt-models';
import { shallowReactive, type Ref } from 'vue';
import { isInstance } from '../model-class';
import type { FormIssue } from './issues';
import { serialOf, type Layout, type Place } from './layout';
import { fieldOf, isObject, type Path } from './paths';
import type { Unfinished } from './unfinished';

/** The last thing that was put into an input. */
export interface Entry {
  readonly input: unknown;
  /** It came through `typed`, not `value`. */
  readonly isTyped: boolean;
  /** Why the input gave no value. */
  readonly issues: readonly FormIssue[];
  /** How the field was empty before, so that typing and deleting again changes nothing. */
  readonly before: { readonly blank: unknown } | undefined;
}

interface PlacedEntry extends Entry {
  readonly place: Place;
  /** The serial of the model or collection that was written to. */
  readonly holder: number | undefined;
  /** What the field held straight afterwards. Once it holds something else, the entry is history. */
  readonly stored: unknown;
}

/** What the person put into the inputs, which the draft cannot tell: "1." and "1" are the same number. */
export class Entries {
  private readonly entries = shallowReactive(new Map<string, PlacedEntry>());

  constructor(
    private readonly values: Pick<Unfinished, 'valueAt'>,
    private readonly layout: Readonly<Ref<Layout>>,
  ) {}

  at(path: Path): Entry | undefined {
    const entry = this.entries.get(this.layout.value.idOf(path));
    if (!entry || entry.holder !== this.holderAt(path)) return undefined;
    return equals(entry.stored, this.values.valueAt(path)) ? entry : undefined;
  }

  set(path: Path, entry: Entry): void {
    const place = this.layout.value.placeOf(path);
    const stored = clone(this.values.valueAt(path));
    this.entries.set(this.layout.value.idOf(path), { ...entry, place, holder: this.holderAt(path), stored });
  }

  /** The issues of the inputs whose text could not be stored. */
  issues(): FormIssue[] {
    return [...this.entries.values()].flatMap((entry) => {
      const path = entry.issues.length ? this.pathOf(entry) : undefined;
      return path ? entry.issues.map(({ code, message, params }) => ({ path, code, message, params })) : [];
    });
  }

  /** Forgets the entries that code has overwritten, so that none returns when its value does. */
  prune(): void {
    for (const [id, entry] of this.entries) if (!this.pathOf(entry)) this.entries.delete(id);
  }

  clear(): void {
    this.entries.clear();
  }

  private pathOf(entry: PlacedEntry): Path | undefined {
    const path = this.layout.value.pathOf(entry.place);
    return path && this.at(path) === entry ? path : undefined;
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
