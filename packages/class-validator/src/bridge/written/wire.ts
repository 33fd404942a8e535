import { instanceToPlain } from 'class-transformer';
import { DefinitionError, forAdapters, isModel, schemaOf, serialize, type FieldInfo } from 'entt-models';
import { hide, lineageOf, remember, type Class, type FieldRecord, type Loose } from '../../shared';
import { changes } from '../peers/changes';
import {
  exclusions,
  exposures,
  memberOf,
  takeStrategy,
  theirEntriesIn,
  theirEntryFor,
  transforms,
  types,
  type Entry,
  type Table,
  type TransformerOptions,
} from '../peers/transformer';
import { contextsFor } from './contexts';
import { assertNarrowInside, isOpen } from './exposure';
import { copiedTo, writerOf, writtenFieldsOf } from './fields';
import { load, loadsInto, type Load } from './loads';

// What class-transformer gets for a model that was declared by hand. An object is loaded or written once, by the
// model, and each key takes its part of that.

/** Makes class-transformer ask the models that it is given. It looks in this table first for any class. */
export function answerTransformer(): void {
  const { get, has } = exclusions;
  let decorated: Class | undefined;
  // A decorator asks both questions, and its class is not finished.
  exclusions.has = (type) => has.call(exclusions, (decorated = type));
  exclusions.get = (type) => {
    const isRead = type !== decorated;
    decorated = undefined;
    if (isRead) publish(type);
    return get.call(exclusions, type);
  };
}

/** The count of changes at which each class got its entries. */
const published = new WeakMap<Class, number>();

/** Gives a model its entries. A mapped type asks as soon as it is declared, so no lazy type is called. */
export function publish(model: Class): void {
  if (published.get(model) === changes.count || !isModel(model)) return;
  published.set(model, changes.count);
  const wrapped = forAdapters.declarationsOf(model).find(({ wrapper }) => wrapper === model)?.wrapped;
  if (wrapped) takeStrategy(model, wrapped as Class);
  const fields = writtenFieldsOf(model);
  for (const [name, record] of fields) addEntries(model, name, record);
  const own = transforms.get(model);
  if (!own || !fields.length) return;
  // Any other key is asked about too.
  const others = transformsFor(model, undefined);
  hide(own, 'get', (name: string) => Map.prototype.get.call(own, name) ?? others);
}

function addEntries(model: Class, name: string, record: FieldRecord): void {
  const add = (table: Table<Entry>, key: string, entry: Partial<Entry>): void => {
    const own = remember(table, model, () => new Map<string | undefined, Entry>());
    const known = own.get(key);
    const replaced = known?.['~source'] ? known['~replaced'] : known;
    own.set(key, { ...entryOf(model, name), ...entry, '~replaced': replaced });
  };
  const key = keyOf(model, name, record);
  add(exposures, name, { options: { name: key } });
  for (const path of [...(record.from ?? []), keyOf(model, name, { ...record, to: undefined })]) {
    const [first] = path.split('.');
    const isOwn = first === key || forAdapters.recordsOf(model).has(first!);
    if (!isOwn) add(exposures, `${name} from ${first}`, { options: { name: first, toClassOnly: true } });
  }
  // The package copies each key of a Map, whatever its strategy is.
  add(types, name, { reflectedType: Map, typeFunction: noteInstance });
  if (record.serialize === false && !theirEntryFor(exclusions, model, name))
    add(exclusions, name, { options: { toPlainOnly: true } });
  const member = memberOf(model, name);
  if (member?.get && !member.set)
    for (const each of [name, key])
      add(exclusions, `${each} in`, { propertyName: each, options: { toClassOnly: true } });

  const own = remember(transforms, model, () => new Map<string | undefined, Entry[]>());
  const theirs = own.has(name) ? own.get(name)!.filter((entry) => !entry['~source']) : [];
  // The package runs the list from its end, so these have the last word.
  own.set(name, [...transformsFor(model, name, key), ...theirs]);
}

