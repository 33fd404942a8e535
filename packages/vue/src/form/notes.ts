import { shallowReactive, watch, type EffectScope } from 'vue';
import type { RawIssue } from './issues';
import { idOf, type Place, type Places } from './layout';
import type { Path } from './paths';

interface Note {
  /** By paths that start at its place. */
  readonly issues: readonly RawIssue[];
}

interface Placed<T> {
  readonly note: T;
  readonly place: Place;
}

/** One change to the notes of a form. */
export interface Amendment {
  /** Either note has issues, so the draft alone does not tell what the input held. */
  readonly isUnread: boolean;
  /** Takes it back, and the next time makes it again. */
  swap(): void;
}

/** What all the notes of a form share. */
export interface Desk {
  readonly places: Places;
  readonly scope: EffectScope;
  onAmended(amendment: Amendment): void;
}

/** What a form knows about places of its draft. A note follows its row, and is forgotten once `holds` says no. */
export class Notes<T extends Note> {
  private readonly notes = shallowReactive(new Map<string, Placed<T>>());
  private readonly withIssues = shallowReactive(new Map<string, Placed<T>>());
  private readonly watchers = new Map<string, () => void>();

  constructor(
    private readonly desk: Desk,
    private readonly holds: (note: T, path: Path) => boolean,
    private readonly isGone: (path: Path) => boolean = () => false,
  ) {}

  at(path: Path): T | undefined {
    const note = this.notes.get(this.desk.places.idAt(path))?.note;
    return note && this.holds(note, path) ? note : undefined;
  }

  /** Undefined removes the note. */
  set(path: Path, note: T | undefined): void {
    const place = this.desk.places.placeOf(path);
    this.amend(idOf(place), note && { note, place });
  }

  /** The notes that hold, with the paths that they have now. */
  all(which: 'all' | 'withIssues'): [Path, T][] {
    return [...(which === 'all' ? this.notes : this.withIssues).values()].flatMap((placed): [Path, T][] => {
      const path = this.pathOf(placed);
      return path ? [[path, placed.note]] : [];
    });
  }

  clear(): void {
    for (const id of [...this.notes.keys()]) this.amend(id, undefined);
  }

  private pathOf({ note, place }: Placed<T>): Path | undefined {
    const path = this.desk.places.pathOf(place);
    return path && this.holds(note, path) ? path : undefined;
  }

  private amend(id: string, next: Placed<T> | undefined): void {
    let other = next;
    const swap = (): void => {
      const present = this.notes.get(id);
      this.put(id, other);
      other = present;
    };
    swap();
    this.desk.onAmended({ isUnread: [next, other].some((each) => each?.note.issues.length), swap });
  }

  private put(id: string, placed: Placed<T> | undefined): void {
    if (placed?.note.issues.length) this.withIssues.set(id, placed);
    else this.withIssues.delete(id);
    if (placed) {
      this.notes.set(id, placed);
      if (!this.watchers.has(id) && this.desk.scope.active) this.watchers.set(id, this.forgetWhenStale(id));
    } else {
      this.notes.delete(id);
      this.watchers.get(id)?.();
      this.watchers.delete(id);
    }
  }

  /**
   * A note that code has overwritten must not return when its value does. But what could not be read waits for a place that
   * is gone, since an undo may bring that back.
   */
  private forgetWhenStale(id: string): () => void {
    const isStale = (): boolean => {
      const placed = this.notes.get(id);
      if (!placed || this.pathOf(placed)) return false;
      const path = this.desk.places.pathOf(placed.place);
      return !placed.note.issues.length || (!!path && !this.isGone(path));
    };
    return this.desk.scope.run(() => watch(isStale, (stale) => stale && this.put(id, undefined)))!;
  }
}
