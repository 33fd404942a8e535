import { misuse } from '../issues/errors';
import { hide, type Class } from '../shared/objects';

// `@Entity()` and `@Params` replace what they decorate, and other libraries know a class or a method by its identity.

interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

type Entries = readonly { target: unknown; options?: unknown }[];

/** What other libraries keep on `globalThis`. */
interface Registries {
  typeormMetadataArgsStorage?: { tables?: Entries; inheritances?: Entries };
  MongoTypeMetadataStorage?: { schemas?: Entries };
  GqlLazyMetadataStorageHost?: { lazyMetadataByTarget?: Map<unknown, unknown> };
}

// The functions are there once reflect-metadata is loaded.
const reflect = Reflect as unknown as MetadataApi;

/** NestJS keeps routes and guards in reflect-metadata. */
export function copyMetadata(source: object, target: object): void {
  for (const key of reflect.getOwnMetadataKeys?.(source) ?? [])
    reflect.defineMetadata(key, reflect.getOwnMetadata!(key, source), target);
}

/** The decorator that has registered this very class, and would not know one that took its place. */
function registeredBy(model: Class): string | undefined {
  const { typeormMetadataArgsStorage: typeorm, MongoTypeMetadataStorage: mongoose } =
    globalThis as Registries;
  const entryIn = (entries: Entries = []): Entries[number] | undefined =>
    entries.find(({ target }) => target === model);
  if (entryIn(typeorm?.tables) ?? entryIn(typeorm?.inheritances)) return "TypeORM's class decorators";
  // Mongoose finds the fields through inheritance, but not the options.
  if (entryIn(mongoose?.schemas)?.options) return '@Schema()';
  return reflect.getOwnMetadata?.('graphql:class_type', model) ? "GraphQL's class decorator" : undefined;
}

/** Lets the class that `@Entity()` returns stand for the one it was given, or refuses if it cannot. */
export function takeOver(model: Class, wrapper: Class): void {
  const other = registeredBy(model);
  if (other)
    misuse(
      `${model.name}: put @Entity() of entt-models below ${other}, next to the class, because it replaces the class`,
    );
  copyMetadata(model, wrapper);
  // GraphQL's `@Field()` asks its prototype for the class when the schema is built, and does not look at subclasses.
  if ((globalThis as Registries).GqlLazyMetadataStorageHost?.lazyMetadataByTarget?.has(model))
    hide(model.prototype as object, 'constructor', wrapper);
}
