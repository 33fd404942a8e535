import { DefinitionError, type Rule, type Type } from 'entt-models';
import { whenAll, type Class, type FieldRecord } from '../../shared';
import { converted, reading } from '../../types';
import { takesAllKeys } from '../peers/transformer';
import { outputOf } from './output';
import { absenceOf, loading, setsUnset, type Property } from './property';
import { rulesOf } from './rules';
import { isScalar, targetOf, typingOf } from './typing';

/** A property that only the two packages know, as a field. Its rules are the constraints themselves. */
export function fieldOf(property: Property): FieldRecord | undefined {
  const { type: holder, name, key, member, records, slot, options, exposure, isTaken, contexts } = property;
  if (name in Object.prototype || (member && !member.get && !member.set)) {
    if (!records.length) return undefined;
    throw new DefinitionError(`${holder.name}.${name} has rules, and the name of a method. Rename it`);
  }
  if ((slot.typed?.reflectedType as Class | undefined)?.prototype instanceof Array)
    throw new DefinitionError(`${holder.name}.${name} has a list class of its own. Give it the type Array`);
  // Left out, it is an unknown key.
  if (
    !records.length &&
    !member &&
    options.whitelist &&
    options.forbidNonWhitelisted &&
    !options.isInsideModel
  )
    return undefined;

  const target = targetOf(slot);
  const { type, isNested, isScalarType, optional, nullable } = typingOf(property, target);
  const isConverted = isScalar(target) && isScalarType;
  // An object is changed by a conversion to `Array`, and emptied where only exposed keys are taken.
  const isLeft = isScalarType
    ? target === null || target === Array
    : target === null && takesAllKeys(Object, options.transformOptions ?? {});
  const isMapped = isTaken && !isLeft && !isNested && !isConverted;
  const absence = isTaken && property.isExposed ? absenceOf(property) : {};
  const alias = exposure?.options?.name || undefined;
  return {
    inherit: false,
    type: isConverted ? converted(type, target) : type,
    optional: optional && !absence.throws,
    nullable,
    rules: isShut(property) ? [] : rulesOf(property, !isNested),
    alias,
    // `toPlainOnly` does not keep the package from reading the other name.
    from: isTaken && alias && alias !== key ? [key, alias].map(escaped) : undefined,
    ...(isMapped && mapped(property, type, optional)),
    default: absence.value === undefined ? undefined : () => absenceOf(property).value,
    deserialize: isTaken || (member && !member.set) ? contexts : false,
    ...outputOf(property, isNested || (isScalarType && (!slot.typed || isScalar(target)))),
  };
}

/** A model does not check a field that is closed to input, and a pipe checks its initial value. */
function isShut({ isTaken, member, options }: Property): boolean {
  return !isTaken && !(member && !member.set) && !options.isInsideModel;
}

/** The rules of such a field, as rules on the whole model. */
export function rulesIfShut(property: Property): Rule[] {
  const { name } = property;
  const [own] = isShut(property) ? rulesOf(property, true) : [];
  const run: Rule['run'] = (instance, scope) =>
    whenAll([own!.run(instance[name], { ...scope, instance, field: name })], ([problems]) =>
      problems!.map((problem) => ({ ...problem, path: [name, ...(problem.path ?? [])] })),
    );
  return own ? [{ '~rule': true, run }] : [];
}

function escaped(key: string): string {
  return key.replace(/[.\\]/g, '\\$&');
}

/** Stands for undefined, which a model would answer with the field's initial value. */
const NOTHING = Symbol('nothing');

function mapped(property: Property, type: Type, optional: boolean): FieldRecord {
  const load = loading(property);
  if (!property.slot.transforms.length || !setsUnset(property.options)) return { fromMap: load };
  return {
    fromMap(given) {
      const value = load(given);
      return value === undefined ? NOTHING : value;
    },
    type: reading(type, undefined, (inner, mode) => {
      const read = mode.readerOf(inner);
      return (value, call, depth) => {
        if (value !== NOTHING) return read(value, call, depth);
        if (!optional) call.add({ code: 'required', message: 'is required' });
        return undefined;
      };
    }),
  };
}
