import { DefinitionError, forAdapters, isModel, type Type } from 'entt-models';
import { unknownKeysOf } from '../../options';
import { markMirrored } from '../../origins';
import { hide, lineageOf, remember, typeOf, type Class, type Loose } from '../../shared';
import { reading } from '../../types';
import {
  entriesIn,
  exclusions,
  exposures,
  takesAllKeys,
  transforms,
  types,
  type TransformerOptions,
} from '../peers/transformer';
import { recordsByProperty, type ValidatorOptions } from '../peers/validator';

/** The options of a `ValidationPipe` that decide what is accepted. It may have others. */
export interface PipeOptions extends ValidatorOptions {
  readonly transformOptions?: TransformerOptions | undefined;
}

/** A model drops unknown keys, and so does a class inside one. */
export const INSIDE_A_MODEL: PipeOptions = { whitelist: true };

const models = new WeakMap<Class, Map<string, Class>>();

/**
 * A class of class-validator's as a model, for `parse`, `patch`, JSON Schema and forms. It is a subclass, which is
 * read as a pipe with these options would read the class.
 */
export function modelOf<T extends object>(
  type: Class<T>,
  options: PipeOptions & Record<string, Loose> = {},
): Class<T> {
  if (typeof type !== 'function' || !type.prototype) throw new DefinitionError('modelOf takes a class');
  if (isModel(type)) return type;
  const known = remember(models, type, () => new Map<string, Class>());
  return remember(known, JSON.stringify(options), () => {
    const Model = class extends (type as Class) {};
    const isClosed = !takesAllKeys(type, options.transformOptions ?? {});
    const unknownKeys = isClosed ? 'strip' : unknownKeysOf({ ...(options as Loose), unknownKeys: 'keep' });
    markMirrored(forAdapters.declarationOf(Model)).options = { unknownKeys };
    hide(Model, 'name', type.name);
    hide(Model, '~original', type);
    hide(Model, '~pipe', options);
    return Model;
  }) as Class<T>;
}

export function originalOf(type: Class): Class {
  return type && Object.hasOwn(type, '~original') ? (type as Loose)['~original'] : type;
}

/** The properties that a class has class-transformer's decorators on. */
export function transformedIn(type: Class): { propertyName: string | undefined; '~model'?: string }[] {
  const lists = [types, exposures, exclusions].flatMap((table) => entriesIn(table, type));
  const steps = lineageOf(type).flatMap((link) => [...(transforms.get(link)?.values() ?? [])].flat());
  return [...lists, ...steps];
}

export function isDecorated(type: Class): boolean {
  return recordsByProperty(type).size > 0 || transformedIn(type).length > 0;
}

/** The type of a field that holds such a class. An instance of the class itself will do in the place of the model's. */
export function holding(type: Class, options: PipeOptions): Type {
  if (isModel(type)) return typeOf(type);
  const asModel = (value: Loose): unknown =>
    value instanceof type && !isModel(value)
      ? Object.setPrototypeOf({ ...value }, modelOf(value.constructor as Class, options).prototype)
      : value;
  const model = typeOf(modelOf(type, options));
  const own: Partial<Type> = {
    is: (value) => value instanceof type,
    write: (value, writer, depth) => model.write!(asModel(value), writer, depth),
    forPatch: (input, mode) => [input, mode],
  };
  const held = reading(model, undefined, (inner, mode) => {
    const read = mode.readerOf(inner);
    if (mode.source !== 'held') return (value, call, depth) => read(asModel(value), call, depth);
    return (value, call, depth) => (read(asModel(value), call, depth), value);
  });
  return Object.assign(held, own);
}
