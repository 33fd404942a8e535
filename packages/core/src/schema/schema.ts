import { misuse } from '../issues/errors';
import { classOf, isObject, type Class } from '../shared/objects';
import { isModelClass, isModelInstance } from '../types/model';
import type { ModelInfo } from './options';
import { peekDeclaration, schemas } from './registry';
import { resolveSchema, type Schema } from './resolve';

export function schemaFor(model: Class): Schema {
  return (schemas.get(model) as Schema | undefined) ?? firstSchemaFor(model);
}

function firstSchemaFor(model: Class): Schema {
  const { wrapped, wrapper } = peekDeclaration(model) ?? {};
  // Inside a class with a standard decorator, esbuild binds its name to the class before decoration.
  return wrapper && wrapped === model ? schemaFor(wrapper) : resolveSchema(model);
}

export function schemaOfInstance(instance: unknown): Schema {
  if (!isModelInstance(instance)) misuse('expected an instance of a model');
  return schemaFor(classOf(instance));
}

/** Makes a function that gives an object's schema, if it is an instance. It is quick on a run of one class. */
export function schemaFinder(): (value: object) => Schema | undefined {
  let last: Schema | undefined;
  return (value) => {
    if (last !== undefined && value.constructor === last.model) return last;
    return isModelInstance(value) ? (last = schemaFor(classOf(value))) : undefined;
  };
}

/** Describes a model, given its class or an instance. */
export function schemaOf(model: Class | object): ModelInfo {
  return isObject(model) ? schemaOfInstance(model) : schemaFor(model as Class);
}

/** Whether a value is a model class or an instance of one. */
export function isModel(value: unknown): boolean {
  return isModelClass(value) || isModelInstance(value);
}
