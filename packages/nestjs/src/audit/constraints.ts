import { defineModel, toJsonSchema, type FieldInfo, type JsonSchema } from 'entt-models';
import { runsConstraints, USE_BRIDGE } from '../bridge';
import { fieldNamed, itemTypeOf, rulesOf, withoutNull } from '../models';
import { leftoversOf, type Constraint } from '../peers/class-validator';
import type { Class } from '../shared';
import { fatal, type Fault } from './findings';

// class-validator never sees a model. One of its decorators that was left on a field is met only if all that the field
// accepts would pass it, which the field's JSON Schema can show.

/** Whether every value of a schema passes a constraint with these arguments. */
type Implies = (schema: JsonSchema, ...args: never[]) => boolean;

const isOfType =
  (...types: string[]): Implies =>
  (schema) =>
    types.includes(schema.type as string);

const allValues = (schema: JsonSchema, test: (value: unknown) => boolean): boolean =>
  !!(schema.enum as unknown[] | undefined)?.every(test);

const atLeast = (keyword: string) => (schema: JsonSchema, bound: number) =>
  (schema[keyword] as number) >= bound;
const atMost = (keyword: string) => (schema: JsonSchema, bound: number) =>
  (schema[keyword] as number) <= bound;

const IMPLIED: Partial<Record<string, Implies>> = {
  isString: isOfType('string'),
  isBoolean: isOfType('boolean'),
  isArray: isOfType('array'),
  isObject: isOfType('object'),
  isInt: (schema) => schema.type === 'integer' || allValues(schema, Number.isInteger),
  isNumber: (schema, options?: { maxDecimalPlaces?: number }) =>
    schema.type === 'integer' || (schema.type === 'number' && options?.maxDecimalPlaces === undefined),
  isDefined: (schema) => !!(schema.type ?? schema.enum),
  isNotEmpty: (schema) =>
    (!!schema.type && schema.type !== 'string') ||
    atLeast('minLength')(schema, 1) ||
    allValues(schema, (value) => value !== ''),
  equals: (schema, only: unknown) => allValues(schema, (value) => value === only),
  isIn: (schema, allowed: unknown[]) => allValues(schema, (value) => allowed.includes(value)),
  isEnum: (schema, members: object) => allValues(schema, (value) => Object.values(members).includes(value)),
  min: (schema, bound: number) =>
    atLeast('minimum')(schema, bound) || atLeast('exclusiveMinimum')(schema, bound),
  max: (schema, bound: number) =>
    atMost('maximum')(schema, bound) || atMost('exclusiveMaximum')(schema, bound),
  isPositive: (schema) => (schema.minimum as number) > 0 || atLeast('exclusiveMinimum')(schema, 0),
  isNegative: (schema) => (schema.maximum as number) < 0 || atMost('exclusiveMaximum')(schema, 0),
  minLength: atLeast('minLength'),
  maxLength: atMost('maxLength'),
  isLength: (schema, least: number, most?: number) =>
    (!least || atLeast('minLength')(schema, least)) &&
    (most === undefined || atMost('maxLength')(schema, most)),
  arrayNotEmpty: (schema) => atLeast('minItems')(schema, 1),
  arrayMinSize: atLeast('minItems'),
  arrayMaxSize: atMost('maxItems'),
};

/** What class-validator's decorators on a model ask for, and the model does not. */
export function auditConstraints(model: Class): Fault[] {
  const all = leftoversOf(model).filter(({ propertyName }) => !runsConstraints(model, propertyName));
  const conditional = all
    .filter(({ type }) => type === 'conditionalValidation')
    .map(({ propertyName }) => propertyName);
  return all.flatMap((constraint) => {
    const field = constraint.propertyName;
    const fault = auditConstraint(model, constraint, conditional.includes(field));
    return fault ? { ...fault, field } : [];
  });
}

/** `isConditional` is whether the property has `@IsOptional` or `@ValidateIf`. */
function auditConstraint(model: Class, constraint: Constraint, isConditional: boolean): Fault | undefined {
  const { propertyName, type } = constraint;
  const place = `${model.name}.${propertyName}`;
  const field = fieldNamed(model, propertyName);
  if (!field) {
    return fatal(
      `${place} has class-validator's decorators and no @Property, so it would be dropped unchecked. ` +
        `Convert a class together with its parents and subclasses, or ${USE_BRIDGE}.`,
    );
  }
  if (/^(conditional|whitelist|nested)Validation$/.test(type) || field.options.deserialize === false)
    return undefined;
  const text = `class-validator's decorators on ${place} do not run, as the class is a model.`;
  if (!isMet(constraint, field))
    return {
      text: `${text} Replace them with @Validate, or ${USE_BRIDGE}.`,
      isFatal: !mayStandIn(constraint, field),
    };
  const takesNothing = field.optional || field.type.is(null);
  return takesNothing && !isConditional
    ? fatal(`${text} They refuse a missing value, and the field does not. Remove them.`)
    : undefined;
}

function isMet({ type, name = type, constraints = [], each }: Constraint, field: FieldInfo): boolean {
  if (name === 'isDate') {
    const own = withoutNull((each && itemTypeOf(field.type)) || field.type);
    return own['~kind'] === 'scalar' && own.is(new Date(0));
  }
  const implies = IMPLIED[name];
  if (!implies) return false;
  const { root, $defs } = schemaFor(field);
  const holds = (schema: JsonSchema, isItem: boolean): boolean => {
    const { $ref, anyOf, oneOf, allOf, items, prefixItems } = schema as Record<
      string,
      JsonSchema[] | undefined
    >;
    if ($ref) return holds({ ...$defs[String($ref)], ...schema, $ref: undefined }, isItem);
    if (anyOf ?? oneOf)
      return (anyOf ?? oneOf)!.every((option) => (option.type === 'null' ? !isItem : holds(option, isItem)));
    if (each && !isItem && schema.type === 'array')
      return [prefixItems ?? [], items ?? (prefixItems ? [] : {})].flat().every((item) => holds(item, true));
    return [schema, ...(allOf ?? [])].some((part) => implies(part, ...(constraints as never[])));
  };
  return holds(root, false);
}

/** The schema of a field's type and rules, without the annotations that check nothing. */
function schemaFor(field: FieldInfo): { root: JsonSchema; $defs: Record<string, JsonSchema> } {
  const holder = defineModel('Holder', { value: { type: field.type, rules: rulesOf(field) } });
  const { properties, $defs = {} } = toJsonSchema(holder, { io: 'output', refPrefix: '' }) as Record<
    string,
    Record<string, JsonSchema>
  >;
  return { root: properties!.value!, $defs };
}

/** Nothing can compare a function or a format with a constraint, so a field that has one may well have been converted. */
function mayStandIn({ type, name = type }: Constraint, field: FieldInfo): boolean {
  const isOpaque = rulesOf(field).some((rule) => !rule.keywords);
  return (
    isOpaque ||
    (!IMPLIED[name] &&
      rulesOf(field).length > 0 &&
      /"(format|pattern|uniqueItems|not|multipleOf)"/.test(JSON.stringify(schemaFor(field).root)))
  );
}
