import { isModel, schemaOf, type FieldInfo } from 'entt-models';
import { passageOf, type Io } from '../models';
import { excludesAll, exclusionsOf } from '../peers/class-transformer';
import { mappedModelOf } from '../peers/mapped-types';
import { lineageOf, type Class } from '../shared';
import { fatal, type Fault } from './findings';

/** What a class loses of the classes that it extends. */
export function auditAncestry(model: Class): Fault[] {
  return [...auditMappedType(model), ...auditReplacedClass(model)];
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
function auditMappedType(model: Class): Fault[] {
  const source = mappedModelOf(model);
  if (!source) return [];
  return [
    fatal(
      `${model.name} is made from the model ${source.name} by one of Nest's mapped types, which drop a model's ` +
        'fields and rules. Use partial, pick or omit from entt-models.',
    ),
  ];
}

/** The fields that class-transformer's decorators seem to hold back, and that the model lets through. */
export function auditExclusions(model: Class, io: Io): Fault[] {
  const isExcluded = exclusionsOf(model, io);
  const option = io === 'output' ? 'serialize' : 'deserialize';
  const isSettled = (field: FieldInfo): boolean => {
    const passage = passageOf(field, io);
    // A field that is hidden from output, such as a password, is meant to come in.
    const isHidden = field.options.serialize === false && !!exclusionsOf(model, 'output')?.(field.name);
    return passage === false || Array.isArray(passage) || isHidden;
  };
  return schemaOf(model)
    .fields.filter((field) => isExcluded?.(field.name) && !isSettled(field))
    .map(({ name }) =>
      fatal(
        `${model.name}.${name} would be ${io === 'output' ? 'sent' : 'accepted'}, because class-transformer's ` +
          `decorators have no effect on a model. Replace them with @Serializable({ ${option}: false }), or remove them.`,
      ),
    );
}
