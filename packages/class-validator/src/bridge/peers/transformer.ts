import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { DefinitionError } from 'entt-models';
import { lineageOf, remember, type Class, type Loose } from '../../shared';

/** The options of `plainToInstance` and `instanceToPlain`. */
export interface TransformerOptions {
  readonly groups?: readonly string[] | undefined;
  readonly version?: number | undefined;
  readonly strategy?: string | undefined;
  readonly excludePrefixes?: readonly string[] | undefined;
  readonly excludeExtraneousValues?: boolean | undefined;
  readonly enableImplicitConversion?: boolean | undefined;
  readonly exposeDefaultValues?: boolean | undefined;
  readonly exposeUnsetFields?: boolean | undefined;
  readonly ignoreDecorators?: boolean | undefined;
  readonly targetMaps?: readonly unknown[] | undefined;
}

/** What one of class-transformer's decorators recorded. */
export interface Entry {
  readonly target: Class;
  readonly propertyName: string | undefined;
  readonly options?: EntryOptions | undefined;
  readonly reflectedType?: unknown;
  typeFunction?(surroundings?: object): Loose;
  transformFn?(params: Loose): unknown;
  /** It stands for something that a model declares. */
  '~model'?: 'converted' | 'written';
  /** The model that it asks, if that was declared by hand. */
  readonly '~source'?: Class;
  /** The decorator's entry that it took the place of. */
  readonly '~replaced'?: Entry | undefined;
}

export interface EntryOptions {
  readonly name?: string | undefined;
  readonly groups?: readonly string[] | undefined;
  readonly since?: number | undefined;
  readonly until?: number | undefined;
  readonly toClassOnly?: boolean | undefined;
  readonly toPlainOnly?: boolean | undefined;
  readonly keepDiscriminatorProperty?: boolean | undefined;
  readonly discriminator?: Discriminator | undefined;
}

export interface Discriminator {
  readonly property: string;
  readonly subTypes: readonly { readonly name: unknown; readonly value: Class }[];
}

/** By class, then by property. A decorator on the class itself is under undefined. */
export type Table<T> = Map<Class, Map<string | undefined, T>>;

/**
 * The map that a decorator writes to. The package does not export its storage, and a deep import would give another
 * copy of it in a bundle. So `Map` is watched for the one synchronous call in which the decorator adds a class.
 */
function tableOf<T>(decorator: PropertyDecorator): Table<T> {
  class Probe {}
  const { set } = Map.prototype;
  const reflect: Loose = Reflect;
  const lacksMetadata = !reflect.getMetadata;
  const seen: Table<T>[] = [];
  Map.prototype.set = function (this: Table<T>, key: Class, value: Loose): Loose {
    if (key === Probe) seen.push(this);
    return set.call(this, key, value);
  };
  // `@Type` needs this, and reflect-metadata may be loaded later.
  if (lacksMetadata) reflect.getMetadata = (): void => {};
  try {
    decorator(Probe.prototype, 'field');
  } finally {
    Map.prototype.set = set;
    if (lacksMetadata) delete reflect.getMetadata;
  }
  const table = seen.find((each) => each.get(Probe)?.has('field'));
  if (!table?.delete(Probe))
    throw new DefinitionError('The bridge cannot read this version of class-transformer. It needs 0.5');
  return table;
}

export const types = tableOf<Entry>(Type());
export const exposures = tableOf<Entry>(Expose());
export const exclusions = tableOf<Entry>(Exclude());
export const transforms = tableOf<Entry[]>(Transform(String));

/** What a class and its ancestors have for their properties, in the package's order: the class's own come last. */
export function entriesIn(table: Table<Entry>, type: Class): Entry[] {
  const [own, ...ancestors] = lineageOf(type);
  return [...ancestors, own!]
    .flatMap((link) => [...(table.get(link)?.values() ?? [])])
    .filter(({ propertyName }) => propertyName !== undefined);
}

