import { schemaOf } from 'entt-models';
import { isMapped } from '../models';
import { readProperty } from '../peers/orms';
import { isModelInstance, isObject, valueIn, type Members } from '../shared';
import { isCustomScalar, type GraphqlType } from './schema';

// Under `@Returns`, each object is replaced by a stand-in. Its own properties are what the declared type shows, so a copy
// of it is filtered too. It inherits the rest from the object, for the resolvers below it and for telling its type.

/** A value as it was returned, as its declared type has it, and as that writes it. */
interface Forms {
  readonly original: unknown;
  readonly value: unknown;
  readonly written: unknown;
}

const standIns = new WeakMap<object, Forms>();

export function isStandIn(value: unknown): value is Members {
  return standIns.has(value as object);
}

export function returnedFor(standIn: object): unknown {
  return standIns.get(standIn)!.original;
}

/** What a stand-in's type writes for it. */
export function writtenFor(standIn: object): unknown {
  return standIns.get(standIn)!.written;
}

/** What a stand-in's type writes for one of its fields. */
export function writtenIn(standIn: object, property: string): unknown {
  const { value, written } = standIns.get(standIn)!;
  const field = schemaOf(value as object).fields.find(({ name }) => name === property);
  return valueIn(written, field?.to ?? [property]);
}

/** What GraphQL gets for a value. A date, say, stays one, unless its `type` is known to be a scalar that cannot convert it. */
export function present({ original, value, written }: Forms, type?: GraphqlType): unknown {
  if (Array.isArray(written)) {
    const [originals, values] = [original, value].map((list) =>
      Array.isArray(list) || list instanceof Set ? [...list] : [],
    );
    return written.map((item, index) =>
      present({ original: originals![index], value: values![index], written: item }, type),
    );
  }
  if (!isObject(written)) return written == null || (type && !isCustomScalar(type)) ? written : value;
  return isModelInstance(value)
    ? standInFor(isObject(original) ? original : (value as Members), value as Members, written)
    : written;
}

function standInFor(original: Members, value: Members, written: Members): object {
  // A schema may go by wire names.
  const shown = new Map(Object.entries(written));
  for (const field of schemaOf(value).fields) {
    const { name, to } = field;
    const item = valueIn(written, to);
    if (item === undefined) continue;
    const own =
      isMapped(field, 'output') || field.options.get
        ? item
        : present({ original: readProperty(original, name), value: value[name], written: item });
    shown.set(name, own);
    if (to.length === 1 && isObject(item)) shown.set(to[0]!, own);
  }
  const properties = Array.from(
    shown,
    ([key, value]) => [key, { value, enumerable: true, writable: true, configurable: true }] as const,
  );
  const standIn = Object.create(behind(original), Object.fromEntries(properties)) as object;
  standIns.set(standIn, { original, value, written });
  return standIn;
}

/** A prototype with all that an object has. Its getters and methods run on the object, and not on what is shown of it. */
function behind(original: Members): object {
  return new Proxy(Object.create(original) as object, {
    get(_target, key) {
      // By its class or its `toJSON`, a serializer would bring back what was left out.
      if (key === 'toJSON' || key in Object.prototype) return Reflect.get({}, key) as unknown;
      const member: unknown = Reflect.get(original, key);
      return typeof member === 'function' ? (member.bind(original) as unknown) : member;
    },
  });
}

/** Whether a stand-in's type has a field, and does not show it. */
export function isLeftOut(standIn: object, property: string): boolean {
  const { value } = standIns.get(standIn)!;
  return (
    !Object.hasOwn(standIn, property) &&
    schemaOf(value as object).fields.some(({ name }) => name === property)
  );
}