function entryOf(model: Class, name: string | undefined): Entry {
  return { target: model, propertyName: name, '~model': 'written', '~source': model };
}

function transformsFor(model: Class, name: string | undefined, key?: string): Entry[] {
  const entry = entryOf(model, name);
  return [
    { ...entry, options: { toClassOnly: true }, transformFn: (params) => loaded(model, params, key) },
    { ...entry, options: { toPlainOnly: true }, transformFn: (params) => written(model, params, key) },
  ];
}

/** The key that a field is written to. A field that is written to a path keeps its name. */
function keyOf(model: Class, name: string, { to, alias }: FieldRecord): string {
  if (to !== undefined) return to.includes('.') ? name : to;
  const lineage = lineageOf(model).flatMap(forAdapters.declarationsOf);
  const naming = lineage.find(({ options }) => options.naming)?.options.naming;
  const source = copiedTo(model).find(({ propertyName }) => propertyName === name)?.['~source'];
  if (source && alias === undefined) return keyOf(source, name, forAdapters.recordsOf(source).get(name)!);
  const code = lineage.find(({ entityCode }) => entityCode)?.entityCode;
  return (
    alias ?? theirEntryFor(exposures, model, name)?.options?.name ?? code?.wireName(name, naming) ?? name
  );
}

/** By input. A transform is not shown the instance that it is for, and a function in `@Type` is. */
const instances = new WeakMap<object, object>();

function noteInstance({ object, newObject }: Loose = {}): undefined {
  if (object && newObject.constructor !== Object) instances.set(object, newObject);
}

interface Params {
  readonly value: unknown;
  readonly key: string;
  readonly obj: Loose;
  readonly type: number;
  /** Each call has its own. */
  readonly options: TransformerOptions;
}

const results = new WeakMap<TransformerOptions, WeakMap<object, Map<Class, unknown>>>();

function once<T>({ options, obj }: Params, model: Class, make: () => T): T {
  const byObject = remember(results, options, () => new WeakMap<object, Map<Class, unknown>>());
  const byModel = remember(byObject, obj, () => new Map<Class, unknown>());
  return remember(byModel, model, make) as T;
}

/** A mapped type has the entries of a model without being one. */
function classOf(object: object | undefined, source: Class): Class {
  return object instanceof source ? (object.constructor as Class) : source;
}

const CLASS_TO_CLASS = 2;

function loaded(source: Class, params: Params, key: string | undefined): unknown {
  const { key: name, obj, options } = params;
  if (params.type === CLASS_TO_CLASS && key !== undefined && key !== name)
    throw new DefinitionError(`instanceToInstance would rename ${source.name}.${name}. Use clone`);
  const instance: Loose = key === undefined ? undefined : instances.get(obj);
  const model = classOf(instance, source);
  if (!writerOf(model, name) && isMixed(model)) return params.value;
  const result = once(params, model, () => {
    assertNarrowInside(model, 'toClassOnly', options);
    return load(model, obj, options);
  });
  if (!instance) return result.values[name];
  // Under `exposeDefaultValues` no transform runs for an absent key, so the first one fills every field.
  if (loadsInto(instance).get(model) !== result && instance instanceof model) fill(instance, result, params);
  loadsInto(instance).set(model, result);
  return valueFor(instance, model, name, result, params);
}

function fill(instance: Loose, result: Load, params: Params): void {
  const model = instance.constructor as Class;
  assertFillable(instance, model);
  for (const { name, computed } of schemaOf(model).fields) {
    const value =
      !computed && writerOf(model, name) ? valueFor(instance, model, name, result, params) : undefined;
    if (value !== undefined && instance[name] === undefined) instance[name] = value;
  }
}

