import { DefinitionError, forAdapters, isModel, schemaOf } from 'entt-models';
import { isMirrored } from '../../origins';
import type { Recorded } from '../../records';
import { lineageOf, type Class, type Declaration, type FieldRecord, type Loose } from '../../shared';
import { refuse } from '../mirror/bridged';
import { storage } from '../peers/validator';

// A model without `@Bridged()` may use any feature, so it is not translated. Each field that it declares by hand gets
// a constraint and a transform that ask the model.

/** What a class declares itself, and has not told the packages through `@Bridged()`. */
function writtenIn(link: Class): Declaration[] {
  const declarations = forAdapters.declarationsOf(link);
  // `@Bridged()` itself gives a class its contexts through `@Entity()`.
  const isStray = ([key, value]: [string, unknown]): boolean =>
    !/^(contexts|unknownKeys|name|description)$/.test(key) &&
    value !== undefined &&
    (!Array.isArray(value) || value.length > 0);
  if (
    declarations.some(
      (each) => isMirrored(each) && each.wrapper === link && Object.entries(each.options).some(isStray),
    )
  )
    refuse(link.name, 'the options of @Entity()');
  return declarations.filter((each) => !isMirrored(each));
}

/** Whether a class, or one that it extends, declares anything by hand. */
export function isWritten(type: unknown): type is Class {
  return isModel(type) && lineageOf(type).some((link) => writtenIn(link).length > 0);
}

/** The nearest class that declares a field by hand. */
export function writerOf(type: Class, name: string): Class | undefined {
  const links = lineageOf(type).filter((link) => !isDropped(link, name, type));
  return links.find((link) =>
    writtenIn(link).some((each) => each.fields.has(name) || each.managed?.has(name)),
  );
}

export function writtenFieldsOf(type: Class): [string, FieldRecord][] {
  return [...forAdapters.recordsOf(type)].filter(([name]) => writerOf(type, name));
}

/** Whether `inherit: false`, on the way down to a class, drops what an ancestor says of a field. */
function isDropped(ancestor: Class, name: string, type: Class, among = declarationsIn): boolean {
  return lineageOf(type)
    .filter((link) => link.prototype instanceof ancestor)
    .flatMap(among)
    .some(({ fields, wrapped }) => wrapped !== ancestor && fields.get(name)?.inherit === false);
}

function declarationsIn(link: Class): Declaration[] {
  return forAdapters.declarationsOf(link);
}

/** The same for the decorators of the two packages, which `@Bridged()` leaves to their own way of inheriting. */
export function isOverruled(ancestor: Class, name: string, type: Class): boolean {
  return isDropped(ancestor, name, type, writtenIn);
}

/** A rule on the whole model would be lost with no sign of it. */
export function assertMappable(model: Class): void {
  if ((schemaOf(model) as Loose).rules.length)
    throw new DefinitionError(
      `A mapped type of Nest's cannot keep the rules on the whole of ${model.name}. Use partial, pick, omit or intersect`,
    );
}

/** One record for each field that mapped types took from a model. The package would let a subclass replace those. */
export function copiedTo(type: Class): Recorded[] {
  return lineageOf(type).flatMap(
    (link) =>
      storage.validationMetadatas
        .get(link)
        ?.filter((record) => record['~source'] && record.propertyName && !record['~async']) ?? [],
  );
}
