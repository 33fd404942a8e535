import { isModel, schemaOf, type FieldInfo, type TypeSpec } from 'entt-models';
import { hasBridge, isForeign, isRuleless, USE_BRIDGE } from '../bridge';
import { modelsIn } from '../models';
import { nestedTypesOf } from '../peers/class-transformer';
import { constraintsOf, leftoversOf } from '../peers/class-validator';
import type { Class } from '../shared';
import { auditConstraints } from './constraints';
import { fatal, type Fault } from './findings';
import { auditAncestry, auditTransformer, withSources } from './models';

/** What the models of a parameter declare for other libraries, which never see a parameter that the module reads. */
export function auditInputModels(type: TypeSpec): Fault[] {
  return modelsIn(type, 'input').flatMap((model) => {
    const ofAncestry = auditAncestry(model);
    // A mapped type adds constraints that nobody wrote.
    if (ofAncestry.length) return ofAncestry;
    return [
      ...withSources(model, 'input', (each) => [
        ...auditTransformer(each, 'input'),
        ...auditConstraints(each),
      ]),
      ...schemaOf(model).fields.flatMap((field) => auditNestedClass(model, field)),
    ];
  });
}

/** A class that class-validator would check, in a field that takes any object. */
function auditNestedClass(model: Class, field: FieldInfo): Fault[] {
  const { name, type, options, computed } = field;
  if (
    computed ||
    isForeign(model, field) ||
    (hasBridge() && isRuleless(field)) ||
    options.deserialize === false ||
    modelsIn(type, 'input').length ||
    type['~kind'] === 'codec'
  )
    return [];
  const named = nestedTypesOf(model).flatMap(([key, nested]) => (key === name ? [nested] : []));
  const isValidated = leftoversOf(model).some(
    (each) => each.propertyName === name && each.type === 'nestedValidation',
  );
  return [...named, Reflect.getMetadata('design:type', model.prototype as object, name)]
    .filter((nested): nested is Class => typeof nested === 'function')
    .filter((nested) => (isModel(nested) ? isValidated : constraintsOf(nested).length > 0))
    .map((nested) =>
      fatal(
        isModel(nested)
          ? `@ValidateNested on ${model.name}.${name} does not run, as the class is a model. Give its @Property the type ${nested.name}.`
          : `${model.name}.${name} holds the class ${nested.name}, whose class-validator decorators do not run inside a model. ` +
              `${hasBridge() ? 'Declare' : `Convert it too, or ${USE_BRIDGE}. Then declare`} the field as @Property(${nested.name}).`,
      ),
    );
}
