import { misuse } from '../issues/errors';
import { type Class, classOf, hide, isObject, type Members } from '../shared/objects';
import { isModelClass, isModelInstance } from '../types/model';
import type { Field } from './field';
import type { ModelInfo } from './options';
import { peekDeclaration, schemas } from './registry';
import { resolveSchema, type Schema } from './resolve';

export function schemaFor(model: Class): Schema {
  return (schemas.get(model) as Schema | undefined) ?? firstSchemaFor(model);
}

function firstSchemaFor(model: Class): Schema {
  const { wrapped, wrapper } = peekDeclaration(model) ?? {};
  // Inside a class with a standard decorator, esbuild binds its name to the class before decoration.
  if (wrapper && wrapped === model) return schemaFor(wrapper);
  const schema = resolveSchema(model);
  // `@Serializable` gives its class a `toJSON`, but nothing runs when a class declares `static props`.
  const needsGuard = schema.fields.some((field) => field.declaration?.isFromProps && isHidden(field));
  if (needsGuard && !('toJSON' in model.prototype)) hide(model.prototype as object, 'toJSON', withoutHidden);
  return schema;
}

function isHidden({ options: { serialize } }: Field): boolean {
  return serialize === false || Array.isArray(serialize);
}

/** What `JSON.stringify` would write for an instance, less its hidden fields. */
function withoutHidden(this: Members): Members {
  const shown = { ...this };
  for (const field of schemaOfInstance(this).fields) if (isHidden(field)) delete shown[field.name];
  return shown;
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
