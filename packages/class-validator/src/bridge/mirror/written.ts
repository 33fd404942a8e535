import { ValidateBy } from 'class-validator';
import {
  cast,
  coerced,
  DefinitionError,
  forAdapters,
  isModel,
  issuesOf,
  schemaOf,
  serialize,
  validateAsync,
  type Issue,
} from 'entt-models';
import { isMirrored } from '../../origins';
import { recordsOf, type Arguments, type Recorded } from '../../records';
import { issuesIn } from '../../rules';
import { lineageOf, remember, type Class, type Declaration, type Loose } from '../../shared';
import { wordingOf } from '../../wording';
import { exclusions, exposures, transforms, type Entry, type Table } from '../peers/transformer';
import { storage } from '../peers/validator';
import { refuse } from './bridged';

// A model without `@Bridged()` may use any feature, so it is not translated. When class-validator or class-transformer
// first asks about it, each of its fields gets a constraint and a transform that ask the model.

/** By declaration, because `@Entity()` gives two classes one. */
const published = new WeakMap<Declaration, readonly Recorded[]>();

/** Makes both packages ask the models that they are given. */
export function answerForModels(): void {
  const { getTargetValidationMetadatas: recordsFor } = storage;
  storage.getTargetValidationMetadatas = (type, ...rest) => {
    const found = recordsFor.call(storage, type, ...rest);
    if (!isModel(type)) return found;
    const own = lineageOf(type).reverse().flatMap(publish);
    return [...new Set(own), ...found.filter((record) => !isDropped(record, type))];
  };
  // class-transformer asks this table first of any class, and so does a mapped type.
  for (const method of ['get', 'has'] as const) {
    const ask: Loose = exclusions[method];
    exclusions[method] = (type: Class) => {
      if (typeof type === 'function' && isModel(type)) lineageOf(type).reverse().forEach(publish);
      return ask.call(exclusions, type);
    };
  }
}

/** What a class declares itself, and has not told the packages through `@Bridged()`. */
function writtenIn(link: Class): Declaration[] {
  const declarations = forAdapters.declarationsOf(link);
  if (declarations.some((each) => isMirrored(each) && each.wrapper && each.wrapper === link))
    refuse(link.name, '@Entity()');
  return declarations.filter((each) => !isMirrored(each));
}

/** The class that declares a field by hand, nearest first. */
export function writerOf(type: Class, name: string): Class | undefined {
  const nearest = lineageOf(type).find((link) =>
    forAdapters.declarationsOf(link).some(({ fields }) => fields.has(name)),
  );
  return nearest && writtenIn(nearest).length ? nearest : undefined;
}

/** A field with `inherit: false` has none of the decorators of its parents. */
function isDropped({ target, propertyName: name }: Recorded, type: Class): boolean {
  const below = lineageOf(type).filter((link) => link.prototype instanceof target && !isSame(link, target));
  return below.flatMap(writtenIn).some(({ fields }) => fields.get(name)?.inherit === false);
}

function isSame(link: Class, target: Class): boolean {
  return forAdapters.declarationsOf(link).some(({ wrapped }) => wrapped === target);
}

function publish(link: Class): readonly Recorded[] {
  return writtenIn(link).flatMap((declaration) =>
    remember(published, declaration, () => {
      // Writing an entry asks about the class again.
      published.set(declaration, []);
      const names = [...declaration.fields.keys()];
      const bridge = new Answers(link);
      names.forEach((name) => bridge.addTransforms(name, declaration));
      return [...names, REST].flatMap((name) => bridge.recordsFor(name));
    }),
  );
}

/** The property that has the issues of no field. */
const REST = '';

function add<T>(table: Table<T>, model: Class, name: string, make: (known: T | undefined) => T): void {
  const own = remember(table, model, () => new Map<string | undefined, T>());
  own.set(name, make(own.get(name)));
}

/** One model's answers. A load, a check or a write is done once for an object, and each field takes its part. */
class Answers {
  private readonly loads = new Shared<Loose>();
  private readonly writes = new Shared<Loose>();
  private readonly checks = new Shared<readonly Issue[]>();
  private readonly laterChecks = new Shared<Promise<readonly Issue[]>>();

  constructor(private readonly model: Class) {}

  recordsFor(name: string): Recorded[] {
    const decorators = [false, true].map((async) => {
      const found = new WeakMap<object, string>();
      const judge = (issues: readonly Issue[], object: object): boolean => {
        const own = issues.filter(({ path: [first] }) =>
          name === REST ? !this.isField(object, first) : first === name,
        );
        return !own.length || !found.set(object, own.map(messageOf).join(', '));
      };
      const validate = (_: unknown, { object }: Arguments): boolean | Promise<boolean> =>
        async
          ? this.laterChecks
              .of(object, name, () => validateAsync(this.instanceFor(object)).then(() => [], issuesIn))
              .then((issues) => judge(issues, object))
          : judge(
              this.checks.of(object, name, () => issuesOf(this.instanceFor(object), { skipAsync: true })),
              object,
            );
      const defaultMessage = ({ object }: Arguments): string => found.get(object)!;
      return ValidateBy({ name: 'model', async, validator: { validate, defaultMessage } as Loose });
    });
    return decorators
      .flatMap((decorator) => recordsOf(decorator, name))
      .map((record) => ({ ...record, target: this.model, always: true, '~model': 'written' }));
  }

