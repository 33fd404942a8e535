import { isModel } from 'entt-models';
import { nestedTypesOf } from '../peers/class-transformer';
import { constraintsOf } from '../peers/class-validator';
import { graphqlFieldsOf } from '../peers/graphql';
import { isLazyType, propertyEntriesOf } from '../peers/swagger';
import type { Class } from '../shared';
import { fatal, type Fault } from './findings';
import { auditAncestry } from './models';

/** The models that a class of another library is made from or holds, at any depth. That library cannot read them. */
export function auditOtherClass(root: Class): Fault[] {
  const faults: Fault[] = [];
  const classes = new Set([root]);
  for (const holder of classes) {
    faults.push(...auditAncestry(holder));
    for (const [name, type] of propertiesOf(holder)) {
      if (typeof type !== 'function' || !type.prototype) continue;
      if (!isModel(type)) classes.add(type as Class);
      else {
        const place = `${holder.name}.${name} holds the model ${type.name}`;
        faults.push(fatal(`${place}, whose declarations do not apply there. Convert ${holder.name} too.`));
      }
    }
  }
  return faults;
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
