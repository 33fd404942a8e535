import { isModel } from 'entt-models';
import { hasBridge, isBridged, isOwnModel, USE_BRIDGE } from '../bridge';
import type { Io } from '../models';
import { nestedTypesOf } from '../peers/class-transformer';
import { answeredIn, constraintsOf } from '../peers/class-validator';
import { graphqlFieldsOf } from '../peers/graphql';
import { mappedSourcesOf } from '../peers/mapped-types';
import { isLazyType, propertyEntriesOf } from '../peers/swagger';
import type { Class } from '../shared';
import { fatal, type Fault } from './findings';
import { auditAncestry } from './models';

/**
 * The models that a class of another library is made from or holds, at any depth. That library can read them only
 * through the bridge, and only as input: a serializer's `type` would read a result, and lose what only goes out.
 */
export function auditOtherClass(root: Class, io: Io): Fault[] {
  return classesIn(root).flatMap((holder) => [
    ...auditAncestry(holder, io === 'input'),
    ...propertiesOf(holder).flatMap(([name, type]) =>
      isOwnModel(type) ? auditHeldModel(holder, name, type as Class, io) : [],
    ),
  ]);
}

/** The first model that a class of another library is, is made from or holds. */
export function firstModelIn(root: Class): Class | undefined {
  const related = classesIn(root).flatMap((holder) => [
    holder,
    ...mappedSourcesOf(holder),
    ...propertiesOf(holder).map(([, type]) => type as Class),
  ]);
  return related.find(isModel);
}

/** A class and those that it holds, down to any models. */
function classesIn(root: Class): Class[] {
  const classes = new Set([root]);
  for (const holder of classes) {
    for (const [, type] of propertiesOf(holder))
      if (typeof type === 'function' && type.prototype && !isOwnModel(type)) classes.add(type as Class);
  }
  return [...classes];
}

function auditHeldModel(holder: Class, name: string, model: Class, io: Io): Fault[] {
  const fix = isBridged(holder)
    ? `Replace @Bridged() with @ModelOptions() on ${holder.name}`
    : `Convert ${holder.name} too`;
  const text = `${holder.name}.${name} holds the model ${model.name}, whose declarations do not apply there. ${fix}`;
  if (io === 'output') return [fatal(`${text}.`)];
  if (answeredIn(holder).includes(name)) return [];
  const isMade = nestedTypesOf(holder).some(([key, type]) => key === name && type === model);
  const isValidated = constraintsOf(holder).some(
    ({ propertyName, type }) => propertyName === name && type === 'nestedValidation',
  );
  const fixes = [
    ...(hasBridge() ? [] : [USE_BRIDGE]),
    ...(isMade && isValidated ? [] : [`give the property @ValidateNested() and @Type(() => ${model.name})`]),
  ];
  return fixes.length ? [fatal(`${text}, or ${fixes.join(' and ')}.`)] : [];
}

/** Every type that the compiler, class-transformer, Swagger or GraphQL has recorded for a property. */
function propertiesOf(holder: Class): [name: string, type: unknown][] {
  const prototype = holder.prototype as object;
  const nested = nestedTypesOf(holder);
  const documented = propertyEntriesOf(holder);
  const names = new Set([
    ...nested.map(([name]) => name),
    ...constraintsOf(holder).map(({ propertyName }) => propertyName),
    ...documented.keys(),
  ]);
  const recorded = [...names].flatMap((name) => {
    const type = documented.get(name)?.type;
    const types = [isLazyType(type) ? type() : type, Reflect.getMetadata('design:type', prototype, name)];
    return types.flat().map((each): [string, unknown] => [name, each]);
  });
  const graphql = graphqlFieldsOf(holder).map(({ name, type }): [string, unknown] => [name, type]);
  return [...nested, ...recorded, ...graphql];
}
