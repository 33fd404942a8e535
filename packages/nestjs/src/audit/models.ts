import { isModel, schemaOf, type FieldInfo } from 'entt-models';
import {
  classOptionsOf,
  droppedModelOf,
  hasBridge,
  isForeign,
  originalOf,
  staleFieldOf,
  USE_BRIDGE,
} from '../bridge';
import {
  fieldNamed,
  isMapped,
  passageOf,
  requiredFieldsOf,
  sourcesOf,
  withoutNull,
  type Io,
} from '../models';
import { changesTo, excludesAll, exclusionsBy, exclusionsOf, exposedBy } from '../peers/class-transformer';
import type { SerializerOptions } from '../peers/nest';
import { hiddenByOrm } from '../peers/orms';
import { lineageOf, type Class } from '../shared';
import { fatal, unreadable, warning, type Fault } from './findings';

/** What a class loses of the classes that it extends. */
export function auditAncestry(model: Class, trustsBridge = true): Fault[] {
  return [...auditMappedType(model, trustsBridge), ...auditReplacedClass(model)];
}

/** `@Entity()` replaces a class with a subclass of the same name. */
function auditReplacedClass(model: Class): Fault[] {
  const [, replaced] = lineageOf(model);
  if (!isModel(model) || replaced?.name !== model.name || !excludesAll(replaced) || excludesAll(model))
    return [];
  return [
    fatal(
      `class-transformer no longer knows that ${model.name} has @Exclude(). Put @Entity() below it, next to the class.`,
    ),
  ];
}

/** A model has none of the fields of a mapped type that it extends. */
function auditMappedType(model: Class, trustsBridge: boolean): Fault[] {
  const source = droppedModelOf(model, { trustsBridge });
  if (!source) return [];
  return [
    fatal(
      `${model.name} is made from the model ${source.name} by one of Nest's mapped types, which drop a model's ` +
        'fields and rules. Use partial, pick or omit from entt-models, or withModels({ PartialType }) from ' +
        `entt-models/class-validator${hasBridge() ? '' : `, or ${USE_BRIDGE}`}. ` +
        'Only a GraphQL input keeps its mapped type, ' +
        'and names a model that has all its fields: new EnTTPipe({ type, patch: true }).',
    ),
  ];
}

function auditStale(model: Class): Fault[] {
  const name = staleFieldOf(model);
  if (name === undefined) return [];
  return [
    fatal(
      `${model.name} was derived before the bridge was loaded, so the other libraries' decorators on ${name} do not apply. To have them apply, ${USE_BRIDGE}.`,
    ),
  ];
}

/** What other libraries seem to say about a model's output. `serializer` has the options of one that runs after the module. */
export function auditSent(model: Class, serializer?: SerializerOptions): Fault[] {
  // With a type of its own, the serializer picks from what was written.
  const options = serializer?.type ? undefined : serializer;
  return [
    ...withSources(model, 'output', (each) => [
      ...auditTransformer(each, 'output', options),
      ...auditOrmOptions(each),
    ]),
    ...(options ? auditSerializing(model, options) : []),
  ];
}

/** The faults of a model, and those that it takes over with the fields of the models that it was derived from. */
export function withSources(model: Class, io: Io, audit: (model: Class) => Fault[]): Fault[] {
  const isOpen = ({ field }: Fault): boolean =>
    schemaOf(model).fields.some((each) => each.name === field && passageOf(each, io) !== false);
  return [
    ...auditStale(model),
    ...audit(model),
    ...sourcesOf(model).flatMap((source) => withSources(source, io, audit).filter(isOpen)),
  ];
}

/** The decorators of class-transformer on a model, which have no effect there. */
export function auditTransformer(model: Class, io: Io, serializer?: SerializerOptions): Fault[] {
  const isExcluded = exclusionsOf(model, io, serializer);
  if (!isExcluded) return [];
  const option = io === 'output' ? 'serialize' : 'deserialize';

  const faultsOf = (field: FieldInfo): Fault[] => {
    if (!isExcluded(field.name) || Array.isArray(passageOf(field, io))) return auditChanges(model, field, io);
    const text =
      `${model.name}.${field.name} would be ${io === 'output' ? 'sent' : 'accepted'}, because class-transformer's ` +
      `decorators have no effect on a model. Replace them with @Serializable({ ${option}: false }), or remove them.`;
    if (field.options.serialize !== false || !exclusionsOf(model, 'output')?.(field.name))
      return [fatal(text)];
    // A field that is hidden from output, such as a password, may be meant to come in. One that is required surely is.
    const isRequired = requiredFieldsOf(model).some(({ name }) => name === field.name);
    return [...(isRequired ? [] : [warning(text)]), ...auditChanges(model, field, io)];
  };
  return schemaOf(model)
    .fields.filter((field) => passageOf(field, io) !== false && !isForeign(model, field))
    .flatMap((field) => faultsOf(field).map((fault): Fault => ({ ...fault, field: field.name })))
    .concat(auditExposed(model, io));
}

