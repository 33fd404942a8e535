import { clone, equals, ValidationError, type Messages, type ParseResult, type Type } from 'entt-models';
import { shallowReactive, toRaw, type Ref } from 'vue';
import { blankAt, writeAt } from './draft';
import type { FormIssue } from './issues';
import { keyOf, type Layout, type Place } from './layout';
import { valueAt, type Path } from './paths';
import { isBlank, readBadInput, readInput, showValue } from './text';

/** The last thing that was put into an input. */
interface Entry {
  readonly place: Place;
  /** The model or collection that was written to. */
  readonly holder: unknown;
  readonly input: unknown;
  /** What the draft held straight afterwards. Once it holds something else, the entry is history. */
  readonly stored: unknown;
  /** Why the input gave no value. */
  readonly issues: readonly FormIssue[];
  /** How the field was empty before, so that typing and deleting again changes nothing. */
  readonly before: { readonly blank: unknown } | undefined;
}

/** What the person did to the inputs, which the draft cannot tell: "1." and "1" are the same number. */
export class Inputs {
  private readonly entries = shallowReactive(new Map<string, Entry>());
  private readonly visited = shallowReactive(new Set<string>());
  private readonly rowIds = new WeakMap<object, number>();
  private rowCount = 0;

  constructor(
    private readonly draft: Readonly<Ref<object>>,
    private readonly layout: Readonly<Ref<Layout>>,
    private readonly messages: Messages | undefined,
  ) {}

  /** The text as it was typed, for as long as the draft holds what came of it. */
  read(path: Path, type: Type): unknown {
    const entry = this.entryAt(path);
    const isTyped = typeof entry?.input === 'string' || entry?.issues.length;
    return isTyped ? entry.input : showValue(type, valueAt(this.draft.value, path));
  }

  write(path: Path, type: Type, input: unknown): void {
    this.store(path, input, isBlank(input) ? undefined : readInput(type, input, path, this.messages));
  }

  /** A browser gives half a date as no text at all, which in an optional field would be dropped without a word. */
  inspect(path: Path, element: Partial<HTMLInputElement> | undefined): void {
    if (element?.value !== '' || !element.validity) return;
    if (element.validity.badInput) this.store(path, '', readBadInput(element.type!, path, this.messages));
    else if (this.entryAt(path)?.input === '') this.store(path, '', undefined);
  }

  /** `result` is undefined for a blank. */
  private store(path: Path, input: unknown, result: ParseResult<unknown> | undefined): void {
    const draft = this.draft.value;
    const current = valueAt(draft, path);
    const before = this.entryAt(path)?.before ?? (isBlank(current) ? { blank: current } : undefined);
    let issues: readonly FormIssue[] = result?.ok === false ? result.issues : [];
    try {
      // Text that is no value leaves the field empty: the draft never keeps what the input no longer shows.
      writeAt(draft, path, result?.ok ? result.value : before ? before.blank : blankAt(draft, path));
    } catch (error) {
      // A field with `reject: 'throw'`.
      if (!(error instanceof ValidationError)) throw error;
      if (!issues.length) issues = error.issues;
    }
    const place = this.layout.value.placeOf(path);
    const stored = clone(valueAt(draft, path));
    this.entries.set(this.idOf(path), { place, holder: this.holderAt(path), input, stored, issues, before });
  }

  /** The issues of the inputs whose text could not be stored. */
  issues(): FormIssue[] {
    return [...this.entries.values()].flatMap((entry) => {
      const path = entry.issues.length ? this.layout.value.pathOf(entry.place) : undefined;
      if (!path || this.entryAt(path) !== entry) return [];
      return entry.issues.map(({ code, message, params }) => ({ path, code, message, params }));
    });
  }

  visit(path: Path): void {
    this.visited.add(this.idOf(path));
  }

  isVisited(path: Path): boolean {
    return this.visited.has(this.idOf(path));
  }

  clear(): void {
    this.entries.clear();
    this.visited.clear();
  }

  /** Forgets the entries that code has overwritten, so that none returns when its value does. */
  prune(): void {
    for (const [id, entry] of this.entries) {
      const path = this.layout.value.pathOf(entry.place);
      if (!path || this.entryAt(path) !== entry) this.entries.delete(id);
    }
  }

  private entryAt(path: Path): Entry | undefined {
    const entry = this.entries.get(this.idOf(path));
    if (!entry || entry.holder !== this.holderAt(path)) return undefined;
    return equals(entry.stored, valueAt(this.draft.value, path)) ? entry : undefined;
  }

  /** Undefined for a place that is gone, which would otherwise look like one that was left empty. */
  private holderAt(path: Path): unknown {
    const holder = valueAt(this.draft.value, path.slice(0, -1));
    return Array.isArray(holder) && Number(path.at(-1)) >= holder.length ? undefined : toRaw(holder);
  }

  private idOf(path: Path): string {
    const { row, rest } = this.layout.value.placeOf(path);
    if (row && !this.rowIds.has(row)) this.rowIds.set(row, ++this.rowCount);
    return keyOf([row ? this.rowIds.get(row)! : 0, ...rest]);
  }
}
