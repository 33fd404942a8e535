import { isModelInstance, isObject, isPlain, lineageOf, type Class, type Members } from '../shared';

// What the ORMs leave on their objects. None of them is loaded, so `test/peers` holds this file to the real packages.

/** Stands for a relation that was not loaded. */
export const UNLOADED = Symbol('unloaded');

/** Whether the instances of a class are entities of TypeORM or MikroORM, or documents of Mongoose. */
export function isEntityClass(type: Class): boolean {
  const { typeormMetadataArgsStorage: typeorm } = globalThis as {
    typeormMetadataArgsStorage?: { tables: readonly { target: unknown }[] };
  };
  const prototype = type.prototype as object;
  if ('__helper' in prototype || '$isMongooseDocumentPrototype' in prototype) return true;
  const lineage: unknown[] = lineageOf(type);
  return !!typeorm?.tables.some(({ target }) => lineage.includes(target));
}

/** A property, read without starting the query that TypeORM's getter of a lazy relation would. */
export function readProperty(holder: Members, name: string): unknown {
  if (Object.prototype.propertyIsEnumerable.call(holder, name)) return holder[name];
  const getter = getterOf(holder, name);
  if (!getter) return Object.hasOwn(holder, name) ? holder[name] : undefined;
  if (!isLazyGetter(getter)) return holder[name];
  const loaded = holder[`__${name}__`];
  return loaded !== undefined || holder[`__has_${name}__`] ? loaded : UNLOADED;
}

function getterOf(holder: object | null, name: string): object | undefined {
  if (!holder) return undefined;
  const descriptor: { get?: object } | undefined = Object.getOwnPropertyDescriptor(holder, name);
  return descriptor ? descriptor.get : getterOf(Object.getPrototypeOf(holder) as object | null, name);
}

/** The entity has no other sign of it, and one from an `EntitySchema` is in no global registry. */
function isLazyGetter(getter: object): boolean {
  return /\.load\([^]*\.isOneToOne\s*\|\|/.test(Function.prototype.toString.call(getter));
}

/** What a `Collection` or a `Ref` of MikroORM holds. Any other value is given back. */
export function contentsOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  // Mongoose has an object for a nested path even if nothing is stored there.
  if (value.$__isNested === true) return call(value, '$isEmpty') ? undefined : value;
  if (typeof value.isInitialized !== 'function') return value;
  if (typeof value.getItems === 'function')
    return call(value, 'isInitialized') ? call(value, 'getItems') : UNLOADED;
  if (typeof value.unwrap !== 'function') return value;
  // A reference to an entity has its primary key before it is loaded. One to a lazy column has nothing.
  return call(value, 'unwrap') ?? (call(value, 'isInitialized') ? null : UNLOADED);
}

/** An entity of MikroORM that has only its primary key. */
export function isStub(value: Members): boolean {
  return isObject(value.__helper) && value.__helper.__initialized === false;
}

/**
 * What `toJSON` gives, but with the models in it still instances. MikroORM turns related entities into plain data
 * by itself, and knows nothing of the fields that their models hide.
 */
export function jsonOf(holder: Members): unknown {
  const contents = contentsOf(holder);
  if (contents !== holder && [contents].flat().some(isModelInstance)) return contents;
  const json = call(holder, 'toJSON');
  return contents !== holder || '__helper' in holder ? withModels(holder, json) : json;
}

function withModels(source: unknown, json: unknown): unknown {
  const contents = contentsOf(source);
  if (!isObject(json) || !isObject(contents)) return json;
  if (isModelInstance(contents)) return contents;
  if (Array.isArray(json)) return json.map((item, index) => withModels(contents[index], item));
  if (!isPlain(json)) return json;
  return Object.fromEntries(
    Object.entries(json).map(([key, item]) => [key, withModels(contents[key], item)]),
  );
}

export function call(holder: Members, method: string): unknown {
  return (holder[method] as () => unknown).call(holder);
}