/** A getter or a method takes no input. */
function auditExposed(model: Class, io: Io): Fault[] {
  return exposedBy(model, io)
    .filter((name) => !fieldNamed(model, name) && !(io === 'input' && name in model.prototype))
    .map((name) =>
      warning(
        `${model.name}.${name} has @Expose and no @Property, so it is left out. Add @Property, or remove it.`,
      ),
    );
}

function auditChanges(model: Class, field: FieldInfo, io: Io): Fault[] {
  const { name, isTransformed } = changesTo(model, field.name, io);
  const place = `${model.name}.${field.name}`;
  const paths = io === 'input' ? field.from : [field.to];
  if (name !== undefined && !paths.some((path) => path.length === 1 && path[0] === name))
    return [
      fatal(
        `@Expose does not rename ${place}, as the class is a model. Replace it with @Serializable({ alias: '${name}' }).`,
      ),
    ];
  const type = withoutNull(field.type);
  const converts =
    isMapped(field, 'input') ||
    isMapped(field, 'output') ||
    !!field.options.set ||
    !!type.wrapped ||
    type['~kind'] === 'codec';
  if (!isTransformed || converts) return [];
  const text = `@Transform on ${place} does not run, as the class is a model. Replace it with normalized, @from or @to, or remove it.`;
  // Any other type converts text by itself, which is what most transforms are for.
  return [type.is('') ? fatal(text) : warning(text)];
}

function auditOrmOptions(model: Class): Fault[] {
  const hidden = hiddenByOrm(model);
  if (!hidden) return [fatal(`MikroORM: ${unreadable(`which properties of ${model.name} are hidden`)}`)];
  return sentAlways(model)
    .filter(({ name }) => hidden.includes(name))
    .map(({ name }) => ({
      ...fatal(
        `${model.name}.${name} would be sent, because MikroORM's hidden has no effect on a model. Add @Serializable({ serialize: false }).`,
      ),
      field: name,
    }));
}

function auditSerializing(model: Class, options: SerializerOptions): Fault[] {
  const { strategy, groups = [], excludePrefixes = [], excludeExtraneousValues } = options;
  const isExcluded = exclusionsBy(options, originalOf(model));
  const { contexts } = schemaOf(model);
  const named = groups.filter((group) => contexts.has(group));
  const hasPrefix = (name: string): boolean => excludePrefixes.some((prefix) => name.startsWith(prefix));
  const texts = [
    strategy === 'excludeAll' &&
      `the serializer's strategy 'excludeAll' would empty ${model.name}. Give the route @SerializeOptions({ strategy: 'exposeAll' }).`,
    named.length > 0 &&
      `the serializer's groups do not choose a context of ${model.name}. Use @Returns(type, { context: ${JSON.stringify(named)} }), or an empty list for none.`,
    excludeExtraneousValues &&
      hasBridge() &&
      !!classOptionsOf(model) &&
      !classOptionsOf(model)!.excludeAll &&
      `the serializer's excludeExtraneousValues has no effect on ${model.name} as a model. Give its class the option excludeAll: true.`,
    ...sentAlways(model).map(
      (field) =>
        isForeign(model, field) &&
        isExcluded(field.name) &&
        `${model.name}.${field.name} would be sent, because the serializer's options have no effect inside a model. Add @Exclude({ toPlainOnly: true }).`,
    ),
    ...sentAlways(model).map(
      ({ name, to }) =>
        hasPrefix(name) &&
        !to.some(hasPrefix) &&
        `${model.name}.${name} would be sent, because the serializer's excludePrefixes sees only its wire name. Add @Serializable({ serialize: false }).`,
    ),
  ];
  return texts.flatMap((text) => (text ? fatal(text) : []));
}

function sentAlways(model: Class): FieldInfo[] {
  return schemaOf(model).fields.filter(
    ({ options }) => options.serialize !== false && !Array.isArray(options.serialize),
  );
}
