import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { DefinitionError, safeParse, Unknown, ValidationError, type Type as ModelType } from 'entt-models';
import { exposureOf } from '../../options';
import { notesOf, typeOriginOf } from '../../origins';
import { ownRecordsOf } from '../../records';
import { typeOf, type Class, type Decorator, type FieldRecord, type Loose } from '../../shared';
import { originalOf } from '../foreign/model-of';

import { exclusions, exposures, transforms, transformsFor, types } from '../peers/transformer';
import { isOpaque, shapeOf, targetOf } from './shape';

/** The decorators of class-transformer that say what a field of a converted class does, from the top down. */
export function transformsOf(record: FieldRecord): Decorator[] {
  const { type = Unknown } = record;
  const shape = shapeOf(type);
  const { whole, item } = shape;
  const { steps = [] } = notesOf(record);
  const by = whole.by ?? steps.find((step) => step.by)?.by;
  const target = targetOf(item);
  const own = steps.filter((step) => !step.by);
  const isDate = item.core === typeOf(Date) && !by && !own.length;
  const isRead = whole.converts || item.converts || isOpaque(shape) || isDate;
  return [
    ...(by ? [Type(() => by)] : target ? [nesting(target)] : []),
    ...own.map((step) => Transform(step, step.options)),
    ...(isRead ? [Transform(reading(type), { toClassOnly: true })] : []),
    ...accessOf(record),
  ];
}

/** What a decorator of your own has `@Transform` do, as steps: `@Transformed(...transformsIn(Trim()))`. */
export function transformsIn(decorator: Decorator): ((params: Loose) => unknown)[] {
  class Holder {}
  decorator(Holder.prototype, 'field');
  const entries = transformsFor(Holder, 'field');
  const hasOthers =
    [types, exposures, exclusions].some((table) => table.has(Holder)) || ownRecordsOf(Holder).length > 0;
  if (hasOthers || !entries.length)
    throw new DefinitionError('transformsIn takes a decorator that applies @Transform, and nothing else');
  transforms.delete(Holder);
  return entries.map(({ transformFn, options }) =>
    Object.assign((params: unknown) => transformFn!(params), { options, isBoth: !options?.toClassOnly }),
  );
}

/** Converts a value as its type would. What the type refuses is left for the checks. */
function reading(type: ModelType): (params: { value: unknown }) => unknown {
  return ({ value }) => {
    const result = safeParse(type, value, { skipAsync: true });
    if (result.ok) return result.value;
    // Left as it is, it would pass for a value that had been converted.
    if (result.issues.some(({ code }) => code === 'unreadable')) throw new ValidationError(result.issues);
    return value;
  };
}

/** The class may not exist yet, so its discriminator is looked up at each use too. */
function nesting(target: () => Loose): Decorator {
  const originOf = (): ReturnType<typeof typeOriginOf> => typeOriginOf(target() ?? {});
  const options = {
    keepDiscriminatorProperty: true,
    get discriminator(): Loose {
      return originOf()?.discriminator;
    },
  };
  const classOf = (): Class => {
    const found = originOf()?.base ?? target();
    if (typeof found === 'object')
      throw new DefinitionError(
        'In a class with @Bridged(), a function that gives a type has to give a class',
      );
    return originalOf(found);
  };
  return Type(classOf, options);
}

function accessOf(record: FieldRecord): Decorator[] {
  const { alias, serialize, deserialize } = record;
  const exposure = exposureOf(record);
  const groups = [serialize, deserialize].find(Array.isArray);
  const [isHidden, isClosed] = [serialize === false, deserialize === false];
  const ways = isHidden && isClosed ? {} : isHidden ? { toPlainOnly: true } : { toClassOnly: true };
  return [
    ...(exposure ? [Expose({ ...exposure, ...(alias && { name: alias }), ...(groups && { groups }) })] : []),
    ...(isHidden || isClosed ? [Exclude(ways)] : []),
  ];
}
