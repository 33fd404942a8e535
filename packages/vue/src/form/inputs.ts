import { forForms, type ParseResult, type Type, type ValidateOptions } from 'entt-models';
import { effectScope, type Ref } from 'vue';
import type { Class } from '../model-class';
import { Declarations } from './declarations';
import { Elements } from './elements';
import { Entries, type Entry } from './entries';
import { outside, startingAt, type RawIssue } from './issues';
import { modelTypeOf } from './kinds';
import type { Places } from './layout';
import type { Amendment, Desk } from './notes';
import type { Numerals } from './numerals';
import { isObject, isSamePath, startsWith, valueAt, type Path } from './paths';
import { isBlank, readBadInput, readInput, showValue } from './text';
import { issuesForThrown } from './thrown';
import { isAlike, isMultiple, readTyped, showTyped, showTypedAs } from './typed';
import { Unfinished } from './unfinished';
import { Writer } from './writer';

/** The way from inputs and components into the draft, and back. `as` is the option of a field. Make it in a scope. */
export class Inputs {
  readonly declarations: Declarations;
  readonly unfinished: Unfinished;
  readonly entries: Entries;
  readonly writer: Writer;
  private readonly elements = new Elements();
  /** What each component was last given. */
  private readonly given = new Map<string, unknown>();
  /** Those of the edit in progress. */
  private amendments: Amendment[] | undefined;

  constructor(
    model: Class,
    private readonly draft: Ref<object>,
    private readonly places: Places,
    checking: ValidateOptions,
  ) {
    const desk: Desk = { places, scope: effectScope(), onAmended: (each) => this.amendments?.push(each) };
    this.unfinished = new Unfinished(desk, draft);
    this.declarations = new Declarations(modelTypeOf(model), this.unfinished);
    this.entries = new Entries(desk, this.unfinished);
    this.writer = new Writer(draft, this.declarations, this.unfinished, checking);
  }

  /** The text as it was typed, for as long as the draft holds what came of it. */
  read(path: Path, as: Type | undefined, numerals: Numerals | undefined): unknown {
    const entry = this.entries.at(path);
    const isText = typeof entry?.input === 'string' && !entry.isTyped && entry.locale === numerals?.locale;
    if (isText || entry?.issues.length) return entry.input;
    const shown = showValue(as ?? this.declarations.at(path).type, this.unfinished.valueAt(path));
    return numerals ? numerals.show(shown) : shown;
  }

  write(path: Path, as: Type | undefined, input: unknown, numerals: Numerals | undefined): void {
    const type = as ?? this.declarations.at(path).type;
    const read = (): ParseResult<unknown> =>
      numerals && typeof input === 'string' ? numerals.read(type, input) : readInput(type, input);
    this.store(
      path,
      { input, isTyped: false, locale: numerals?.locale },
      isBlank(input) ? undefined : read(),
    );
  }

  readTyped(path: Path, as: Type | undefined): unknown {
    const entry = this.entries.at(path);
    if (entry?.isTyped && (typeof entry.input === 'string' || entry.issues.length)) return entry.input;
    const value = this.unfinished.valueAt(path);
    const shown = as ? showTypedAs(as, value) : showTyped(this.declarations.at(path).type, value);
    if (!isObject(shown)) return shown;
    const id = this.places.idAt(path);
    if (!isAlike(shown, this.given.get(id))) this.given.set(id, shown);
    return this.given.get(id);
  }

  writeTyped(path: Path, as: Type | undefined, given: unknown): void {
    const type = as ?? this.declarations.at(path).type;
    const input = isMultiple(type) && given == null ? [] : given;
    const entry = this.entries.at(path);
    const isAbsent = this.unfinished.valueAt(path) == null;
    const wasAbsent = !!entry?.before && (type.is(null) || !!this.declarations.at(path).field?.optional);
    const isNone = Array.isArray(input) && !input.length && (isAbsent || wasAbsent);
    // Clearing what is empty must not make the optional model around it.
    if (isAbsent && !entry && (isNone || input == null || input === '')) return;
    const read = as ? readInput : readTyped;
    this.store(path, { input, isTyped: true }, isNone || isBlank(input) ? undefined : read(type, input));
  }

  /** Takes the files that have been chosen in an input. */
  takeFiles(path: Path, element: Partial<HTMLInputElement> | undefined): void {
    if (!element?.files) return;
    const files = Array.from(element.files);
    const choice = isMultiple(this.declarations.at(path).type) ? files : files[0];
    this.writeTyped(path, undefined, choice);
    this.hold(element, path, (now) => isAlike(this.readTyped(now, undefined), choice));
  }

