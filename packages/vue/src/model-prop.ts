import { clone, DefinitionError, isModel, issuesOf, schemaOf, ValidationError } from 'entt-models';
import { toRaw, warn, type PropType } from 'vue';
import { assertModelClass, isInstance, type Class } from './model-class';

type Spec = Class | readonly [Class];

type Value<S> = S extends readonly [Class<infer T>] ? T[] : S extends Class<infer T> ? T : never;

export interface ModelPropOptions<T = unknown> {
  /** As in Vue, a prop is optional unless this is true. */
  required?: boolean;
  /** Makes the value for a prop that is not given. */
  default?: () => T;
  /** `false` checks the class alone, for a draft that may well be invalid. */
  validate?: boolean;
  /** The context to validate in. */
  context?: string;
}

/** Vue works out whether a prop may be undefined from the literal types of `required` and `default`. */
type ModelProp<T, Options> = { type: PropType<T>; validator(value: unknown): boolean } & Pick<
  Options,
  keyof Options & ('required' | 'default')
>;

/** A typed prop for an instance of a model, or for a list of them. In development, Vue warns of what is invalid. */
export function modelProp<const S extends Spec, const Options extends ModelPropOptions<Value<S>> = object>(
  spec: S,
  options?: Options,
): ModelProp<Value<S>, Options>;
export function modelProp(spec: Spec, options: ModelPropOptions = {}): object {
  const isList = Array.isArray(spec);
  if (isList && spec.length !== 1) throw new DefinitionError('modelProp takes a list as [Model]');
  const model: unknown = isList ? spec[0] : spec;
  assertModelClass(model, 'modelProp');
  const { validate = true, context, ...forVue } = options;

  function complaintAbout(value: unknown, expected: Class): string | undefined {
    const { name } = schemaOf(expected);
    if (isList && !Array.isArray(value)) return `Expected a list of ${name}`;
    const items: unknown[] = isList && Array.isArray(value) ? value : [value];
    const misfit = items.findIndex((item) => !(item instanceof expected));
    if (misfit >= 0) {
      const advice = isNamesake(items[misfit], expected)
        ? `this one is of another class named ${name}. After a hot reload of the model's file, reload the page`
        : 'parse plain data first';
      return `Expected an instance of ${name}${isList ? ` at index ${misfit}` : ''}: ${advice}`;
    }
    // Vue checks props while the parent renders. Reading a copy keeps the parent from depending on every field.
    const issues = validate ? issuesOf(clone(value as object), { context, skipAsync: true }) : [];
    return issues.length ? new ValidationError(issues, isList ? `${name}[]` : name).message : undefined;
  }

  return {
    ...forVue,
    type: isList ? Array : admittingNamesakes(model),
    validator(value: unknown): boolean {
      const complaint = complaintAbout(toRaw(value), model);
      if (complaint) warn(complaint);
      return !complaint;
    },
  };
}

/** Whether the value's class, or a parent of it, has the model's name. A hot reload leaves such instances behind. */
function isNamesake(value: unknown, model: Class): boolean {
  if (!isInstance(value)) return false;
  for (let each: unknown = value.constructor; isModel(each); each = Object.getPrototypeOf(each))
    if (schemaOf(each as Class).name === schemaOf(model).name) return true;
  return false;
}

/** Vue would say "Expected Order, got Object" of a namesake, and never ask the validator, which knows more. */
function admittingNamesakes(model: Class): Class {
  const admits = (value: unknown): boolean => value instanceof model || isNamesake(value, model);
  return new Proxy(model, {
    get: (_, key) => (key === Symbol.hasInstance ? admits : Reflect.get(model, key)),
  });
}
