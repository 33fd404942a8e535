import { createRequire } from 'node:module';
import { cwd } from 'node:process';
import { isModel } from 'entt-models';
import { lineageOf, type Class } from '../shared';
import type { SerializerOptions } from './nest';
import { probe, type Proof } from './proof';

interface Options {
  readonly toPlainOnly?: boolean;
  readonly toClassOnly?: boolean;
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
  readonly name?: string;
  readonly discriminator?: { readonly subTypes: readonly { readonly value: unknown }[] };
}

interface Entry {
  readonly options?: Options;
  typeFunction?(): unknown;
  /** The bridge made it, for something that a model declares. */
  readonly '~model'?: string;
  /** The app's own entry, whose place it took. */
  readonly '~replaced'?: Entry | undefined;
}

/** By class, then by property. A decorator on the class itself is under undefined. */
type Table<T> = ReadonlyMap<Class, ReadonlyMap<string | undefined, T>>;

interface Storage {
  readonly _excludeMetadatas: Table<Entry>;
  readonly _exposeMetadatas: Table<Entry>;
  readonly _typeMetadatas: Table<Entry>;
  readonly _transformMetadatas: Table<Entry[]>;
}

let storages: Storage[] | undefined;

/** The package has no public way to ask what a class declares. The app's copy may not be the one beside this file. */
function loadStorages(): Storage[] {
  const found = [import.meta.url, `${cwd()}/`].flatMap((base) => {
    try {
      const loaded = createRequire(base)('class-transformer/cjs/storage') as {
        defaultMetadataStorage: Storage;
      };
      return [loaded.defaultMetadataStorage];
    } catch {
      return [];
    }
  });
  return [...new Set(found)];
}

/** What a class and its ancestors have in one table, the nearest last. */
function allIn<T>(type: Class, table: (storage: Storage) => Table<T>): [string | undefined, T][] {
  const tables = (storages ??= loadStorages()).map(table);
  const lineage = lineageOf(type).reverse();
  return lineage.flatMap((link) => tables.flatMap((each) => [...(each.get(link) ?? [])]));
}

/** The nearest entry for each property. By default those are left out that only repeat what a model declares. */
function entriesOf(
  type: Class,
  table: (storage: Storage) => Table<Entry>,
  isKept = (entry: Entry): boolean => !isOfModel(type, entry),
): Map<string | undefined, Entry> {
  const all = allIn(type, table).map(([name, entry]) => [name, entry['~replaced'] ?? entry] as const);
  return new Map(all.filter(([, entry]) => isKept(entry)));
}

function transformsOf(type: Class): Map<string | undefined, Entry[]> {
  const all = allIn(type, (storage) => storage._transformMetadatas).map(
    ([name, entries]) => [name, entries.filter((entry) => !isOfModel(type, entry))] as const,
  );
  return new Map(all.filter(([, entries]) => entries.length));
}

/** On any other class, such an entry is a mapped type's copy, and all that is left of the declaration. */
function isOfModel(type: Class, entry: Entry): boolean {
  return !!entry['~model'] && isModel(type);
}

function isNotWritten(entry: Entry): boolean {
  return entry['~model'] !== 'written';
}

function appliesTo(io: 'input' | 'output', { options }: Entry): boolean {
  const { toPlainOnly, toClassOnly } = options ?? {};
  return io === 'output' ? !!toPlainOnly || !toClassOnly : !!toClassOnly || !toPlainOnly;
}

/**
 * Tells which properties class-transformer would leave out, keep for a group or a version, or mask on the way out.
 * Undefined for a class that has no such decorator. `serializer` has the options that it would be run with.
 */
export function exclusionsOf(
  type: Class,
  io: 'input' | 'output',
  serializer: SerializerOptions = {},
): ((name: string) => boolean) | undefined {
  const excluded = entriesOf(type, (storage) => storage._excludeMetadatas);
  const exposed = entriesOf(type, (storage) => storage._exposeMetadatas);
  const transformed = transformsOf(type);
  if (!excluded.size && !exposed.size && !transformed.size) return undefined;
  const isOptIn = excluded.has(undefined) || (exposed.size > 0 && !!serializer.excludeExtraneousValues);
  const applies = (entry: Entry | undefined): entry is Entry => !!entry && appliesTo(io, entry);
  const isLimited = ({ groups, since, until }: Options = {}): boolean =>
    !!groups?.length || (since ?? until) !== undefined;
  return (name) => {
    const exposure = exposed.get(name);
    return (
      applies(excluded.get(name)) ||
      (applies(exposure) ? isLimited(exposure.options) : isOptIn) ||
      (io === 'output' && !!transformed.get(name)?.some(({ options }) => options?.toPlainOnly))
    );
  };
}

/** Tells which properties a serializer would leave out by its own options, which no declaration can stand for. */
export function exclusionsBy(
  { excludeExtraneousValues, version }: SerializerOptions,
  type: Class,
): (name: string) => boolean {
  const exposed = entriesOf(type, (storage) => storage._exposeMetadatas, isNotWritten);
  return (name) => {
    const exposure = exposed.get(name);
    if (!exposure || !appliesTo('output', exposure)) return !!excludeExtraneousValues;
    const { since = -Infinity, until = Infinity } = exposure.options ?? {};
    return version !== undefined && !(version >= since && version < until);
  };
}

/** What class-transformer would do to a property that it lets through: give it another name, or convert it. */
export function changesTo(
  type: Class,
  property: string,
  io: 'input' | 'output',
): { name: string | undefined; isTransformed: boolean } {
  const exposure = entriesOf(type, (storage) => storage._exposeMetadatas).get(property);
  const transforms = transformsOf(type).get(property) ?? [];
  return {
    name: exposure && appliesTo(io, exposure) ? exposure.options?.name : undefined,
    isTransformed: transforms.some((entry) => appliesTo(io, entry)),
  };
}

/** The members that have `@Expose`. */
export function exposedBy(type: Class, io: 'input' | 'output'): string[] {
  const exposed = [...entriesOf(type, (storage) => storage._exposeMetadatas)];
  return exposed.flatMap(([name, entry]) => (name !== undefined && appliesTo(io, entry) ? name : []));
}

/** Whether `@Exclude()` is on this very class. class-transformer does not look for it on a parent. */
export function excludesAll(type: Class): boolean {
  return (storages ??= loadStorages()).some((storage) => storage._excludeMetadatas.get(type)?.has(undefined));
}

/** The classes that `@Type` names, by property. */
export function nestedTypesOf(type: Class): [name: string, type: unknown][] {
  return [...entriesOf(type, (storage) => storage._typeMetadatas, isNotWritten)].flatMap(([name, entry]) => {
    const subtypes = entry.options?.discriminator?.subTypes.map(({ value }) => value) ?? [];
    return [namedType(entry), ...subtypes].map((each): [string, unknown] => [name!, each]);
  });
}

function namedType(entry: Entry): unknown {
  try {
    return entry.typeFunction?.();
  } catch {
    // It chooses by looking at the input.
    return undefined;
  }
}

export const CLASS_TRANSFORMER_PROOFS: Proof[] = [
  {
    package: 'class-transformer',
    reads: 'which of its decorators a class has',
    holds({ Exclude, Expose, Transform, Type }) {
      const hiding = [Exclude(), Expose({ groups: ['a'] }), Transform(String, { toPlainOnly: true })];
      return (
        hiding.every((field) => exclusionsOf(probe({ field }).type, 'output')?.('field')) &&
        nestedTypesOf(probe({ field: Type(() => Date) }).type)[0]?.[1] === Date
      );
    },
  },
];
