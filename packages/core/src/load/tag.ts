import { discriminatorOf, tagValues } from '../schema/discriminator';
import type { Field } from '../schema/field';
import type { Form } from '../schema/slot';
import { dig, isObject } from '../shared/objects';
import { isModelInstance } from '../types/model';
import { unknownTag } from '../types/read-union';
import type { SoughtField, Union, UnionTag } from '../types/type';

function pathsOf(field: Field, form: Form): UnionTag['paths'] {
  return form === 'own'
    ? [[field.name]]
    : form === 'input'
      ? field.from
      : form === 'stored'
        ? field.storedAt
        : [field.to];
}

export function seek(field: Field, form: Form, input: object): SoughtField {
  const paths = pathsOf(field, isModelInstance(input) ? 'own' : form);
  const sent = paths.map((path) => dig(input, path)).find((found) => found !== undefined);
  return { name: field.name, wirePath: paths[0]!, sent, values: tagValues(field) };
}

/** The tag of a union as one form of input spells it, if the union has one. */
export function unionTag(union: Union, form: Form): UnionTag | undefined {
  const discriminator = discriminatorOf(union);
  if (!discriminator) return undefined;
  const { field } = discriminator;
  const values = [...discriminator.options.keys()];
  const options = new Map(Array.from(discriminator.options, ([value, option]) => [String(value), option]));
  return {
    paths: pathsOf(field, form),
    values,
    options,
    choose(input, call, isOptional) {
      const tag = seek(field, form, input);
      const { sent } = tag;
      const option = isObject(sent) || sent == null ? undefined : options.get(String(sent));
      if (!option && !(isOptional && sent === undefined)) call.add(unknownTag(tag, values));
      return option;
    },
  };
}
