import {
  clone,
  create,
  DefinitionError,
  equals,
  schemaOf,
  type Type,
  type ValidateOptions,
} from 'entt-models';
import { reactive, type Ref } from 'vue';
import { isInstance } from '../model-class';
import { modelFor, type Declarations } from './declarations';
import { complete, emptyOf } from './draft';
import type { RawIssue } from './issues';
import { fieldIn, isConstructed, tagOf, type ModelType } from './kinds';
import { asSuccessor, serialOf } from './layout';
import { AS_GIVEN, loadValue } from './load';
import { childrenOf, fieldOf, isObject, setChild, valueAt, type Key, type Path } from './paths';
import { isBlank } from './text';
import type { Unfinished } from './unfinished';

type Values = Record<string, unknown>;

interface Made {
  readonly path: Path;
  readonly blank: null | undefined;
}

/** Puts values into a draft. Each write is one assignment, and so one step to undo. */
export class Writer {
  /** What each union held in the classes that it has had, by its serial, for when one is chosen again. */
  private readonly earlier = new Map<number, Map<ModelType | undefined, Values>>();
  /** The optional models that were made for an input to write into, by serial, and what was in the place of each. */
  private readonly made = new Map<number, null | undefined>();

  constructor(
    private readonly draft: Ref<object>,
    private readonly declarations: Declarations,
    private readonly unfinished: Unfinished,
    private readonly checking: ValidateOptions,
  ) {}

  /** Makes the optional models on the way, and replaces the instances that cannot take the value. */
  write(path: Path, value: unknown): void {
    const key = path.at(-1);
    if (key === undefined) return void (this.draft.value = reactive(value as object));
    const outer = path.slice(0, -1);
    const { type } = this.declarations.at(outer);
    const holder = this.unfinished.valueAt(outer);
    const tag = tagOf(type);
    const model = modelFor(type, holder);

    if (tag?.name === key && !(model && tag.options.get(value) === model)) {
      // The draft itself has to be of some class.
      if (outer.length || tag.options.has(value))
        return this.replace(outer, key, this.switched(type, holder, key, value));
    } else if (isInstance(holder) && !fieldOf(holder, key)) {
      if (isBlank(value)) return;
      throw new DefinitionError(`${schemaOf(holder).name} has no field "${key}": choose the kind first`);
    } else if (this.unfinished.has(outer) || (model ? isConstructed(model.model) : tag)) {
      return this.replace(outer, key, { ...valuesOf(holder), [key]: value });
    }

    const target = holder == null ? startOf(type) : this.isInValueObject(outer) ? clone(holder) : holder;
    if (!isObject(target))
      throw new DefinitionError(`Give "${outer.join('.')}" a value before writing inside it`);
    if (holder == null && isInstance(target)) this.made.set(serialOf(target), holder);
    setChild(target, key, value);
    if (target !== holder) this.write(outer, asSuccessor(target, holder));
  }

  /** The models on the way to a path that were made for an input, outermost first. */
  madeAlong(path: Path): Made[] {
    return this.unfinished.valuesAlong(path.slice(0, -1)).flatMap((holder, length) => {
      const isMade = isObject(holder) && this.made.has(serialOf(holder));
      return isMade ? { path: path.slice(0, length), blank: this.made.get(serialOf(holder)) } : [];
    });
  }

  noteMade({ path, blank }: Made): void {
    const holder = this.unfinished.valueAt(path);
    if (isObject(holder)) this.made.set(serialOf(holder), blank);
  }

  /** The nearest of those, if this blank would leave it as it began. */
  madeFor(path: Path, blank: unknown): Made | undefined {
    const made = this.madeAlong(path).at(-1);
    if (!made || this.isInValueObject(path)) return undefined;
    const trial = clone(this.unfinished.valueAt(made.path));
    const inner = valueAt(trial, path.slice(made.path.length, -1));
    if (!isObject(inner)) return undefined;
    setChild(inner, path.at(-1)!, blank);
    return equals(trial, startOf(this.declarations.at(made.path).type)) ? made : undefined;
  }

  clear(): void {
    this.earlier.clear();
    this.made.clear();
  }

  /** The values for another class of a union: those that it shares with this one, over those that it had before. */
  private switched(type: Type, holder: unknown, key: Key, tag: unknown): Values {
    const next = modelFor(type, { [key]: tag });
    const values = valuesOf(holder);
    if (!isObject(holder)) return { [key]: tag };
    const earlier = this.earlier.get(serialOf(holder)) ?? new Map<ModelType | undefined, Values>();
    this.earlier.set(serialOf(holder), earlier.set(modelFor(type, holder), values));
    if (!next) return { ...values, [key]: tag };
    const shared = Object.entries(values).filter(([name, value]) => {
      const field = fieldIn(next.model, name);
      return field && !field.computed && (value === undefined || field.type.is(value));
    });
    return { ...earlier.get(next), ...Object.fromEntries(shared), [key]: tag };
  }

  /** Makes a new instance of the values, or keeps them until they make one. `key` is the one that was just written. */
  replace(path: Path, key: Key, values: Values): void {
    const { type, field } = this.declarations.at(path);
    const previous = this.unfinished.valueAt(path);
    const covered = path.length ? this.unfinished.coveredAt(path) : previous;
    const tag = tagOf(type)?.name;
    const model = modelFor(type, tag ? values : covered);
    const isAbsent = covered == null;
    const isEmptied = key === tag ? !model : !(tag && model) && holdsNothing(values, model);
    if (isEmptied && (isAbsent || field?.optional || type.is(null))) {
      this.unfinished.set(path, undefined);
      return isAbsent ? undefined : this.write(path, this.declarations.blankAt(path));
    }

    if (model && !isConstructed(model.model)) {
      // What comes from an instance has been through its `set` functions.
      const instance = create(model, values, { validate: false, hooks: !isInstance(previous) }) as object;
      complete(instance, [type]);
      return this.finish(path, asSuccessor(instance, previous));
    }
    const options = { ...this.checking, ...AS_GIVEN, limits: { issues: Infinity }, skipAsync: true };
    const result = loadValue(model ?? type, values, (outer, input) => create(outer, input, options));
    if (result.ok) return this.finish(path, asSuccessor(result.value as object, previous));
    const issues = result.issues.map(({ path: inner, code, message, params }): RawIssue => {
      // What a constructor throws names no field, so it goes to the input that brought it about.
      return { path: inner.length ? inner : [key], code, message, params };
    });
    this.unfinished.keep(path, asSuccessor(values, previous), issues);
  }

  private finish(path: Path, instance: object): void {
    this.unfinished.set(path, undefined);
    this.write(path, instance);
  }

  /** A list or a model inside a value object is as fixed as the rest of it. */
  private isInValueObject(path: Path): boolean {
    return path.some((_, length) => {
      const outer = path.slice(0, length);
      const holder = this.unfinished.valueAt(outer);
      return isInstance(holder) ? isConstructed(holder) : this.unfinished.has(outer);
    });
  }
}

/** An empty model or collection, with all that it must have. */
function startOf(type: Type): object | undefined {
  const empty = emptyOf(type);
  complete(empty, [type]);
  return empty;
}

function valuesOf(holder: unknown): Values {
  return Object.fromEntries(childrenOf(holder));
}

function holdsNothing(values: Values, model: ModelType | undefined): boolean {
  return Object.entries(values).every(
    ([name, value]) => isBlank(value) || (model && value === fieldIn(model.model, name)?.options.default),
  );
}