  /** A browser gives half a date as no text at all, which in an optional field would be dropped without a word. */
  inspect(path: Path, element: Partial<HTMLInputElement> | undefined): void {
    if (element?.value !== '' || !element.validity) return;
    const isHalf = (entry: Entry | undefined): boolean => entry?.input === '' && entry.issues.length > 0;
    const entry = this.entries.at(path);
    if (!element.validity.badInput) {
      if (entry?.input === '') this.store(path, entry, undefined);
    } else if (!isHalf(entry)) {
      this.store(path, { input: '', isTyped: false }, readBadInput(element.type!));
      this.hold(element, path, (now) => isHalf(this.entries.at(now)));
    }
  }

  private hold(element: Partial<HTMLInputElement>, path: Path, isCurrentAt: (path: Path) => boolean): void {
    const place = this.places.placeOf(path);
    const isNamed = element.name === path.join('.');
    this.elements.hold(element, () => {
      const now = this.places.pathOf(place);
      // Under `:key="index"` a row moves on, and leaves its element to the next.
      return !!now && isCurrentAt(now) && (!isNamed || element.name === now.join('.'));
    });
  }

  /** `result` is undefined for a blank. */
  private store(
    path: Path,
    given: Omit<Entry, 'issues' | 'before'>,
    result: ParseResult<unknown> | undefined,
  ): void {
    const current = this.unfinished.valueAt(path);
    const before = this.entries.at(path)?.before ?? (isBlank(current) ? { blank: current } : undefined);
    // Text that is no value leaves the field empty: the draft never keeps what the input no longer shows.
    const value = result?.ok ? result.value : before ? before.blank : this.declarations.blankAt(path);
    this.asOneStep(path, () => {
      let found: readonly RawIssue[] = result?.ok === false ? result.issues : [];
      const others = this.entries.all('withIssues').filter(([other]) => !startsWith(other, path));
      try {
        if (result) this.writer.write(path, value);
        else this.writeBlank(path, value);
      } catch (error) {
        const refused = issuesForThrown(error, this.declarations.at(path).field, path, value);
        if (!found.length) found = refused;
      }
      const issues = found.map(({ code, message, params }) => ({ path: [], code, message, params }));
      this.entries.enter(path, { ...given, issues, before });
      this.keepEntries(others, !!this.declarations.at(path).tagField);
    });
  }

  /** Typing into an optional model and deleting again changes nothing, unless another of its inputs still has text. */
  private writeBlank(path: Path, blank: unknown): void {
    if (this.unfinished.valueAt(path.slice(0, -1)) == null) return;
    const made = this.writer.madeFor(path, blank);
    const isInUse = (outer: Path): boolean =>
      this.issues().some((issue) => startsWith(issue.path, outer) && !startsWith(issue.path, path));
    if (made && !isInUse(made.path)) this.writeBlank(made.path, made.blank);
    else this.writer.write(path, blank);
  }

  /** A write may make or drop the value object around it. Only another kind takes the text of other inputs away. */
  private keepEntries(entries: readonly [Path, Entry][], isTag: boolean): void {
    for (const [path, entry] of entries) {
      const isKept = !isTag || this.entries.hasPlace(path);
      if (isKept && !this.entries.at(path) && isBlank(this.unfinished.valueAt(path)))
        this.entries.enter(path, entry);
    }
  }

  /** A history of the draft would miss what could not be read, and undo the edit before it. */
  asOneStep(path: Path, edit: () => void): void {
    forForms.editWithAside(() => {
      const [outer, amendments] = [this.amendments, (this.amendments = [] as Amendment[])];
      try {
        edit();
      } finally {
        this.amendments = outer;
      }
      if (!amendments.some(({ isUnread }) => isUnread)) return undefined;
      const along = path.map((key, index) => ({
        key,
        holder: valueAt(this.draft.value, path.slice(0, index)),
      }));
      return {
        places: [...along.reverse(), { holder: this.draft.value }],
        swap: () => amendments.reverse().forEach(({ swap }) => swap()),
      };
    });
  }

  /** The issues of what the inputs hold and the draft does not: all of them, or those at one path. */
  issues(only?: Path): RawIssue[] {
    const entry = only && this.entries.at(only);
    const entries = only ? (entry ? [[only, entry] as const] : []) : this.entries.all('withIssues');
    const parts = only ? this.unfinished.along(only) : this.unfinished.all('withIssues');
    const unread = entries.flatMap(([path, { issues }]) => startingAt(path, issues));
    const unmade = parts.flatMap(([path, { issues }]) => startingAt(path, issues));
    return [...unread, ...outside(unmade, unread).filter(({ path }) => !only || isSamePath(path, only))];
  }

  clear(): void {
    for (const each of [this.entries, this.unfinished, this.writer, this.given]) each.clear();
  }
}
