import type { Messages, ParseResult, Type, ValidateOptions } from 'entt-models';
import { shallowReactive, type Ref } from 'vue';
import type { Class } from '../model-class';
import { Declarations } from './declarations';
import { Entries } from './entries';
import { outside, type FormIssue } from './issues';
import { modelTypeOf } from './kinds';
import type { Layout } from './layout';
import type { Path } from './paths';
import { isBlank, readBadInput, readInput, showValue } from './text';
import { issuesForThrown } from './thrown';
import { isAlike, isMultiple, readTyped, showTyped, showTypedAs } from './typed';
import { Unfinished } from './unfinished';
import { Writer } from './writer';

/** The way from inputs and components into the draft, and back. `as` is the option of a field. */
export class Inputs {
  readonly declarations: Declarations;
  readonly unfinished: Unfinished;
  private readonly entries: Entries;
  private readonly writer: Writer;
  private readonly messages: Messages | undefined;
  private readonly visited = shallowReactive(new Set<string>());
  /** What each component was last given. */
  private readonly given = new Map<string, unknown>();

  constructor(
    model: Class,
    draft: Ref<object>,
    private readonly layout: Readonly<Ref<Layout>>,
    checking: ValidateOptions,
  ) {
    this.unfinished = new Unfinished(draft, layout);
    this.declarations = new Declarations(modelTypeOf(model), this.unfinished);
    this.entries = new Entries(this.unfinished, layout);
    this.writer = new Writer(draft, this.declarations, this.unfinished, checking);
    this.messages = checking.messages;
  }

  /** The text as it was typed, for as long as the draft holds what came of it. */
  read(path: Path, as: Type | undefined): unknown {
    const entry = this.entries.at(path);
    const isText = typeof entry?.input === 'string' && !entry.isTyped;
    if (isText || entry?.issues.length) return entry.input;
    return showValue(as ?? this.declarations.at(path).type, this.unfinished.valueAt(path));
  }

  write(path: Path, as: Type | undefined, input: unknown): void {
    const type = as ?? this.declarations.at(path).type;
    this.store(path, input, isBlank(input) ? undefined : readInput(type, input, path, this.messages));
  }

  readTyped(path: Path, as: Type | undefined): unknown {
    const entry = this.entries.at(path);
    if (entry?.isTyped && (typeof entry.input === 'string' || entry.issues.length)) return entry.input;
    const value = this.unfinished.valueAt(path);
    const shown = as ? showTypedAs(as, value) : showTyped(this.declarations.at(path).type, value);
    const id = this.layout.value.idOf(path);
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
    this.store(
      path,
      input,
      isNone || isBlank(input) ? undefined : read(type, input, path, this.messages),
      true,
    );
  }

  /** A browser gives half a date as no text at all, which in an optional field would be dropped without a word. */
  inspect(path: Path, element: Partial<HTMLInputElement> | undefined): void {
    if (element?.value !== '' || !element.validity) return;
    const entry = this.entries.at(path);
    if (element.validity.badInput) this.store(path, '', readBadInput(element.type!, path, this.messages));
    else if (entry?.input === '') this.store(path, '', undefined, entry.isTyped);
  }

  /** `result` is undefined for a blank. */
  private store(path: Path, input: unknown, result: ParseResult<unknown> | undefined, isTyped = false): void {
    const current = this.unfinished.valueAt(path);
    const before = this.entries.at(path)?.before ?? (isBlank(current) ? { blank: current } : undefined);
    // Text that is no value leaves the field empty: the draft never keeps what the input no longer shows.
    const value = result?.ok ? result.value : before ? before.blank : this.declarations.blankAt(path);
    let issues: readonly FormIssue[] = result?.ok === false ? result.issues : [];
    try {
      this.writer.write(path, value);
    } catch (error) {
      const refused = issuesForThrown(error, this.declarations.at(path).field, path, value, this.messages);
      if (!issues.length) issues = refused;
    }
    this.entries.set(path, { input, isTyped, issues, before });
  }

  /** The issues of what the inputs hold and the draft does not. */
  issues(): FormIssue[] {
    const unread = this.entries.issues();
    return [...unread, ...outside(this.unfinished.issues(), unread)];
  }

  visit(path: Path): void {
    this.visited.add(this.layout.value.idOf(path));
  }

  isVisited(path: Path): boolean {
    return this.visited.has(this.layout.value.idOf(path));
  }

  clear(): void {
    for (const each of [this.entries, this.unfinished, this.writer, this.visited, this.given]) each.clear();
  }

  prune(): void {
    this.unfinished.prune();
    this.entries.prune();
  }
}
