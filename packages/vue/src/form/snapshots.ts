import {
  cast,
  clone,
  defineModel,
  equals,
  Integer,
  parse,
  recordOf,
  serialize,
  unionOf,
  Unknown,
} from 'entt-models';
import { toRaw, type Ref } from 'vue';
import type { Class } from '../model-class';
import { complete } from './draft';
import type { Inputs } from './inputs';
import { childrenOf, isObject, setChild, startsWith, valueAt, type Path } from './paths';
import type { Visits } from './visits';

/** A form at one moment, as JSON data. Store all of it, and leave its contents to `restore`. */
export type FormSnapshot = Readonly<Record<string, unknown>>;

const STORED = { io: 'stored' } as const;

// What follows is a stored format. Add to it only what an older snapshot can do without.
const Saved = /* @__PURE__ */ (() => {
  const path = [unionOf(String, Integer)] as const;
  const issue = defineModel('Issue', {
    code: unionOf(String, Number),
    message: String,
    params: recordOf(Unknown),
  });
  const text = defineModel('Text', {
    path,
    input: unionOf(String, Number),
    isTyped: Boolean,
    locale: { type: String, optional: true },
    issues: [issue],
  });
  const part = defineModel('Part', { path, key: String, values: recordOf(Unknown) });
  return defineModel('FormSnapshot', {
    draft: recordOf(Unknown),
    omitted: [path],
    texts: [text],
    parts: [part],
    left: [path],
    touched: [path],
  });
})();

/** Saves what a person has done in a form, and brings it back. */
export class Snapshots {
  constructor(
    private readonly model: Class,
    private readonly draft: Readonly<Ref<object>>,
    private readonly inputs: Inputs,
    private readonly visits: Visits,
  ) {}

  take(omitted: readonly Path[]): FormSnapshot {
    const { entries, unfinished, declarations } = this.inputs;
    const isKept = (path: Path): boolean => !omitted.some((each) => startsWith(path, each));
    const draft = clone(toRaw(this.draft.value));
    for (const path of omitted) put(draft, path, undefined);
    const texts = entries
      .all('all')
      .filter(([path, { input }]) => isKept(path) && /^(string|number)$/.test(typeof input))
      .map(([path, { input, isTyped, locale, issues }]) => ({ path, input, isTyped, locale, issues }));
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
        return { path, key: String(issues[0]?.path[0] ?? ''), values: Object.fromEntries(stored) };
      });
    return toJson({ draft: serialize(draft, STORED), omitted, texts, parts, ...this.visits.list() });
  }

  /** Throws if it cannot read the snapshot. `replace` is called after that, and puts an instance in the draft's place. */
  restore(snapshot: unknown, replace: (instance: object) => void): void {
    const saved = parse(Saved, snapshot, { limits: { depth: Infinity } });
    const instance = cast(this.model, saved.draft, STORED);
    const isAsSaved = equals(toJson(serialize(instance, STORED)), saved.draft);
    for (const path of saved.omitted) put(instance, path, clone(toRaw(valueAt(this.draft.value, path))));
    complete(instance);
    replace(instance);

    // The model may have changed since, and then the inputs that it no longer has are left out.
    const { entries, declarations, writer } = this.inputs;
    for (const { path, key, values } of saved.parts.filter(({ path }) => declarations.has(path))) {
      const known = Object.entries(values).filter(([name]) => declarations.has([...path, name]));
      const read = known.map(([name, value]) => [
        name,
        cast(declarations.at([...path, name]).type, value, STORED),
      ]);
      writer.replace(path, key, Object.fromEntries(read) as Record<string, unknown>);
    }
    for (const { path, input, isTyped, locale, issues } of saved.texts) {
      // A migration may have changed the value that a text was the spelling of.
      if (!declarations.has(path) || !(isAsSaved || issues.length)) continue;
      const own = issues.map(({ code, message, params }) => ({ path: [], code, message, params }));
      entries.enter(path, { input, isTyped, locale, issues: own, before: undefined });
    }
    for (const path of saved.left) this.visits.leave(path);
    for (const path of saved.touched) this.visits.touch(path);
  }
}

function put(root: object, path: Path, value: unknown): void {
  const holder = valueAt(root, path.slice(0, -1));
  if (isObject(holder)) setChild(holder, path.at(-1)!, value);
}

/** JSON cannot hold a file, so the person chooses it again. */
function toJson(data: object): FormSnapshot {
  const isKept = (value: unknown): boolean => !(value instanceof Blob);
  const withoutFiles = (_: string, value: unknown): unknown =>
    Array.isArray(value) ? value.filter(isKept) : isKept(value) ? value : undefined;
  return JSON.parse(JSON.stringify(data, withoutFiles)) as FormSnapshot;
}
