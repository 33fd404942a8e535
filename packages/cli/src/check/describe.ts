import type * as Core from '../../../core/src/server';
import type { Rule, Type } from '../../../core/src/server';
import { passes } from '../../../core/src/rules/rule';
import { type Field, maySeeInstance, memberOf } from '../../../core/src/schema/field';
import type { ContextOptions } from '../../../core/src/schema/options';
import { type Declaration, isFixed } from '../../../core/src/schema/registry';
import type { Schema } from '../../../core/src/schema/schema';
import { mayCross } from '../../../core/src/schema/view';
import { chainOf, type Class, isPlain, type Members, toList } from '../../../core/src/shared/objects';
import type { Union } from '../../../core/src/types/type';
import { Failure } from '../command';
import {
  areSame,
  type FieldEntry,
  type FieldView,
  FORMS,
  type Json,
  type Lock,
  type ModelEntry,
  own,
  type RuleEntry,
  type Shape,
  sorted,
  textOf,
} from './lock';
import { type Origin, originOf } from './origins';
import { hashOf, spell } from './spelling';
import { fallbackOf } from './types';

/** The user's own copy of entt-models. */
export type Library = typeof Core;

/** The lock of some types, by the names that they are exported under. */
export function describe(exported: ReadonlyMap<string, unknown>, library: Library): Lock {
  const description = new Description(library);
  const exports = sorted(exported).map(([name, spec]) => [
    name,
    { type: description.spec(spec, name), uses: FORMS },
  ]);
  return {
    lockVersion: 1,
    exports: Object.fromEntries(exports),
    models: Object.fromEntries(description.models),
  };
}

/** The types that no call makes, by the kind that their issues name. */
const SCALARS: Readonly<Record<string, string>> = {
  text: 'String',
  number: 'Number',
  boolean: 'Boolean',
  dateTime: 'Date',
  date: 'DateOnly',
  bytes: 'Bytes',
};

class Description {
  readonly models = new Map<string, ModelEntry>();
  private readonly names = new Map<Schema, string>();
  private readonly library: Library;

  constructor(library: Library) {
    this.library = library;
  }

  spec(spec: unknown, place: string): Shape {
    const holder = this.library.defineModel(place, { value: { type: spec as Type } });
    return this.shape(this.schemaOf(holder).fields[0]!.type, place);
  }

  /** The cast: the command ships with the library, and reads more of a schema than the API promises. */
  private schemaOf(model: Class): Schema {
    return this.library.schemaOf(model) as Schema;
  }

  /** `outer` has the types since the last model, as one of them may hold itself. */
  private shape(type: Type, place: string, outer: readonly Type[] = []): Shape {
    if (outer.includes(type)) return { kind: 'again', detail: outer.length - outer.indexOf(type) };
    const inner = (part: Type): Shape => this.shape(part, place, [...outer, type]);
    const { '~kind': kind, wrapped, model, values, known, params } = type;
    const origin = (): Origin => originOf(type) ?? unseen(place);
    if (wrapped) {
      const { name, args } = origin();
      if (name === 'fromJsonSchema') return { kind: name, detail: hashOf(spell(args)) };
      const { keys } = Object(args[1]) as Members;
      if (/^(recordOf|mapOf)$/.test(name))
        return { kind: 'keyed', of: [inner(wrapped), this.spec(keys, place)] };
      return { kind: name, detail: listed(args.slice(1).map(spell)), of: [inner(wrapped)] };
    }
    if (model) {
      const schema = this.schemaOf(model);
      if (!schema.subtypes || type.exact) return { kind, detail: this.model(type, schema) };
      const family = inner(schema.subtypes);
      const isShared = schema.subtypes.parts.every(
        (part) => this.schemaOf(part.model!).version?.steps === schema.version?.steps,
      );
      return {
        ...family,
        detail: { ...(family.detail as object), version: isShared ? schema.version?.current : undefined },
      };
    }
    const of = type.parts?.map(inner);
    const members = values ?? known;
    if (members)
      return {
        kind: values ? 'enum' : 'open enum',
        detail: inOrder(members.map(spell)),
        names: namesIn(originOf(type)?.args[0], members),
      };
    if (kind === 'union') {
      const union = type as Union;
      const tag = union.tagIn('own')?.paths[0]![0];
      return {
        kind,
        detail: { tag, pick: union.pick && spell(union.pick), otherwise: union.otherwise && true },
        of,
      };
    }
    if (kind === 'tuple') return { kind: type.rest ? 'tuple with rest' : kind, of };
    if (kind === 'codec') {
      const { is, decode, encode } = origin().args[0] as Members;
      return { kind, detail: spell({ is, decode, encode }), of };
    }
    if (kind !== 'scalar' && kind !== 'instance') return { kind, of };
    if (originOf(type) || kind === 'instance' || params!.kind === 'timestamp') {
      const { name, args } = origin();
      return {
        kind: name,
        detail: name === 'instanceOf' ? (args[0] as Class).name : listed(args.map(spell)),
      };
    }
    return { kind: SCALARS[params!.kind as string] ?? (type.is(0n) ? 'BigInt' : 'Integer') };
  }