/** The nearest entry for a property. */
export function entryFor(table: Table<Entry>, type: Class, name: string): Entry | undefined {
  for (const link of lineageOf(type)) {
    const entry = table.get(link)?.get(name);
    if (entry) return entry;
  }
  return undefined;
}

/** The transforms of a property, in the order in which they run. */
export function transformsFor(type: Class, name: string): Entry[] {
  return lineageOf(type)
    .flatMap((link) => transforms.get(link)?.get(name) ?? [])
    .reverse();
}

export type Way = 'toClassOnly' | 'toPlainOnly';

export function appliesTo(way: Way, { options }: Entry): boolean {
  return options?.[way] === true || options?.[way === 'toClassOnly' ? 'toPlainOnly' : 'toClassOnly'] !== true;
}

/** Whether the groups and the version of a call let an `@Expose` or a `@Transform` apply. */
export function isChosen(entry: Entry | undefined, { groups, version }: TransformerOptions): boolean {
  const { since, until, groups: own } = entry?.options ?? {};
  if (version !== undefined && ((since && !(version >= since)) || (until && !(version < until))))
    return false;
  return groups?.length ? !own || groups.some((group) => own.includes(group)) : !own?.length;
}

/** Whether a key needs no `@Expose` to be taken. A class does not inherit this. */
export function takesAllKeys(type: Class | undefined, options: TransformerOptions): boolean {
  const [isClosed, isOpen] = [exclusions, exposures].map((table) => !!table.get(type!)?.has(undefined));
  if (type && !options.ignoreDecorators && options.excludeExtraneousValues) return false;
  return isClosed === isOpen ? (options.strategy || 'exposeAll') === 'exposeAll' : isOpen!;
}

/** Gives a subclass that stands for its parent the `@Exclude()` or `@Expose()` on that class. */
export function takeStrategy(type: Class, parent: Class): void {
  for (const table of [exclusions, exposures]) {
    const entry = table.get(parent)?.get(undefined);
    if (entry) remember(table, type, () => new Map<string | undefined, Entry>()).set(undefined, entry);
  }
}

export function designTypeOf(type: Class, name: string): unknown {
  return (Reflect as Loose).getMetadata?.('design:type', type.prototype, name);
}

// The same lookups, without the entries that ask a model.

function theirs(entry: Entry | undefined): Entry[] {
  const own = entry?.['~source'] ? entry['~replaced'] : entry;
  return own ? [own] : [];
}

export function theirEntryFor(table: Table<Entry>, type: Class, name: string): Entry | undefined {
  return lineageOf(type).flatMap((link) => theirs(table.get(link)?.get(name)))[0];
}

/** Whether an `@Expose` or an `@Exclude` holds in one direction. A subclass cannot take back its parent's. */
export function isMarked(table: Table<Entry>, type: Class, name: string, way: Way): boolean {
  const entries = lineageOf(type).flatMap((link) => theirs(table.get(link)?.get(name)));
  return entries.some((entry) => appliesTo(way, entry));
}

export function theirTransformsFor(type: Class, name: string): Entry[] {
  return transformsFor(type, name).flatMap(theirs);
}

/** Those of every kind, for the properties of a class and its ancestors. */
export function theirEntriesIn(type: Class): Entry[] {
  const single = [types, exposures, exclusions].flatMap((table) => entriesIn(table, type));
  const steps = lineageOf(type).flatMap((link) => [...(transforms.get(link)?.values() ?? [])].flat());
  return [...single, ...steps].flatMap(theirs);
}

/** What the instances of a class inherit under a name. The members of `EnTT` give way to a field. */
export function memberOf(type: Class, name: string): PropertyDescriptor | undefined {
  const holders = [...lineageOf(type).map(({ prototype }): object => prototype), Object.prototype];
  const holder = holders.find((each) => Object.hasOwn(each, name) && !Object.hasOwn(each, 'entt'));
  return holder && Object.getOwnPropertyDescriptor(holder, name);
}
