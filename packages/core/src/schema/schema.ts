import { defining, misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import { type Rule, rulesFor } from '../rules/rule';
import { caches } from '../settings';
import { type Class, classOf, hide, isObject, type Members, toList } from '../shared/objects';
import { isModelClass, isModelInstance, modelType } from '../types/model';
import type { Union } from '../types/type';
import { type Field, hearsChanges, resolveField, withStoredPaths } from './field';
import { discoverManagedFields, inheritFields, inheritOptions, lineageOf } from './inheritance';
import type { Extension, ModelInfo, UnknownKeys } from './options';
import { type EntityCode, peekDeclaration, type Rest, schemas, type Version } from './registry';

/** Everything about a class, resolved once. Every operation reads this and nothing else. */
export interface Schema extends ModelInfo {
  readonly model: Class;
  /** The constructor that factories run: they finish an instance themselves, and skip the `@Entity()` wrapper. */
  readonly builder: Class;
  readonly fields: readonly Field[];
  /** The fields that are not computed, each after those that it names in `after`. */
  readonly stored: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
  readonly unknownKeys: UnknownKeys;
  /** Keeping one of these would be a way round a field that is hidden, renamed, outside the context or left out. */
  readonly takenKeys: ReadonlySet<string>;
  readonly rules: readonly Rule[];
  readonly extensions: readonly Extension[];
  readonly subtypes: Union | undefined;
  /** The constructor calls `super.entt()`. */
  readonly isManaged: boolean;
  /** Every stored field is a data property, until the instance is watched. */
  readonly isPlain: boolean;
  /** A new instance needs more than its constructor. */
  readonly needsSetup: boolean;
  /** Starts watching a new instance, if an extension hears its changes. */
  readonly startWatching: EntityCode['startWatching'] | undefined;
  /** Says what a context changes of a field, if the class can have one that changes anything. */
  readonly changesIn: EntityCode['changesIn'] | undefined;
  readonly version: Version | undefined;
  readonly rest: Rest | undefined;
  /** Present if the class has `construct`. Its `builder` then makes a draft, which only holds the values. */
  readonly factory: object | undefined;
  /** The fields that have accessors from the start, and those that a constructor may leave without their value. */
  readonly live: readonly Field[];
  readonly unset: readonly Field[];
  /** What is found out, or made, when it is first needed. */
  readonly memo: { isFillable?: true; fieldCode?: unknown };
  /** The cache of `viewOf`. */
  readonly views: Map<string, unknown>;
}

function resolveSchema(model: Class): Schema {
  if (!isModelClass(model)) misuse(`${String((model as Class | undefined)?.name)} is not a model class`);
  const { wrapped, pickSubtype } = peekDeclaration(model) ?? {};
  const options = inheritOptions(model, lineageOf(model));
  const isManaged = discoverManagedFields(model, options);
  const lineage = lineageOf(model);
  const { name = model.name, unknownKeys = 'strip', extensions = [], subtypes } = options;
  const code = lineage.find((each) => each.entityCode)?.entityCode;
  const spell = (key: string): string => code?.wireName(key, options.naming) ?? key;
  const declared = withStoredPaths(
    [...inheritFields(lineage)].map(([key, inherited]) =>
      defining(`${name}.${key}`, () => resolveField(model, key, inherited, spell, options, isManaged)),
    ),
  );
  // Standard decorators reach getters before fields, so declaration order alone would differ by toolchain.
  const rank = (field: Field): number => +(field.computed || field.hasOwnAccessors);
  const fields = Object.freeze(declared.sort((a, b) => rank(a) - rank(b)));
  const byName = new Map(fields.map((field) => [field.name, field]));

  const schema = defining(name, (): Schema => {
    const fieldNamed = (key: string): Field => byName.get(key) ?? misuse(`there is no field "${key}"`);
    const rules = rulesFor(
      (options.rules ?? []).map((rule) => toRule(rule)),
      modelType(model),
      name,
    );
    rules.forEach((rule) => rule.fields?.forEach(fieldNamed));
    assertUnknownKeys(unknownKeys);
    const stored = inLoadOrder(fields, fieldNamed).filter((field) => !field.computed);
    const live = stored.filter((field) => field.isLive);
    const unset = stored.filter((field) => field.isShadowing || field.options.default !== undefined);

    const listed = fields.flatMap(({ options }) =>
      [options.serialize, options.deserialize].filter(Array.isArray).flat<string[][]>(),
    );
    const factory = code?.factoryFor(options, stored);
    return Object.freeze({
      model,
      builder: factory?.draft ?? wrapped ?? model,
      name,
      fields,
      stored,
      byName,
      ids: fields.filter((field) => field.options.id).map((field) => field.name),
      unknownKeys,
      takenKeys: new Set([
        ...fields.flatMap(({ name, from, to }) => [[name], ...from, to].map(([key]) => key!)),
        ...lineage.flatMap(({ leftOut = [] }) => leftOut),
      ]),
      // A context exists if the model declares it, or if a field lists it.
      contexts: new Map([
        ...listed.map((context) => [context, {}] as const),
        ...(code?.contextsOf(lineage, name, fieldNamed) ?? []),
      ]),
      rules,
      extensions,
      subtypes: subtypes && code!.subtypeUnion(model, pickSubtype),
      hasConstruct: !!factory,
      isManaged,
      isPlain: fields.every((field) => field.computed || field.isPlain),
      needsSetup: extensions.length + live.length + unset.length > 0,
      live,
      unset,
      memo: {},
      startWatching: extensions.some(hearsChanges) ? code!.startWatching : undefined,
      changesIn: code?.changesIn,
      version: code?.versionOf(options, fields, lineage),
      rest: code?.restOf(options),
      factory,
      views: new Map(),
    });
  });
  for (const context of schema.contexts.keys()) caches.contexts.add(context);
  schemas.set(model, schema);
  return schema;
}

export function assertUnknownKeys(policy: UnknownKeys): UnknownKeys {
  const isKnown = policy === 'strip' || policy === 'reject' || policy === 'keep';
  return isKnown ? policy : misuse(`unknownKeys must be 'strip', 'reject' or 'keep'`);
}

function inLoadOrder(fields: readonly Field[], fieldNamed: (name: string) => Field): Field[] {
  const ordered = new Set<Field>();
  const visit = (field: Field, waiting: readonly Field[]): void => {
    if (waiting.includes(field)) misuse(`"${field.name}" waits for itself through the after option`);
    for (const name of toList(field.options.after)) visit(fieldNamed(name), [...waiting, field]);
    ordered.add(field);
  };
  for (const field of fields) visit(field, []);
  return [...ordered];
}

export function schemaFor(model: Class): Schema {
  return (schemas.get(model) as Schema | undefined) ?? firstSchemaFor(model);
}

function firstSchemaFor(model: Class): Schema {
  const { wrapped, wrapper } = peekDeclaration(model) ?? {};
  // Inside a class with a standard decorator, esbuild binds its name to the class before decoration.
  if (wrapper && wrapped === model) return schemaFor(wrapper);
  const schema = resolveSchema(model);
  // `@Serializable` gives its class a `toJSON`, but nothing runs when a class declares `static props`.
  const needsGuard = schema.fields.some((field) => field.declaration?.isFromProps && isHidden(field));
  if (needsGuard && !('toJSON' in model.prototype)) hide(model.prototype as object, 'toJSON', withoutHidden);
  return schema;
}

function isHidden({ options: { serialize } }: Field): boolean {
  return serialize === false || Array.isArray(serialize);
}

/** What `JSON.stringify` would write for an instance, less its hidden fields. */
function withoutHidden(this: Members): Members {
  const shown = { ...this };
  for (const field of schemaOfInstance(this).fields) if (isHidden(field)) delete shown[field.name];
  return shown;
}

export function schemaOfInstance(instance: unknown): Schema {
  if (!isModelInstance(instance)) misuse('expected an instance of a model');
  return schemaFor(classOf(instance));
}

/** Makes a function that gives an object's schema, if it is an instance. It is quick on a run of one class. */
export function schemaFinder(): (value: object) => Schema | undefined {
  let last: Schema | undefined;
  return (value) => {
    if (last !== undefined && value.constructor === last.model) return last;
    return isModelInstance(value) ? (last = schemaFor(classOf(value))) : undefined;
  };
}

/** Describes a model, given its class or an instance. */
export function schemaOf(model: Class | object): ModelInfo {
  return isObject(model) ? schemaOfInstance(model) : schemaFor(model as Class);
}

/** Whether a value is a model class or an instance of one. */
export function isModel(value: unknown): boolean {
  return isModelClass(value) || isModelInstance(value);
}
