import { misuse } from '../issues/errors';
import { type Class, hide, type Members } from '../shared/objects';

// `@Entity()` replaces its class with a subclass, and other libraries know a class by its identity.
// This file reads their internals, so `test/peers` holds it to the real packages.

type Entries = readonly { target: unknown; options?: unknown }[];

/** What other libraries keep on `globalThis`. */
interface Registries {
  typeormMetadataArgsStorage?: { tables?: Entries; inheritances?: Entries };
  MongoTypeMetadataStorage?: { schemas?: Entries };
  GqlLazyMetadataStorageHost?: {
    lazyMetadataByTarget?: Map<unknown, (() => void)[]>;
    store(step: () => void): void;
  };
  GqlTypeMetadataStorage?: Record<string, (argument: object) => unknown>;
}

const GRAPHQL_KIND = 'graphql:class_type';
const GRAPHQL_PLUGIN = '_GRAPHQL_METADATA_FACTORY';

/** Lets the class that `@Entity()` returns stand for the one it was given, or refuses if it cannot. */
export function takeOver(model: Class, wrapper: Class): void {
  const other = registeredBy(model);
  if (other)
    misuse(
      `${model.name}: put @Entity() of entt-models below ${other}, next to the class, because it replaces the class`,
    );
  copyMetadata(model, wrapper);
  handOnGraphqlFields(model, wrapper);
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
  return ownMetadata(GRAPHQL_KIND, model) ? "GraphQL's class decorator" : undefined;
}

function handOnGraphqlFields(model: Class, wrapper: Class): void {
  const { GqlLazyMetadataStorageHost: pending, GqlTypeMetadataStorage: types } = globalThis as Registries;
  const prototype = model.prototype as object;
  const steps = pending?.lazyMetadataByTarget?.get(model);
  if (steps) recordFor(wrapper, prototype, steps);

  // The CLI plugin lists fields in a static method, which counts only on the class itself.
  if (Object.hasOwn(model, GRAPHQL_PLUGIN)) {
    hide(wrapper, GRAPHQL_PLUGIN, (): Members => {
      const fields = (Reflect.get(model, GRAPHQL_PLUGIN) as () => Members)();
      // `@HideField()` is among this metadata.
      for (const name in fields) copyMetadata(prototype, wrapper.prototype as object, name);
      return fields;
    });
  }

  // A type inherits only from its direct parent, so the class that now stands between them becomes an abstract type.
  const parent = Object.getPrototypeOf(model) as object;
  if (!ownMetadata(GRAPHQL_KIND, parent)) return;
  // The parent may be a type of several kinds, and those are known only once the schema is being built.
  pending?.store(() => {
    for (const kind of ['ObjectType', 'InputType', 'Interface']) {
      if (types?.[`get${kind}MetadataByTarget`]?.(parent))
        types[`add${kind}Metadata`]?.({ name: `${model.name}Base`, target: model, isAbstract: true });
    }
  });
}

/**
 * `@Field()` leaves a step that asks its prototype for the class, and GraphQL does not look at subclasses. The prototype
 * names the wrapper only while those steps run: class-transformer would go round the two classes for ever.
 */
function recordFor(wrapper: Class, prototype: object, steps: readonly (() => void)[]): void {
  const { constructor } = prototype;
  hide(prototype, 'constructor', wrapper);
  for (const step of steps) {
    try {
      step();
    } catch {
      // GraphQL runs it again for its schema, and reports the mistake then.
    }
  }
  hide(prototype, 'constructor', constructor);
}

/** What reflect-metadata adds to `Reflect`, if the program has loaded it. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object, member?: string): unknown[];
  getOwnMetadata?(key: unknown, target: object, member?: string): unknown;
  defineMetadata(key: unknown, value: unknown, target: object, member?: string): void;
}

const reflect = Reflect as unknown as MetadataApi;

function ownMetadata(key: unknown, target: object, member?: string): unknown {
  return reflect.getOwnMetadata?.(key, target, member);
}

/** Metadata, such as a guard of NestJS, is kept by identity. A decorator that replaces its target must hand it on. */
export function copyMetadata(source: object, target: object, member?: string): void {
  for (const key of reflect.getOwnMetadataKeys?.(source, member) ?? [])
    reflect.defineMetadata(key, ownMetadata(key, source, member), target, member);
}
