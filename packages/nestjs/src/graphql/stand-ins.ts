import { schemaOf, type FieldInfo, type Type } from 'entt-models';
import { fieldNamed, isMapped, itemTypeOf, modelsOf } from '../models';
import { readProperty } from '../peers/orms';
import { isModelInstance, isObject, valueIn, type Class, type Members } from '../shared';
import { isCustomScalar, type GraphqlType } from './schema';

// Under `@Returns`, each object is replaced by a stand-in. Its own properties are what the declared type shows, so a copy
// of it is filtered too. It inherits the rest from the object, for the resolvers below it and for telling its type.

/** A value as it was returned, as its declared type has it, and as that writes it. */
interface Forms {
  readonly declared: Type;
  /** Those that it was written in. Undefined stands for none. */
  readonly contexts: readonly (string | undefined)[];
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
  return valueIn(writtenFor(standIn), fieldOf(standIn, property)?.to ?? [property]);
}

/** What GraphQL gets for a value. A date, say, stays one, unless its `type` is known to be a scalar that cannot convert it. */
export function present(forms: Forms, type?: GraphqlType): unknown {
  const { declared, original, value, written } = forms;
  if (Array.isArray(written)) {
    const [originals, values] = [original, value].map((list) =>
      Array.isArray(list) || list instanceof Set ? [...list] : [],
    );
    const itemType = itemTypeOf(declared) ?? declared;
    return written.map((item, index) =>
      present(
        { ...forms, declared: itemType, original: originals![index], value: values![index], written: item },
        type,
      ),
    );
  }
  if (!isObject(written)) return written == null || (type && !isCustomScalar(type)) ? written : value;
  return isModelInstance(value)
    ? standInFor({ ...forms, original: isObject(original) ? original : value })
    : written;
}

function standInFor(forms: Forms): object {
  const { original, value, written } = forms as Forms & Record<'original' | 'value' | 'written', Members>;
  // A schema may go by wire names.
  const shown = new Map(Object.entries(written));
  for (const field of schemaOf(value).fields) {
    const { name, to } = field;
    const item = valueIn(written, to);
    if (item === undefined) continue;
    const own =
      isMapped(field, 'output') || field.options.get
        ? item
        : present({
            declared: field.type,
            contexts: isObject(item) ? contextsInside(forms, field) : [],
            original: readProperty(original, name),
            value: value[name],
            written: item,
          });
    shown.set(name, own);
    if (to.length === 1 && isObject(item)) shown.set(to[0]!, own);
  }
  const properties = Array.from(
    shown,
    ([key, value]) => [key, { value, enumerable: true, writable: true, configurable: true }] as const,
  );
  const standIn = Object.create(behind(original), Object.fromEntries(properties)) as object;
  standIns.set(standIn, forms);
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
  return !Object.hasOwn(standIn, property) && !!fieldOf(standIn, property);
}

/** Whether a field is only for other contexts than those that a stand-in was written in. */
export function isForOthers(standIn: object, property: string): boolean {
  const forms = standIns.get(standIn)!;
  const field = fieldOf(standIn, property);
  return !!field && !contextsShowing(forms, field).length;
}

function contextsShowing(
  { value, contexts }: Forms,
  { name, options: { serialize } }: FieldInfo,
): Forms['contexts'] {
  const declared = schemaOf(value as object).contexts;
  return contexts.filter((context) => {
    const { include, exclude } = declared.get(context!) ?? {};
    return (
      (!Array.isArray(serialize) || serialize.includes(context)) &&
      (include?.includes(name) ?? true) &&
      !exclude?.includes(name)
    );
  });
}

/** The contexts that the objects in a field were written in. */
function contextsInside(forms: Forms, field: FieldInfo): Forms['contexts'] {
  const declared = schemaOf(forms.value as object).contexts;
  return contextsShowing(forms, field).map((each) => declared.get(each!)?.nested?.[field.name] || each);
}

function fieldOf(standIn: object, property: string): FieldInfo | undefined {
  return fieldNamed(standIns.get(standIn)!.value as object, property);
}

/** The other models that a stand-in might have been filtered as, if it is that of a row. */
export function rivalsOf(standIn: object): Class[] {
  const { declared, original, value } = standIns.get(standIn)!;
  return original === value ? [] : modelsOf(declared).filter((model) => !(value instanceof model));
}