  /** Whether some other record answers for an issue at this key. */
  private isField(object: object, key: unknown): boolean {
    if (typeof key !== 'string') return false;
    const type = object instanceof this.model ? (object.constructor as Class) : this.model;
    return (
      !!writerOf(type, key) ||
      storage.getTargetValidationMetadatas(type, '', true, false).some((each) => each.propertyName === key)
    );
  }

  /** A mapped type has the records of a model without being one. */
  private instanceFor(object: Loose): object {
    if (object instanceof this.model) return object;
    const copy: Loose = Object.create(this.model.prototype);
    for (const { name, computed } of schemaOf(this.model).fields)
      if (!computed) Object.defineProperty(copy, name, { value: object[name], enumerable: true });
    return copy;
  }

  addTransforms(name: string, { fields }: Declaration): void {
    const { model } = this;
    const { serialize: isShown, deserialize: isTaken } = fields.get(name)!;
    const entry = (rest: Partial<Entry>): Entry => ({
      target: model,
      propertyName: name,
      '~model': 'written',
      ...rest,
    });
    const load = entry({ options: { toClassOnly: true }, transformFn: (params) => this.load(params, name) });
    const write = entry({
      options: { toPlainOnly: true },
      transformFn: (params) => this.write(params, name),
    });
    // The package runs the list from its end, so these have the last word.
    add(transforms, model, name, (known = []) => [load, write, ...known]);
    if (isShown === false)
      add(
        exclusions,
        model,
        name,
        (known) => known ?? entry({ options: isTaken === false ? {} : { toPlainOnly: true } }),
      );
    // A class that chooses what to expose keeps its choice.
    if ([...(exposures.get(model)?.values() ?? [])].some((each) => !each['~model'])) return;
    const options = {
      get name(): string {
        return wireNameOf(model, name);
      },
    };
    add(exposures, model, name, () => entry({ options }));
  }

  private load({ obj, options }: Loose, name: string): unknown {
    const { model } = this;
    const read = (): Loose => {
      assertLoadable(model);
      return cast(options.enableImplicitConversion ? coerced(model) : model, isModel(obj) ? obj : { ...obj });
    };
    return this.loads.of(obj, name, read)[name];
  }

  private write({ obj, options }: Loose, name: string): unknown {
    const as = obj instanceof this.model ? (obj.constructor as Class) : this.model;
    const context = (options.groups as string[] | undefined)?.filter((group) =>
      schemaOf(as).contexts.has(group),
    );
    return this.writes.of(obj, name, () => serialize(obj, { as, context }))[wireNameOf(as, name)];
  }
}

/** One result for all the fields of an object. A field that asks again belongs to a new call, as does one that asks later. */
class Shared<T> {
  private last: { object: object; asked: Set<string>; result: T } | undefined;

  of(object: object, name: string, make: () => T): T {
    if (this.last?.object !== object || this.last.asked.has(name)) {
      this.last = { object, asked: new Set(), result: make() };
      queueMicrotask(() => (this.last = undefined));
    }
    this.last.asked.add(name);
    return this.last.result;
  }
}

function messageOf(issue: Issue): string {
  return wordingOf(issue)
    .text.replace('$property', () => issue.wirePath.join('.'))
    .trim();
}

function wireNameOf(model: Class, name: string): string {
  const { to } = schemaOf(model).fields.find((field) => field.name === name)!;
  if (to.length === 1) return to[0]!;
  throw new DefinitionError(
    `class-transformer cannot put ${model.name}.${name} at ${to.join('.')}. Use parse and serialize`,
  );
}

/** class-transformer makes the instance itself, and assigns to each field what the model has loaded already. */
function assertLoadable(model: Class): void {
  const { hasConstruct, subtypes, fields, name } = schemaOf(model);
  const converting = fields.find(
    ({ options, hasOwnAccessors }) =>
      hasOwnAccessors || options.set !== undefined || options.get !== undefined || options.readOnly,
  );
  const cause = hasConstruct
    ? 'construct'
    : subtypes
      ? 'subtypes'
      : converting && `an accessor on ${converting.name}`;
  if (cause)
    throw new DefinitionError(
      `class-transformer cannot load ${name}, which has ${cause}. Use parse or EnTTPipe`,
    );
}
