import { chainOf, type Class, classOf, isObject, isPlain, type Members, remember } from '../shared/objects';
import { singleton } from '../shared/runtime';
import type { Type } from './type';

export interface ModelType extends Type {
  readonly model: Class;
  readonly exact: boolean;
}

/** Narrower than `Members`, so that an object which fails the test keeps its type. */
type Instance = Members & { constructor: Class };

/** What each class declares, by the class or by its decorator metadata. The registry knows the values. */
export const declarations = /* @__PURE__ */ singleton('declarations', new WeakMap<object, unknown>());

/** What `entt-models/bridge` knows of the classes of another library. It is empty until that is loaded. */
export const foreign = /* @__PURE__ */ singleton<{
  typeOf?(type: Class): Type | undefined;
  /** A declaration of the fields that the other library's decorators give to a model. */
  halfOf?(model: Class): unknown;
}>('foreign', {});

const modelTypes = /* @__PURE__ */ new WeakMap<Class, ModelType>();

/** The metadata object that standard decorators gave this very class. */
export function metadataOf(model: object): object | undefined {
  const { metadata } = Symbol as unknown as { metadata?: symbol };
  return metadata && Object.hasOwn(model, metadata) ? ((model as Members)[metadata] as object) : undefined;
}

/** Whether this is the prototype of `EnTT` itself, from any copy of the library. */
export function isBasePrototype(prototype: object): boolean {
  return Object.hasOwn(prototype, 'entt');
}

export function isModelClass(value: unknown): value is Class {
  return (
    typeof value === 'function' &&
    (modelTypes.has(value) ||
      'props' in value ||
      typeof (value.prototype as Members | undefined)?.entt === 'function' ||
      chainOf(value).some((link) => declarations.has(link) || declarations.has(metadataOf(link)!)))
  );
}

export function isModelInstance(value: unknown): value is Instance {
  return isObject(value) && value.constructor !== Array && !isPlain(value) && isModelClass(classOf(value));
}

export function isModelType(type: Type): type is ModelType {
  return type['~kind'] === 'model';
}

export function modelType(model: Class): ModelType {
  return remember(modelTypes, model, () => createModelType(model, false));
}

export function createModelType(model: Class, exact: boolean): ModelType {
  return {
    '~kind': 'model',
    expected: 'an object',
    params: { kind: 'object' },
    model,
    exact,
    is: (value) => value instanceof model,
    reader: (mode) => mode.modelReader(model, exact),
    write: (value: object, writer, depth) => writer.model(model, value, depth),
    describe: (describer) => describer.model(model, exact),
  };
}
