import { Entity } from '../declare/entity';
import { EnTT } from '../entt';
import { assertNoMore, assertOptions, misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { inheritOptions, lineageOf } from '../schema/inheritance';
import type { EntityOptions } from '../schema/options';
import { declarationOf, type FieldRecord } from '../schema/registry';
import { subtypesOf } from '../schema/related';
import { type Schema, schemaFor } from '../schema/schema';
import { discriminatorOf } from '../schema/tags';
import { type Class, dig, hide, isPlain } from '../shared/objects';
import { createModelType, type ModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Union } from '../types/type';
import type { SharedHints } from '../typing/contexts';
import type { DataKey } from '../typing/keys';
import { type ModelClass, namedModel } from './define-model';
import { wholeModelRules } from './gaps';
import { copyMembers, linkStatics, modelBuiltBy, type Share, shareOf } from './share';

/** A new model with only the named fields of another. */
export function pick<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, K>, SharedHints<T>> {
  return derive(model, 'Pick', among(model, names));
}

/** A new model with all but the named fields of another. */
export function omit<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, Exclude<DataKey<T>, K>>, SharedHints<T>> {
  const isLeftOut = among(model, names);
  return derive(model, 'Omit', (field) => !isLeftOut(field));
}

/**
 * A new model with the stored fields of another, each optional and without a default. With `nullable`, each may be
 * null too, as with `@IsOptional()` of class-validator. A number, which `map` passes, is ignored.
 */
export function partial<T extends object, Nullable extends boolean = false>(
  model: Class<T>,
  options?: { nullable?: Nullable | undefined } | number,
): ModelClass<
  Partial<Pick<true extends Nullable ? { [K in keyof T]: T[K] | null } : T, DataKey<T>>>,
  SharedHints<T>
>;
export function partial(model: Class, ...rest: unknown[]): unknown {
  const [options] = rest;
  if (isPlain(options)) assertOptions(options, /^nullable$/);
  else assertNoMore('partial', rest);
  const admitsNull = isPlain(options) && !!options.nullable;
  return derive(model, 'Partial', (field) => !field.computed, { isPartial: true, admitsNull });
}

/** Tests for the named fields, each of which the model or one of its subtypes must have. */
function among(model: Class, names: readonly PropertyKey[]): (field: Field) => boolean {
  const schema = schemaFor(model);
  if (!Array.isArray(names)) misuse(`the fields of ${schema.name} must be named in a list, such as ['id']`);
  for (const name of names) {
    if (![schema, ...subtypesOf(schema)].some(({ byName }) => byName.has(name as string)))
      misuse(`${schema.name} has no field "${String(name)}"`);
  }
  return ({ name }) => names.includes(name);
}

function derive<Result>(
  model: Class,
  suffix: string,
  isKept: (field: Field) => boolean,
  relaxation?: Parameters<typeof shareOf>[3],
): Result {
  // The cast: the fields are added at run time, where the compiler cannot follow.
  return deriveFamily(schemaFor(model), (source) => {
    const name = source.name + suffix;
    return derivationOf(name, shareOf(source, name, source.fields.filter(isKept), relaxation));
  }) as Result;
}

/** Derives a model from a source, and a subtype of that model from each subtype of the source. */
export function deriveFamily(source: Schema, derive: (member: Schema) => Derivation): typeof EnTT {
  const derivation = derive(source);
  const model = derivedModel(derivation);
  const subtypes = subtypesOf(source).map((each) =>
    each.model === source.model ? derivation : derive(each),
  );
  if (!subtypes.length) return model;

  const tag = discriminatorOf(source.subtypes!)?.field.name;
  const hasTag = tag !== undefined && subtypes.every(({ records }) => records.has(tag));
  const addsFields = subtypes.some(({ records }) => records.size > derivation.records.size);
  if (!hasTag && !addsFields) return model;

  const classes = subtypes.map((each) =>
    each === derivation ? model : derivedModel(each, { model, derivation }),
  );
  // Where the input need not say which subtype it is, it may be of none.
  const isOpen = derivation.shares.some(({ gap }) => gap.isPartial) || (tag !== undefined && !hasTag);
  const choices = isOpen ? [...classes.filter((each) => each !== model), model] : classes;
  const declaration = declarationOf(model);
  declaration.options = { ...declaration.options, subtypes: () => choices };
  if (isOpen) declaration.pickSubtype = picker(choices, hasTag ? tag : undefined);
  return model;
}

/** Goes by the tag if the input has one, and otherwise by who knows most of its fields. The base is the last choice. */
function picker(choices: readonly (typeof EnTT)[], tag: string | undefined): Union['pick'] {
  const types = choices.map((model) => createModelType(model, true));
  return (input: unknown) => {
    let best: ModelType | undefined;
    let most = -1;
    let isTagged = false;
    for (const type of types) {
      const { stored, byName } = schemaFor(type.model);
      const field = byName.get(tag!);
      const given = field && sent(field, input);
      if (field && given != null) {
        isTagged = true;
        const { values } = withoutNull(field.type);
        if (values?.some((value) => String(value) === String(given))) return type;
      }
      const known = stored.filter((each) => sent(each, input) !== undefined).length;
      if (known > most || (known === most && type === types.at(-1))) [best, most] = [type, known];
    }
    return isTagged ? undefined : best;
  };
}

/** The input may be wire data of either direction, or values by property name. */
function sent({ name, from, to }: Field, input: unknown): unknown {
  return [...from, to, [name]].map((path) => dig(input, path)).find((value) => value !== undefined);
}

type Versioning = Pick<EntityOptions, 'migrations' | 'versionKey'>;

/** All that a derived model is made of. */
export interface Derivation {
  readonly name: string;
  /** If several have state, the first of them builds the instances. */
  readonly shares: readonly Share[];
  readonly records: ReadonlyMap<string, FieldRecord>;
  readonly options: Pick<
    EntityOptions,
    'naming' | 'unknownKeys' | 'rest' | 'extensions' | 'contexts' | keyof Versioning
  >;
}

/** The base of a derived family, with the derivation that made it. */
interface Parent {
  readonly model: typeof EnTT;
  readonly derivation: Derivation;
}

export function optionsOf({ model }: Schema): EntityOptions {
  return inheritOptions(model, lineageOf(model));
}

function derivationOf(name: string, share: Share): Derivation {
  const { naming, unknownKeys, extensions } = optionsOf(share.gap.source);
  const rest = share.gap.source.rest?.type;
  const options = {
    naming,
    unknownKeys,
    ...(rest && { rest }),
    extensions,
    contexts: Object.fromEntries(share.contexts),
  };
  return { name, shares: [share], records: share.records, options: { ...options, ...versioningOf([share]) } };
}

/** A derived model opens what its source stored, so it has the same versions. */
export function versioningOf(shares: readonly Share[]): Versioning {
  const [first, ...others] = shares.map(({ gap }) => gap).filter(({ source }) => source.version);
  if (!first) return {};
  const { name, version } = first.source;
  if (first.isPartial)
    misuse(`${name} has migrations, which need whole data: use parsePatch instead of partial`);
  const other = others.find(({ source }) => source.version!.steps !== version!.steps);
  if (other)
    misuse(`${name} and ${other.source.name} both have migrations: hold one of them in a field instead`);
  const { migrations, versionKey } = optionsOf(first.source);
  return { migrations, versionKey };
}

/** The result is no subclass of a source, because it may lack what code that takes the source relies on. */
function derivedModel({ name, shares, records, options }: Derivation, parent?: Parent): typeof EnTT {
  const built = shares.find(({ gap }) => gap.source.hasConstruct)?.gap.source;
  if (built)
    misuse(
      `${built.name} has construct, whose checks a derived model would lose: declare ${name} as a class`,
    );
  const base = parent?.model ?? EnTT;
  const stateful = shares.filter(({ hasState }) => hasState);
  const [builder] = stateful;
  // The builder's initializer would hide the default of a later source.
  const initialised = new Set(
    [...records.keys()].filter(
      (key) => !builder?.gap.isPartial && records.get(key)!.default === builder?.records.get(key)?.default,
    ),
  );
  const sources = stateful.map(({ gap }) => gap.source);
  const model = namedModel(name, builder ? modelBuiltBy(sources, initialised, base) : class extends base {});
  for (const { members, gap, hasState } of shares) {
    copyMembers(members, model, gap, hasState);
    linkStatics(gap.source.model, model);
  }
  // Other libraries' decorators stay on the sources, where an adapter looks for them.
  hide(
    model,
    '~sources',
    shares.map(({ gap }) => gap.source.model),
  );
  const declaration = declarationOf(model);
  const { fields } = declaration;
  declaration.leftOut = shares.flatMap(({ gap }) =>
    [gap.source, ...subtypesOf(gap.source)].flatMap(({ takenKeys }) => [...takenKeys]),
  );
  for (const [key, record] of records) fields.set(key, parent ? { ...record, inherit: false } : record);

  // A rule runs once, though several sources may have inherited it, or the parent may have it already.
  const seen = new Set(parent?.derivation.shares.flatMap(({ gap }) => optionsOf(gap.source).rules));
  const rules = shares.flatMap(({ gap }) => {
    const declared = optionsOf(gap.source).rules!;
    const own = gap.source.rules.filter((_, index) => !seen.has(declared[index]));
    for (const rule of declared) seen.add(rule);
    return wholeModelRules(own, gap);
  });
  // Those of a subtype have inherited already.
  const contexts = Object.entries(options.contexts!).map(
    ([key, context]) => [key, { ...context, inherit: !parent }] as const,
  );
  const entity: EntityOptions = { ...options, rules, contexts: Object.fromEntries(contexts) };
  return Entity(entity)(model);
}
