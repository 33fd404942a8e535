import { Entity } from '../declare/entity';
import { EnTT } from '../entt';
import { misuse } from '../issues/errors';
import { subtypesOf } from '../schema/contexts';
import { inheritOptions, lineageOf } from '../schema/inheritance';
import type { EntityOptions } from '../schema/options';
import { declarationOf, type FieldRecord } from '../schema/registry';
import type { Schema } from '../schema/resolve';
import { namedModel } from './define-model';
import { wholeModelRules } from './derived-rules';
import { copyMembers, linkStatics } from './members';
import type { Share } from './share';
import { modelBuiltBy } from './source-state';

type Versioning = Pick<EntityOptions, 'migrations' | 'versionKey'>;

/** All that a derived model is made of. */
export interface Derivation {
  readonly name: string;
  /** If several have state, the first of them builds the instances. */
  readonly shares: readonly Share[];
  readonly records: ReadonlyMap<string, FieldRecord>;
  readonly options: Pick<
    EntityOptions,
    'naming' | 'unknownKeys' | 'extensions' | 'contexts' | keyof Versioning
  >;
}

/** The base of a derived family, with the derivation that made it. */
export interface Parent {
  readonly model: typeof EnTT;
  readonly derivation: Derivation;
}

export function optionsOf({ model }: Schema): EntityOptions {
  return inheritOptions(model, lineageOf(model));
}

export function derivationOf(name: string, share: Share): Derivation {
  const { naming, unknownKeys, extensions } = optionsOf(share.gap.source);
  const options = { naming, unknownKeys, extensions, contexts: Object.fromEntries(share.contexts) };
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
export function derivedModel({ name, shares, records, options }: Derivation, parent?: Parent): typeof EnTT {
  const built = shares.find(({ gap }) => gap.source.factory)?.gap.source;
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
  return Entity({ ...options, rules, contexts: Object.fromEntries(contexts) })(model);
}
