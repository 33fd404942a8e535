import { shallowReactive, toRaw, type Ref } from 'vue';
import type { FormIssue } from './issues';
import { serialOf, type Layout, type Place } from './layout';
import { childOf, isObject, valueAt, type Path } from './paths';

interface Part {
  readonly place: Place;
  readonly values: Record<string, unknown>;
  /** What the draft has in its place, and the serial of what holds that. Once either changes, the part is history. */
  readonly covered: unknown;
  readonly holder: number | undefined;
  /** Why there is no instance, by paths that start at the part. */
  readonly issues: readonly FormIssue[];
}

/**
 * Values that make no instance yet: those of a union whose kind is not chosen, or those that a class with `construct`
 * refuses. They lie over the draft, so that the inputs show them and the draft holds only real instances.
 */
export class Unfinished {
  private readonly parts = shallowReactive(new Map<string, Part>());

  constructor(
    private readonly draft: Readonly<Ref<object>>,
    private readonly layout: Readonly<Ref<Layout>>,
  ) {}

  /** What the inputs stand for at a path. */
  valueAt(path: Path): unknown {
    if (!this.parts.size || !path.length) return valueAt(this.draft.value, path);
    const holder = this.valueAt(path.slice(0, -1));
    return this.partAt(path, holder)?.values ?? childOf(holder, path.at(-1)!);
  }

  /** What lies under any unfinished values at a path. */
  coveredAt(path: Path): unknown {
    return childOf(this.valueAt(path.slice(0, -1)), path.at(-1)!);
  }

  keep(path: Path, values: Record<string, unknown>, issues: readonly FormIssue[]): void {
    const holder = this.valueAt(path.slice(0, -1));
    this.parts.set(this.layout.value.idOf(path), {
      place: this.layout.value.placeOf(path),
      values,
      covered: toRaw(this.coveredAt(path)),
      holder: isObject(holder) ? serialOf(holder) : undefined,
      issues,
    });
  }

  drop(path: Path): void {
    this.parts.delete(this.layout.value.idOf(path));
  }

  has(path: Path): boolean {
    return this.parts.size > 0 && path.length > 0 && !!this.partAt(path);
  }

  issues(): FormIssue[] {
    return [...this.parts.values()].flatMap((part) => {
      const start = this.pathOf(part);
      return start ? part.issues.map((issue) => ({ ...issue, path: [...start, ...issue.path] })) : [];
    });
  }

  /** Forgets the parts that code has overwritten. */
  prune(): void {
    for (const [id, part] of this.parts) if (!this.pathOf(part)) this.parts.delete(id);
  }

  clear(): void {
    this.parts.clear();
  }

  private pathOf(part: Part): Path | undefined {
    const path = this.layout.value.pathOf(part.place);
    return path && this.partAt(path) === part ? path : undefined;
  }

  private partAt(path: Path, holder = this.valueAt(path.slice(0, -1))): Part | undefined {
    const part = this.parts.get(this.layout.value.idOf(path));
    if (!part || part.covered !== toRaw(childOf(holder, path.at(-1)!))) return undefined;
    return part.holder === undefined || (isObject(holder) && serialOf(holder) === part.holder)
      ? part
      : undefined;
  }
}
