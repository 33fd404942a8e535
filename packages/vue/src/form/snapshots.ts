import {
  cast,
  clone,
  codec,
  DefinitionError,
  equals,
  forForms,
  parse,
  schemaOf,
  serialize,
  Unknown,
  ValidationError,
  type Type,
} from 'entt-models';
import { toRaw, type Ref } from 'vue';
import { isInstance, plainModel, type Class } from '../model-class';
import { complete } from './draft';
import type { Inputs } from './inputs';
import { isEditable } from './issues';
import { adoptSerial, Layout } from './layout';
import { loadValue } from './load';
import {
  childOf,
  childrenOf,
  fieldOf,
  isObject,
  isSamePath,
  keyOf,
  readAll,
  setChild,
  startsWith,
  valueAt,
  type Path,
} from './paths';
import type { Moment } from './verdicts';
import type { Visits } from './visits';

/** A form at one moment, as JSON data. Store all of it, and leave its contents to `restore`. */
export type FormSnapshot = Readonly<Record<string, unknown>>;

const STORED = { io: 'stored' } as const;
const UNCHECKED = { ...STORED, validate: false };

/** Text, or a number that passes a test. `unionOf` would add all that unions of models need to every bundle. */
function textOr(name: string, test: (value: unknown) => boolean): Type<string | number> {
  const same = (value: string | number): string | number => value;
  return codec({ name, is: (value) => typeof value === 'string' || test(value), decode: same, encode: same });
}

// What follows is a stored format. Add to it only what an older snapshot can do without.
const Saved = /* @__PURE__ */ (() => {
  const path = [textOr('key', Number.isSafeInteger)] as const;
  const issue = plainModel('Issue', {
    code: textOr('code', Number.isFinite),
    message: String,
    params: forForms.recordType(Unknown),
  });
  const text = plainModel('Text', {
    path,
    input: textOr('input', Number.isFinite),
    isTyped: Boolean,
    locale: { type: String, optional: true },
    issues: [issue],
  });
  const gap = plainModel('Gap', { path, isNull: Boolean });
  const move = plainModel('Move', { path, from: { type: path, optional: true } });
  const part = plainModel('Part', { path, key: String, values: forForms.recordType(Unknown) });
  return plainModel('FormSnapshot', {
    draft: forForms.recordType(Unknown),
    gaps: [gap],
    made: [gap],
    moves: [move],
    omitted: [path],
    texts: [text],
    parts: [part],
    left: [path],
    touched: [path],
  });
})();

interface Move {
  readonly path: Path;
  readonly from?: Path | undefined;
}

/** Saves what a person has done in a form, and brings it back. */
export class Snapshots {
  constructor(
    private readonly model: Class,
    private readonly draft: Readonly<Ref<object>>,
    private readonly baseline: Readonly<Ref<Moment>>,
    private readonly inputs: Inputs,
    private readonly visits: Visits,
  ) {}

  take(omitted: readonly Path[]): FormSnapshot {
    const { entries, unfinished, declarations, writer } = this.inputs;
    const isKept = (path: Path): boolean => !omitted.some((each) => startsWith(path, each));
    const inRow = omitted.find((path) => path.some((key) => typeof key === 'number'));
    if (inRow)
      throw new DefinitionError(
        `"${inRow.join('.')}" is in a row, and could come back in another: omit the whole list`,
      );
    // Vue does not see what `clone` reads, and a snapshot is watched.
    readAll(this.draft.value);
    const instance = clone(this.draft.value);
    for (const path of omitted) put(instance, path, undefined);
    const draft = toJson(forForms.writeStored(instance));
    const gaps = gapsIn(instance, this.read(draft), []);
    const texts = entries
      .all('all')
      .filter(([path, { input }]) => isKept(path) && /^(string|number)$/.test(typeof (input ?? '')))
      .map(([path, { input, isTyped, locale, issues }]) => ({
        path,
        input: input ?? '',
        isTyped,
        locale,
        issues,
      }));
    const parts = unfinished
      .all('all')
      .filter(([path]) => isKept(path))
      .map(([path, { values, issues }]) => {
        const given = childrenOf(values).filter(
          ([key, value]) => value !== undefined && isKept([...path, key]),
        );
        const stored = given.map(([key, value]) => {
          const { type } = declarations.at([...path, key]);
          return [key, serialize(value, { ...STORED, as: type })] as const;
        });
        // What a constructor throws is shown at the input that brought it about.
        const [key] = given.find(([name]) => name === issues[0]?.path[0]) ?? [''];
        return { path, key, values: Object.fromEntries(stored) };
      });
    const made = texts
      .flatMap(({ path }) => writer.madeAlong(path))
      .map(({ path, blank }) => ({ path, isNull: blank === null }));
    const layout = new Layout(toRaw(this.draft.value));
    const moves = this.movesIn(layout);
    return toJson({ draft, gaps, made, moves, omitted, texts, parts, ...this.visits.listIn(layout) });
  }