  /** Describes a model, and gives its name. A name that is taken gets a number. */
  private model(type: Type, schema: Schema): string {
    let name = this.names.get(schema);
    if (name !== undefined) return name;
    name = schema.name;
    for (let number = 2; [...this.names.values()].includes(name); number++) name = `${schema.name}${number}`;
    this.names.set(schema, name);

    // Some mistakes in a declaration show only when it is first read in a context.
    for (const context of [undefined, ...schema.contexts.keys()])
      this.library.safeParse(type, null, { context });
    const declarations = this.declarationsOf(schema.model);
    const defaults = [0, 1].map((turn) => atAnotherTime(turn, () => defaultsOf(type, schema, this.library)));
    const fields = sorted(schema.byName).map(
      ([key, field]) => [key, this.field(field, schema, declarations, defaults)] as const,
    );
    const construct = declarations.findLast(({ options }) => options.construct)?.options.construct;
    const hooks = schema.extensions.flatMap(({ set, created }) => [set ?? [], created ?? []].flat());
    this.models.set(name, {
      fields: Object.fromEntries(fields),
      unknownKeys: schema.unknownKeys,
      rest: schema.rest && this.shape(schema.rest.type, name),
      rules: rulesOf(
        schema.rules,
        declarations.flatMap(({ options }) => options.rules ?? []),
        name,
      ),
      contexts: listed([...schema.contexts.keys()].sort()),
      versionKey: schema.version?.key,
      migrations: schema.version?.steps.map(spell),
      code: codeOf({ construct, extensions: listed(hooks) }),
    });
    return name;
  }

  /** What a class, its parents and the models that it is derived from declare. */
  private declarationsOf(model: Class): Declaration[] {
    const all = chainOf(model)
      .reverse()
      .flatMap((link) => [
        ...sourcesOf(link).flatMap((source) => this.declarationsOf(source)),
        ...this.library.forAdapters.declarationsOf(link),
      ]);
    return [...new Set(all)];
  }

