import { isModel, schemaOf, type FieldInfo, type TypeSpec } from 'entt-models';
import { modelsIn } from '../models';
import { nestedTypesOf } from '../peers/class-transformer';
import { constraintsOf, type Constraint } from '../peers/class-validator';
import type { Class } from '../shared';
import { fatal, type Fault } from './findings';
import { auditAncestry, auditExclusions } from './models';

/** The constraints that a field's type can stand in for, each with values that the type must then refuse. */
const TYPE_CONSTRAINTS: Partial<Record<string, unknown[]>> = {
  isString: [1],
  isNumber: [''],
  isInt: [0.5],
  isBoolean: [''],
  isDate: [''],
  isArray: [''],
  isObject: [''],
  isDefined: [null],
  isEnum: ['\0', Number.MIN_SAFE_INTEGER],
  isIn: ['\0', Number.MIN_SAFE_INTEGER],
};

/** What the models of a parameter declare for other libraries, which never see a parameter that the module reads. */
export function auditInputModels(type: TypeSpec): Fault[] {
  return modelsIn(type, 'input').flatMap((model) => [
    ...auditAncestry(model),
    ...auditExclusions(model, 'input'),
    ...constraintsOf(model).flatMap((constraint) => auditConstraint(model, constraint)),
    ...schemaOf(model).fields.flatMap((field) => auditNestedClass(model, field)),
  ]);
}

function auditConstraint(model: Class, { propertyName, type, name = type }: Constraint): Fault[] {
  const place = `${model.name}.${propertyName}`;
  const field = schemaOf(model).fields.find((each) => each.name === propertyName);
  if (!field) {
    return [
      fatal(
        `${place} has class-validator's decorators and no @Property, so it would be dropped unchecked. ` +
          'Convert a class together with its parents and subclasses.',
      ),
    ];
  }
  const isMet =
    /^(conditional|whitelist|nested)Validation$/.test(type) ||
    field.options.deserialize === false ||
    TYPE_CONSTRAINTS[name]?.every((value) => !field.type.is(value));
  if (isMet) return [];
  const text = `class-validator's decorators on ${place} do not run, as the class is a model. Replace them with @Validate.`;
  // The cast: rules are among a field's options. One that has some was converted, and its old decorators were left.
  return [{ text, isFatal: !(field.options as { rules?: unknown[] }).rules?.length }];
}

/** A class-validator DTO in a field that takes any object. */
function auditNestedClass(model: Class, { name, type, options, computed }: FieldInfo): Fault[] {
  if (
    computed ||
    options.deserialize === false ||
    modelsIn(type, 'input').length ||
    type['~kind'] === 'codec'
  )
    return [];
  const named = nestedTypesOf(model).flatMap(([key, nested]) => (key === name ? [nested] : []));
  return [...named, Reflect.getMetadata('design:type', model.prototype as object, name)]
    .filter((nested): nested is Class => typeof nested === 'function' && !isModel(nested))
    .filter((nested) => constraintsOf(nested).length > 0)
    .map((nested) =>
      fatal(
        `${model.name}.${name} holds the class ${nested.name}, whose class-validator decorators do not run inside a model. ` +
          `Convert it too, and declare the field as @Property(${nested.name}).`,
      ),
    );
}
