import { clone } from 'entt-models';
import { computed, shallowReactive, shallowRef, toRaw, type Ref } from 'vue';
import { differenceFrom } from './difference';
import type { RawIssue } from './issues';
import { idOf, Layout, type Place, type Places } from './layout';
import { childOf, fieldOf, valueAt, type Path } from './paths';
import { Tally } from './tally';

/** The draft at one moment. An answer about it comes later, when the draft may have changed. */
export interface Moment<T extends object = object> {
  readonly value: T;
  readonly layout: Layout;
}

export function momentOf<T extends object>(draft: T, value = clone(toRaw(draft))): Moment<T> {
  return { value, layout: new Layout(toRaw(draft)) };
}

/** The issues at one place, which hold only while its field has the value that was judged. */
interface Verdict {
  readonly issues: RawIssue[];
  /** Undefined once the row is gone. */
  path(): Path | undefined;
  isLapsed(): boolean;
}

const STANDS = 1;

/** What a server has said about a draft. */
export class Verdicts {
  private readonly byId = shallowReactive(new Map<string, Verdict>());
  private readonly tally = shallowRef(tallyOf([]));

  constructor(
    private readonly draft: Readonly<Ref<object>>,
    private readonly places: Places,
  ) {}

  get isEmpty(): boolean {
    return !(this.tally.value.flags & STANDS);
  }

  /** Replaces all that was said before. */
  hear(issues: readonly RawIssue[], { value, layout }: Moment): void {
    const verdicts = new Map<string, Verdict>();
    for (const issue of issues) {
      const place = layout.placeOf(issue.path);
      const id = idOf(place);
      if (!verdicts.has(id)) verdicts.set(id, this.verdictOn(place, judgedAt(value, issue.path)));
      verdicts.get(id)!.issues.push(issue);
    }
    this.keep(verdicts);
  }

  clear(): void {
    this.keep(new Map());
  }

  at(path: Path): RawIssue[] {
    const verdict = this.byId.get(this.places.idAt(path));
    return verdict && !verdict.isLapsed() ? verdict.issues.map((issue) => ({ ...issue, path })) : [];
  }

  all(): RawIssue[] {
    const standing = this.tally.value.having(STANDS);
    return standing.flatMap(({ issues, path }) => issues.map((issue) => ({ ...issue, path: path()! })));
  }

  private verdictOn(place: Place, judged: unknown): Verdict {
    const path = computed(() => this.places.pathOf(place));
    const isLapsed = differenceFrom(judged, () => path.value && judgedAt(this.draft.value, path.value));
    return { issues: [], path: () => path.value, isLapsed };
  }

  private keep(verdicts: ReadonlyMap<string, Verdict>): void {
    // One by one, since clearing a Map would wake the readers of every key.
    for (const id of [...this.byId.keys()]) if (!verdicts.has(id)) this.byId.delete(id);
    for (const [id, verdict] of verdicts) this.byId.set(id, verdict);
    this.tally.value = tallyOf([...verdicts.values()]);
  }
}

function tallyOf(verdicts: readonly Verdict[]): Tally<Verdict> {
  return new Tally(verdicts, ({ path, isLapsed }) => (path() && !isLapsed() ? STANDS : 0));
}

/** An issue with a computed field is one with the model that computes it. */
function judgedAt(root: object, path: Path): unknown {
  const holder = valueAt(root, path.slice(0, -1));
  const key = path.at(-1);
  return key === undefined || fieldOf(holder, key)?.computed ? holder : childOf(holder, key);
}