  private field(
    field: Field,
    schema: Schema,
    declarations: readonly Declaration[],
    defaults: readonly Map<string, unknown>[],
  ): FieldEntry {
    const { name, type, options, computed } = field;
    const place = `${schema.name}.${name}`;
    const shape = this.shape(type, place);
    const [initial, again] = defaults.map((each) => each.get(name));
    const accessors = computed || field.hasOwnAccessors ? accessorsOf(schema.model, name) : undefined;
    const specs = declarations.flatMap(({ fields, options: { contexts = {} } }) => [
      ...(fields.get(name)?.rules ?? []),
      ...Object.values(contexts).flatMap(({ rules }) => toList(own(rules, name))),
    ]);

    const readsOthers =
      field.hasOwnAccessors || [options.deserialize, options.fromMap, options.set].some(maySeeInstance);
    const earlier = schema.stored.slice(0, Math.max(0, schema.stored.indexOf(field)));
    const follows = readsOthers ? earlier.map((each) => each.name).sort() : undefined;

    const viewIn = (
      context: string | undefined,
      { include, exclude, optional, rules, nested }: ContextOptions,
    ): FieldView => {
      const isIn = include?.includes(name) ?? !exclude?.includes(name);
      const checks = (own(rules, name) as Rule[] | undefined) ?? field.rules;
      const allows = (value: unknown): boolean => checks.every((rule) => passes(rule, value));
      const mayLack = optional?.includes(name) || (field.optional && allows(undefined));
      const isFilled =
        initial !== undefined &&
        type.is(initial) &&
        allows(initial) &&
        !this.library.issuesOf([initial], { skipAsync: true }).length;
      const needs = {
        input: initial === undefined ? !mayLack : !isFilled,
        stored: !(field.optional ? mayLack : isFilled),
      };
      return {
        type: shape.kind === 'nullable' && !allows(null) ? shape.of![0]! : shape,
        stored: computed ? undefined : field.storedAt.map(keyOf),
        input:
          isIn && !computed && mayCross(options.deserialize, context) ? field.from.map(keyOf) : undefined,
        output: isIn && mayCross(options.serialize, context) ? [keyOf(field.to)] : undefined,
        optional: mayLack || undefined,
        required:
          computed || fallbackOf(shape)
            ? undefined
            : listed((['stored', 'input'] as const).filter((form) => needs[form])),
        default: initial === undefined ? undefined : spellDefault(initial, again, field, schema),
        rules: rulesOf(checks, specs, place),
        nested: own(nested, name),
        computed: computed || undefined,
        fixed: isFixed(options) || undefined,
        follows,
        code: codeOf({
          from: functionAmong(options.deserialize, options.fromMap),
          to: functionAmong(options.serialize, options.toMap),
          set: functionAmong(options.set),
          transforms: listed(declarations.flatMap(({ fields }) => transformsIn(fields.get(name)))),
          getter: accessors?.get,
          setter: accessors?.set,
          after: listed(toList(options.after)),
          // Functions then run on null and undefined too.
          untyped: (!field.isTyped && checks.length > 0) || undefined,
        }),
      };
    };
    const usual = viewIn(undefined, {});
    const others = [...schema.contexts]
      .map(([context, each]) => [context, viewIn(context, each)] as const)
      .filter(([, view]) => !areSame(view, usual));
    return { ...usual, contexts: others.length ? Object.fromEntries(others) : undefined };
  }
}

function unseen(place: string): never {
  throw new Failure(
    `${place} has a type or a rule that was not made by the installed entt-models, so a change in it would go unseen. ` +
      'If the module is a bundle that holds the library, name its source instead.',
  );
}

/** What the helpers of `entt-models/class-validator` were given, and have closed over. */
function transformsIn(record: object = {}): readonly unknown[] {
  return toList((record as Record<symbol, Members>)[Symbol.for('entt-models.notes')]?.steps);
}

/** The models that this very class is derived from. */
function sourcesOf(model: Class): Class[] {
  return own(model as unknown as Record<string, Class[]>, '~sources') ?? [];
}

/** A getter and a setter as the user wrote them. A derived model may have the library's around them. */
function accessorsOf(model: Class, name: string): PropertyDescriptor | undefined {
  const holder = chainOf(model).find((link) => link.prototype && Object.hasOwn(link.prototype, name));
  const [written] = holder ? sourcesOf(holder).flatMap((source) => accessorsOf(source, name) ?? []) : [];
  return written ?? memberOf(model, name);
}

/** A numeric enum also maps each number back to its name. */
function namesIn(declared: unknown, members: readonly unknown[]): Shape['names'] {
  return isPlain(declared)
    ? (Object.fromEntries(
        Object.entries(declared).filter(([, value]) => members.includes(value)),
      ) as Shape['names'])
    : undefined;
}

