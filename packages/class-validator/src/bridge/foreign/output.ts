import { instanceToPlain } from 'class-transformer';
import { DefinitionError } from 'entt-models';
import type { FieldRecord, Loose } from '../../shared';
import {
  appliesTo,
  exclusions,
  exposures,
  isChosen,
  isMarked,
  takesAllKeys,
  theirTransformsFor,
  type Entry,
} from '../peers/transformer';
import { holderOf, type Property } from './property';

/** How `instanceToPlain` writes a property. `isTyped` is whether the field's type can write the value itself. */
export function outputOf(property: Property, isTyped: boolean): Pick<FieldRecord, 'serialize' | 'toMap'> {
  const { type, name, exposure, member, slot, options } = property;
  const { version, strategy } = options.transformOptions ?? {};
  const groups = exposure?.options?.groups;

  const isShown =
    !isMarked(exclusions, type, name, 'toPlainOnly') &&
    (isMarked(exposures, type, name, 'toPlainOnly') || (takesAllKeys(type, { strategy }) && !member)) &&
    isChosen(exposure, { version, groups });
  if (!isShown) return { serialize: false };

  const steps = theirTransformsFor(type, name).filter(
    (entry) => appliesTo('toPlainOnly', entry) && isChosen(entry, { version, groups: entry.options?.groups }),
  );
  const dump = dumping(slot.typed);
  const toMap = (held: unknown, obj: object): unknown => {
    if (steps.some((step) => step.options?.groups?.length))
      throw new DefinitionError(
        `serialize cannot choose the @Transform of ${type.name}.${name} by its groups. Use instanceToPlain`,
      );
    const params = { key: name, obj, type: 1, options: { version } };
    return dump(steps.reduce((value, step) => step.transformFn!({ ...params, value }), held));
  };
  return {
    serialize: groups?.length ? groups : undefined,
    toMap: steps.length || !isTyped ? toMap : undefined,
  };
}

/** A value may hold instances with `@Exclude`, which only class-transformer would leave out. */
function dumping(typed: Entry | undefined): (value: unknown) => unknown {
  const Holder = holderOf(typed);
  const name = typed?.propertyName ?? 'value';
  return (value) =>
    typed || typeof value === 'object'
      ? (instanceToPlain(Object.assign(new Holder(), { [name]: value })) as Loose)[name]
      : value;
}
