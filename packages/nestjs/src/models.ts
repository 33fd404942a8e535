import {
  create,
  defineModel,
  schemaOf,
  type FieldInfo,
  type Rule,
  type Type,
  type TypeSpec,
} from 'entt-models';
import { remember, type Class, type Members } from './shared';

export type Io = 'input' | 'output';

/** Where a walk over a value gives up. It is past the library's limits, so the library refuses the value. */
export const MAX_DEPTH = 1000;

const resolved = new WeakMap<object, Type>();

/** The type that a spec, such as `[Line]`, stands for. */
export function typeOf(spec: TypeSpec): Type {
  // The cast: a spec is a function, a list or an object.
  return remember(
    resolved,
    spec as object,
    () => schemaOf(defineModel('Holder', { value: { type: spec } })).fields[0]!.type,
  );
}

/** The class of a model's type. Any other type has none. */
export function modelOf(type: Type): Class | undefined {
  return type.model as Class | undefined;
}

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? type.parts![0]! : type;
}

/** Every type that a value of a type may hold, on its way in or out. */
export function typesIn(spec: TypeSpec, io: Io): Type[] {
  const types = new Set([typeOf(spec)]);
  for (const type of types) {
    type.parts?.forEach((part) => types.add(part));
    const model = modelOf(type);
    if (!model) continue;
    const { subtypes, rest, fields } = schemaOf(model);
    if (subtypes) types.add(subtypes);
    if (rest) types.add(rest.type);
    for (const field of fields) if (passageOf(field, io) !== false) types.add(field.type);
  }
  return [...types];
}

export function modelsIn(spec: TypeSpec, io: Io): Class[] {
  return [...new Set(typesIn(spec, io).flatMap((type) => modelOf(type) ?? []))];
}

/** The types of the uploads that an input may hold. */
export function fileTypesIn(spec: TypeSpec): Type[] {
  return typesIn(spec, 'input').filter(
    (type) => type['~kind'] === 'instance' && type.is(new File([], '')) && !type.is({}),
  );
}

/** The models that a value of a type may itself be. */
export function modelsOf(declared: Type): Class[] {
  const type = withoutNull(declared);
  if (type['~kind'] === 'union') return type.parts!.flatMap(modelsOf);
  const model = modelOf(type);
  if (!model) return [];
  const { subtypes } = schemaOf(model);
  return [model, ...(subtypes?.parts ?? []).flatMap((part) => modelOf(part) ?? [])];
}

/** The field of a model's class or instance that has a property's name. */
export function fieldNamed(model: object, name: unknown): FieldInfo | undefined {
  return schemaOf(model).fields.find((field) => field.name === name);
}

/** What a field says about crossing the wire in one direction: false, a list of contexts, or anything else for yes. */
export function passageOf({ options, computed }: FieldInfo, io: Io): unknown {
  return io === 'output' ? options.serialize : !computed && options.deserialize;
}

/** The names of the fields that a model never sends. */
export function hiddenFieldsOf(model: Class): string[] {
  return schemaOf(model).fields.flatMap(({ name, options }) => (options.serialize === false ? name : []));
}

/** The type of the items of a list or a Set, if it is one. */
export function itemTypeOf(declared: Type): Type | undefined {
  const type = withoutNull(declared);
  return type['~kind'] === 'list' || type['~kind'] === 'set' ? type.parts![0] : undefined;
}

/** Whether a function converts a field's value on its way in or out. */
export function isMapped({ options }: FieldInfo, io: Io): boolean {
  // The cast: the mappings of `@from` and `@to` are among a field's options.
  const { serialize, deserialize, fromMap, toMap } = options as typeof options &
    Record<'fromMap' | 'toMap', unknown>;
  return (io === 'input' ? [deserialize, fromMap] : [serialize, toMap]).some(
    (each) => typeof each === 'function',
  );
}

/** A type and all that it is made of, down to any models. */
export function partsOf(root: Type): Type[] {
  const types = new Set([root]);
  for (const type of types) type.parts?.forEach((part) => types.add(part));
  return [...types];
}

/** The models that `pick`, `omit`, `partial` or `intersect` made a class or its ancestor from. */
export function sourcesOf(model: Class): readonly Class[] {
  return (model as { '~sources'?: Class[] })['~sources'] ?? [];
}

const required = new WeakMap<Class, FieldInfo[]>();

/** The fields that input must have. Only an instance shows which have an initializer. */
export function requiredFieldsOf(model: Class): FieldInfo[] {
  return remember(required, model, () => {
    const { fields, hasConstruct, subtypes } = schemaOf(model);
    const blank = (hasConstruct || subtypes ? {} : create(model, {}, { validate: false })) as Members;
    return fields.filter(
      (field) =>
        !field.optional &&
        passageOf(field, 'input') !== false &&
        (blank[field.name] ?? field.options.default) === undefined,
    );
  });
}

/** The cast: rules are among a field's options. */
export function rulesOf({ options }: FieldInfo): Rule[] {
  return (options as { rules?: Rule[] }).rules ?? [];
}