function listed<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length ? items : undefined;
}

function inOrder<T extends Json>(values: readonly T[]): T[] {
  return sorted(values.map((value) => [textOf(value), value] as const)).map(([, value]) => value);
}

/** A path as `from` takes it. */
function keyOf(path: readonly string[]): string {
  return path.map((key) => key.replace(/[.\\]/g, '\\$&')).join('.');
}

function functionAmong(...options: unknown[]): unknown {
  return options.find((option) => typeof option === 'function');
}

function codeOf(functions: Members): Record<string, Json> | undefined {
  const entries = Object.entries(functions).filter(([, code]) => code !== undefined);
  return entries.length ? Object.fromEntries(entries.map(([name, code]) => [name, spell(code)])) : undefined;
}

/** `specs` are the rules as they were declared. They stand in for a function or a schema that a rule has closed over. */
function rulesOf(
  rules: readonly Rule[],
  specs: readonly unknown[],
  place: string,
): readonly RuleEntry[] | undefined {
  const foreign = specs.filter((spec) => !(spec as Rule)['~rule']);
  function entryOf(spec: unknown): RuleEntry {
    const origin = originOf(spec as object);
    if (!origin) {
      const { '~rule': isRule, test, run } = spec as Rule;
      const code = !isRule ? [spec] : run.fast ? [run.fast.check] : test ? [] : foreign;
      return code.length ? ['custom', ...code.map(spell)] : unseen(place);
    }
    const { name, args } = origin;
    const [first, ...others] = args;
    if (name === 'each') return [name, ...args.map(entryOf)];
    if (name === 'when') return [name, spell(first), ...others.map(entryOf)];
    if (/^(oneOf|noneOf)$/.test(name) && typeof first !== 'string')
      return [name, inOrder(isPlain(first) ? Object.keys(first) : toList(first).map(spell))];
    const meaningful = args.map(withoutWording).filter((arg) => arg !== undefined);
    return [name, ...meaningful.map(spell)];
  }
  return listed(inOrder(rules.map(entryOf)));
}

/** How a rule reports has no bearing on what it takes. */
function withoutWording(arg: unknown): unknown {
  if (!isPlain(arg)) return arg;
  const { code, message, path, jsonSchema, ...others } = arg;
  return Object.keys(others).length ? others : undefined;
}

/** Only an instance shows its field initializers. A class with `construct` has none, and may refuse to be a draft. */
function defaultsOf(type: Type, { stored, hasConstruct }: Schema, library: Library): Map<string, unknown> {
  const draft = hasConstruct ? {} : library.create(type, {}, { validate: false, hooks: false });
  const presetOf = ({ options: { default: preset } }: Field): unknown =>
    typeof preset === 'function' ? preset(draft) : preset;
  return new Map(
    stored.map((field) => [
      field.name,
      hasConstruct ? presetOf(field) : library.forAdapters.childAt(draft, field.name),
    ]),
  );
}

/** The value, if two instances agree on it. Otherwise its function, unless that is the library's, as in a derived model. */
function spellDefault(first: unknown, second: unknown, { options }: Field, { model }: Schema): Json {
  if (areSame(spell(first), spell(second))) return spell(first);
  return typeof options.default === 'function' && !('~sources' in model)
    ? `varies ${spell(options.default)}`
    : 'varies';
}

/** Runs with a clock and a chance that differ for each turn, to show which defaults depend on them. */
function atAnotherTime<T>(turn: number, run: () => T): T {
  const [RealDate, random] = [Date, Math.random];
  const now = (): number =>
    RealDate.UTC(2030 + turn, 5 * turn, 3 + turn, 7 * turn, 11 * turn, 13 * turn, turn);
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length ? args : [now()], newTarget),
    get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
  });
  Math.random = () => (turn + random() / 100) * 0.98;
  try {
    return run();
  } finally {
    [globalThis.Date, Math.random] = [RealDate, random];
  }
}
