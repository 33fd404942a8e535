import { isOwnInstance } from '../bridge';
import { hiddenFieldsOf } from '../models';
import { isObject, isPlain, lineageOf, type Class, type Members } from '../shared';

// What the ORMs leave on their objects. None of them is loaded, so `test/peers` holds this file to the real packages.

/** Stands for a relation that was not loaded. */
export const UNLOADED = Symbol('unloaded');

/** Whether MikroORM has taken on an entity or a prototype. It leaves several signs, so that one may be renamed. */
export function isManaged(entity: object): boolean {
  return '__helper' in entity || '__entity' in entity || '__meta' in entity;
}

/** The properties of a class that MikroORM has as `hidden`. Undefined if it has the class, and they cannot be read. */
export function hiddenByOrm({ prototype }: Class): string[] | undefined {
  if (!isManaged(prototype as object)) return [];
  const { properties } = ((prototype as Members).__meta ?? {}) as {
    properties?: Record<string, { hidden?: boolean }>;
  };
  return properties && Object.keys(properties).filter((name) => properties[name]!.hidden);
}

/** Whether the instances of a class are entities of TypeORM or MikroORM, or documents of Mongoose. */
export function isEntityClass(type: Class): boolean {
  const { typeormMetadataArgsStorage: typeorm } = globalThis as {
    typeormMetadataArgsStorage?: { tables: readonly { target: unknown }[] };
  };
  const prototype = type.prototype as object;
  if (isManaged(prototype) || '$isMongooseDocumentPrototype' in prototype) return true;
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
 * What `toJSON` gives, but with the models in it still instances. MikroORM and Sequelize turn related entities into
 * plain data by themselves, and know nothing of the fields that their models hide. What any other object makes of its
 * models is its own choice, but for those fields.
 */
export function jsonOf(holder: Members): unknown {
  const contents = contentsOf(holder);
  if (contents !== holder && [contents].flat().some(isOwnInstance)) return contents;
  const isOrm = contents !== holder || isManaged(holder) || isObject(holder.dataValues);
  return withModels(holder, call(holder, 'toJSON'), isOrm, new Set());
}

function withModels(source: unknown, json: unknown, isOrm: boolean, open: Set<object>): unknown {
  const contents = contentsOf(source);
  if (!isObject(json) || !isObject(contents) || json === contents || open.has(json)) return json;
  const isCopy = isOwnInstance(contents);
  if (isCopy && isOrm) return contents;
  if (!Array.isArray(json) && !isPlain(json)) return json;
  const hidden = isCopy ? hiddenFieldsOf(contents.constructor as Class) : [];
  // A getter of an object that is not known may start a query.
  const read = (key: string): unknown =>
    isOrm ? contents[key] : Object.getOwnPropertyDescriptor(contents, key)?.value;
  open.add(json);
  const given = Object.entries(json);
  const entries = given
    .filter(([key, item]) => !(hidden.includes(key) && item === contents[key]))
    .map(([key, item]) => [key, withModels(isObject(item) && read(key), item, isOrm, open)] as const);
  open.delete(json);
  if (entries.length === given.length && entries.every(([, item], at) => item === given[at]![1])) return json;
  return Array.isArray(json) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

export function call(holder: Members, method: string): unknown {
  return (holder[method] as () => unknown).call(holder);
}

/** `Prisma.DbNull` and `Prisma.JsonNull`, which JSON would show as `{}`. */
export function isNullMarker(value: unknown): boolean {
  return (
    isObject(value) &&
    typeof value._getNamespace === 'function' &&
    call(value, '_getNamespace') === 'NullTypes'
  );
}

/** An `ObjectId`, a `Decimal` or the like: one value, and not a row. */
export function isValueObject(value: Members): boolean {
  return typeof value._bsontype === 'string' || digitsOf(value) !== undefined;
}

/** The digits of an object that is a number. `toJSON` will not do: that of `Decimal128` gives an object. */
export function digitsOf(value: Members): string | undefined {
  if (typeof value.toFixed === 'function' && typeof value.toDecimalPlaces === 'function')
    return call(value, 'toFixed') as string;
  return /^(Decimal128|Long|Double|Int32)$/.test(value._bsontype as string)
    ? (call(value, 'toString') as string)
    : undefined;
}

/** The name of a BSON value's type, such as `ObjectId`. */
export function bsonTypeOf(value: Members): string | undefined {
  return value._bsontype as string | undefined;
}