/** `plainToClassFromExist` fills an instance that has values, and those stay unless the input has others. */
function valueFor(
  instance: Loose,
  model: Class,
  name: string,
  { values }: Load,
  { obj, options }: Params,
): unknown {
  if (!isOpen(model, name, 'toClassOnly', options)) return instance[name];
  const { fields, version }: Loose = schemaOf(model);
  const { from }: FieldInfo = fields.find((field: FieldInfo) => field.name === name);
  const paths = obj instanceof model || 'type' in options ? [[name]] : from;
  // A migration or a `set` function may fill a field that the input lacks.
  const isDerived =
    values[name] !== undefined && (version || fields.some((field: Loose) => field.hooksSeeInstance));
  const isSent = paths.some(([first]) => obj[first!] !== undefined);
  return isSent || isDerived || instance[name] === undefined ? values[name] : instance[name];
}

/** class-transformer makes the instance itself, and assigns to each field what the model has loaded already. */
function assertFillable(instance: object, model: Class): void {
  const { hasConstruct, subtypes, rest, fields } = schemaOf(model);
  const guarded = fields.find(({ name, hasOwnAccessors, options, isConverting, isMasked }: Loose) => {
    const isSet = !!Object.getOwnPropertyDescriptor(instance, name)?.set;
    const isGuarded = isSet && (isConverting || options.readOnly || options.set === false);
    return (hasOwnAccessors || isMasked || isGuarded) && writerOf(model, name);
  });
  const cause =
    (hasConstruct && 'construct') ||
    (subtypes && 'subtypes') ||
    (rest && 'a rest') ||
    (guarded && `an accessor on ${guarded.name}`);
  if (cause)
    throw new DefinitionError(
      `class-transformer cannot load ${model.name}, which has ${cause}. Use parse or EnTTPipe`,
    );
}

function written(source: Class, params: Params, key: string | undefined): unknown {
  const { key: name, obj, options } = params;
  // The NestJS module has written it already.
  if (obj['~written']) return asMaps(obj[key ?? name]);
  const model = classOf(obj, source);
  const schema = schemaOf(model);
  const field = writerOf(model, name) && schema.fields.find((each) => each.name === name);
  if (!field) return isMixed(model) || (schema as Loose).unknownKeys === 'keep' ? params.value : undefined;
  if (!isOpen(model, name, 'toPlainOnly', options)) return undefined;
  if ((schema as Loose).version)
    throw new DefinitionError(`class-transformer cannot write the version of ${model.name}. Use serialize`);
  const plain: Loose = once(params, model, () => {
    assertNarrowInside(model, 'toPlainOnly', options);
    const contexts = contextsFor(model, options.groups);
    const context = contexts.length ? contexts : undefined;
    // A field with no type may hold an instance that has `@Exclude`.
    const replace = (value: object): unknown =>
      isModel(value) || !theirEntriesIn(value.constructor as Class).length
        ? value
        : instanceToPlain(value, options as Loose);
    return serialize(obj, { context, replace, as: obj instanceof model ? undefined : model });
  });
  const [first, deeper] = field.to;
  // The entry of an ancestor runs before that of the class itself, which may have another key.
  const isMisplaced = deeper !== undefined || (source === model && first !== (key ?? name));
  if (isMisplaced && plain[first!] !== undefined)
    throw new DefinitionError(
      `class-transformer cannot put ${model.name}.${name} at ${field.to.join('.')}. Use serialize`,
    );
  return asMaps(plain[first!]);
}

/** The package goes through the value again, and under `excludeAll` it would empty each plain object. */
function asMaps(value: Loose): unknown {
  if (Array.isArray(value)) return value.map(asMaps);
  if (typeof value !== 'object' || value === null) return value;
  // `serialize` leaves such a value, as a date with no type, to `JSON.stringify`.
  if (typeof value.toJSON === 'function') return asMaps(value.toJSON());
  return new Map(Object.entries(value).map(([key, item]) => [key, asMaps(item)]));
}

/** A class with the decorators of the two packages leaves it to them what becomes of its other members. */
function isMixed(model: Class): boolean {
  const isConverted = (name: string): boolean => !writerOf(model, name);
  return !!forAdapters.foreign.halfOf!(model) || [...forAdapters.recordsOf(model).keys()].some(isConverted);
}
