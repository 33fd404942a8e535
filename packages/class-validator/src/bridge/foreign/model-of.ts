import { DefinitionError, forAdapters, isModel, type Type } from 'entt-models';
import { markMirrored } from '../../origins';
import { hide, remember, typeOf, type Class, type Declaration, type Loose } from '../../shared';
import { reading } from '../../types';
import { takesAllKeys, takeStrategy, theirEntriesIn, type TransformerOptions } from '../peers/transformer';
import { recordsByProperty, type ValidatorOptions } from '../peers/validator';

/** The options of a `ValidationPipe` that decide what is accepted. It may have others. */
export interface PipeOptions extends ValidatorOptions {
  readonly transformOptions?: TransformerOptions | undefined;
}

/** The options that the decorators of a class are read under. */
export interface Reading extends PipeOptions {
  /** No pipe is named, so the groups are those of whoever asks. */
  readonly isInsideModel?: boolean;
}

/** A model drops unknown keys, and so does a class inside one. */
export const INSIDE_A_MODEL: Reading = { whitelist: true, isInsideModel: true };

/** The fields of a model that the two packages have a say in, as a declaration that comes after all its own. */
export interface Half extends Declaration {
  /** The properties whose initial values a pipe takes away. */
  readonly unset: readonly string[];
}

const models = new WeakMap<Class, Map<string, Class>>();

/**
 * A class of class-validator's as a model, for `parse`, `patch`, JSON Schema and forms. It is a subclass, which is
 * read as a pipe with these options would read the class.
 */
export function modelOf<T>(
  type: abstract new (...args: Loose[]) => T,
  pipeOptions: PipeOptions & Record<string, Loose> = {},
): Class<T> {
  if (typeof type !== 'function' || !type.prototype) throw new DefinitionError('modelOf takes a class');
  const options = decidingIn(pipeOptions);
  const key = JSON.stringify(options);
  if (isModel(type) && (key === '{}' || options.isInsideModel)) return type as Class<T>;
  const original = originalOf(type as Loose);
  const known = remember(models, original, () => new Map<string, Class>());
  return remember(known, key, () => subclassOf(original, options)) as Class<T>;
}

const DECIDING = /^(groups|always|strictGroups|whitelist|forbid|skip|transformOptions|isInsideModel)/;

function decidingIn(given: Record<string, Loose>): Reading {
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => DECIDING.test(name)));
  const { ignoreDecorators, targetMaps, excludePrefixes } = given.transformOptions ?? {};
  if (ignoreDecorators || targetMaps || excludePrefixes?.length)
    throw new DefinitionError(
      'modelOf cannot follow ignoreDecorators, targetMaps or excludePrefixes. Use @Type and @Exclude on the class',
    );
  // Nest's default is false, and class-validator's own, which undefined gives, is true.
  if ('forbidUnknownValues' in given) options.forbidUnknownValues = given.forbidUnknownValues !== false;
  return options;
}

function subclassOf(type: Class, options: Reading): Class {
  if (options.forbidUnknownValues && !recordsByProperty(type, options).size)
    throw new DefinitionError(
      `${type.name} has no rule under these options, so forbidUnknownValues refuses every input. Give it one`,
    );
  if (forAdapters.declarationsOf(type).some((each) => each.options.subtypes))
    throw new DefinitionError(
      `${type.name} has subtypes, which a pipe cannot choose from. Use the model itself`,
    );
  class Model extends type {
    constructor(...args: Loose[]) {
      super(...args);
      if (!args.length) for (const name of halfOf(Model)?.unset ?? []) Reflect.deleteProperty(this, name);
    }
  }
  const unknownKeys = unknownKeysOf(type, options);
  markMirrored(forAdapters.declarationOf(Model)).options = unknownKeys ? { unknownKeys } : {};
  hide(Model, 'name', type.name);
  hide(Model, '~original', type);
  hide(Model, '~pipe', options);
  takeStrategy(Model, type);
  return Model;
}

/** Through the core, because the other build of the bridge may be the one that reads the classes. */
function halfOf(model: Class): Half | undefined {
  return forAdapters.foreign.halfOf!(model) as Half | undefined;
}

function unknownKeysOf(type: Class, options: Reading): Declaration['options']['unknownKeys'] {
  const { whitelist, forbidNonWhitelisted, transformOptions = {} } = options;
  const takesAll = takesAllKeys(type, transformOptions);
  if (takesAll && whitelist && forbidNonWhitelisted) return 'reject';
  if (isModel(type)) return undefined;
  if (!takesAll || whitelist) return 'strip';
  if (takesAllKeys(undefined, transformOptions)) return 'keep';
  throw new DefinitionError(
    `Under excludeAll, a pipe empties the objects in the unknown keys of ${type.name}. Set whitelist`,
  );
}

export function originalOf(type: Class): Class {
  return type && Object.hasOwn(type, '~original') ? (type as Loose)['~original'] : type;
}

export function isDecorated(type: Class): boolean {
  return recordsByProperty(type).size > 0 || theirEntriesIn(type).length > 0;
}

/** The type of a field that holds such a class. An instance of the class itself will do in the place of the model's. */
export function holding(type: Class, options: Reading): Type {
  const model = modelOf(type, options);
  if (model === type) return typeOf(type);
  const asModel = (value: Loose): Loose =>
    isModel(value)
      ? value
      : Object.setPrototypeOf({ ...value }, modelOf(value.constructor as Class, options).prototype);
  const held = reading(model, undefined, (inner, mode) => {
    const read = mode.readerOf(inner);
    return (value, call, depth) => {
      if (!(value instanceof type) || value instanceof model) return read(value, call, depth);
      const given = asModel(value);
      const result = mode.readerOf(typeOf(given.constructor))(given, call, depth);
      return mode.source === 'held' ? value : result;
    };
  });
  const own: Partial<Type> = {
    is: (value) => value instanceof type,
    write: (value, writer, depth) => writer.model(model, asModel(value), depth),
    forPatch: (input, mode) => [input, mode],
  };
  return Object.assign(held, own);
}
