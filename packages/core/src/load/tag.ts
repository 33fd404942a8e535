import { listValues } from '../issues/problems';
import { discriminatorOf } from '../schema/discriminator';
import type { Form } from '../schema/slot';
import { dig, isObject } from '../shared/objects';
import { isModelInstance } from '../types/model';
import type { Union, UnionTag } from '../types/type';

/** The tag of a union as one form of input spells it, if the union has one. */
export function unionTag(union: Union, form: Form): UnionTag | undefined {
  const discriminator = discriminatorOf(union);
  if (!discriminator) return undefined;
  const { field, options, values } = discriminator;
  const byProperty = [[field.name]];
  const paths = form === 'own' ? byProperty : form === 'input' ? field.from : [field.to];
  return {
    paths,
    values,
    options,
    choose(input, call, isOptional) {
      const places = isModelInstance(input) ? byProperty : paths;
      const tag = places.map((path) => dig(input, path)).find((found) => found !== undefined);
      const option = isObject(tag) || tag == null ? undefined : options.get(String(tag));
      if (option || (isOptional && tag === undefined)) return option;
      call.add({
        code: 'unknownSubtype',
        message: `must be one of ${listValues(values)}`,
        params: { values },
        path: [field.name],
        wirePath: places[0],
      });
      return undefined;
    },
  };
}