  /**
   * Throws if it cannot read the snapshot. `replace` is called after that, and puts an instance in the draft's place.
   * Gives the paths that had been typed into.
   */
  restore(snapshot: unknown, replace: (instance: object) => void): Path[] {
    const saved = parse(Saved, snapshot);
    const instance = this.read(saved.draft);
    for (const { path, isNull } of saved.gaps) put(instance, path, isNull ? null : undefined);
    const written = toJson(forForms.writeStored(instance));
    this.assertOwn(instance, Object.keys(saved.draft), written);
    for (const path of saved.omitted) put(instance, path, clone(toRaw(valueAt(this.draft.value, path))));
    complete(instance);
    replace(instance);
    this.recognizeRows(saved.moves);

    // The model may have changed since, and then the inputs that it no longer has are left out.
    const { entries, declarations, writer } = this.inputs;
    const isAsSaved = equals(written, saved.draft);
    for (const { path, key, values } of saved.parts.filter(({ path }) => declarations.has(path))) {
      const known = Object.entries(values).filter(([name]) => declarations.has([...path, name]));
      const read = known.flatMap(([name, value]) => {
        const { type } = declarations.at([...path, name]);
        const result = loadValue(type, value, (outer, input) => cast(outer, input, UNCHECKED));
        return result.ok ? [[name, result.value] as const] : [];
      });
      writer.replace(path, key, Object.fromEntries(read));
    }
    for (const { path, input, isTyped, locale, issues } of saved.texts) {
      if (!declarations.has(path)) continue;
      // A text that was read must still spell the value, which a migration may have changed, or `reject` kept.
      if (!issues.length && (!isAsSaved || declarations.at(path).field?.options.reject)) continue;
      const own = issues.map(({ code, message, params }) => ({ path: [], code, message, params }));
      entries.enter(path, { input, isTyped, locale, issues: own, before: undefined });
    }
    for (const { path, isNull } of saved.made) writer.noteMade({ path, blank: isNull ? null : undefined });
    for (const path of saved.left) this.visits.leave(path);
    for (const path of saved.touched) this.visits.touch(path);
    return saved.texts.map(({ path }) => path);
  }

  /** The rows that are not where the initial values had them. A new row has no `from`. */
  private movesIn({ paths }: Layout): Move[] {
    return [...paths].flatMap(([row, path]) => {
      const from = this.baseline.value.layout.paths.get(row);
      return from && isSamePath(from, path) ? [] : { path, from };
    });
  }

  /** Makes each row the successor of its initial one, which is what a field's `dirty` compares it with. */
  private recognizeRows(moves: readonly Move[]): void {
    const origins = new Map(moves.map(({ path, from }) => [keyOf(path), from]));
    const [, ...rows] = new Layout(this.draft.value).paths.values();
    for (const path of rows) {
      const from = origins.has(keyOf(path)) ? origins.get(keyOf(path)) : path;
      const place = from && this.baseline.value.layout.placeOf(from);
      if (place?.row && !place.rest.length) adoptSerial(valueAt(this.draft.value, path) as object, place.row);
    }
  }

  /** The form may have been given an instance of a subclass, which no tag names. */
  private read(stored: unknown): object {
    // `constructor` is typed as any function.
    const model = schemaOf(this.model).subtypes ? this.model : (this.draft.value.constructor as Class);
    return cast(model, stored, UNCHECKED);
  }

  /** A lenient read makes something of anything, and the next save would write that over the record. */
  private assertOwn(instance: object, keys: readonly string[], written: object): void {
    const { name, ids } = schemaOf(this.model);
    // An id that the person may type can differ in one record.
    const assigned = ids.filter((id) => !isEditable(instance, [id], undefined));
    const isOtherRecord = assigned.some((id) => {
      const [own, saved] = [childOf(this.draft.value, id), childOf(instance, id)];
      return own != null && saved != null && !equals(own, saved);
    });
    if (!isOtherRecord && (!keys.length || keys.some((key) => key in written))) return;
    const message = isOtherRecord ? `is of a ${name} with another id` : `has no field of ${name}`;
    throw new ValidationError([{ code: 'invalid', path: [], wirePath: [], params: {}, message }], 'snapshot');
  }
}

/** The places that are empty, and that reading the stored form fills, as an initial value does. Any other loss throws. */
function gapsIn(value: unknown, back: unknown, path: Path): { path: Path; isNull: boolean }[] {
  if (equals(value, back) || [value instanceof Set ? [...value] : value].flat().some(isFile)) return [];
  if (value == null) return [{ path, isNull: value === null }];
  const children = isObject(back) && value.constructor === back.constructor ? childrenOf(value) : [];
  if (children.length)
    return children.flatMap(([key, child]) => gapsIn(child, childOf(back, key), [...path, key]));
  throw new DefinitionError(
    `"${path.join('.')}" would not come back from a snapshot: give it a value of its exact type, or a tag if it is a union`,
  );
}

function isFile(value: unknown): boolean {
  return value instanceof Blob;
}

function put(root: object, path: Path, value: unknown): void {
  const holder = valueAt(root, path.slice(0, -1));
  const key = path.at(-1)!;
  // The model may have lost the field since.
  if (isObject(holder) && (!isInstance(holder) || fieldOf(holder, key))) setChild(holder, key, value);
}

/** JSON cannot hold a file, so the person chooses it again. */
function toJson(data: unknown): FormSnapshot {
  const withoutFiles = (_: string, value: unknown): unknown =>
    Array.isArray(value) ? value.filter((item) => !isFile(item)) : isFile(value) ? undefined : value;
  return JSON.parse(JSON.stringify(data, withoutFiles)) as FormSnapshot;
}
