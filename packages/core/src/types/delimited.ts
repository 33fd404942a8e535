import { misuse } from '../issues/errors';
import { isBlankText, isSet } from '../shared/objects';
import { itemsOf } from './containers';
import { withoutNull } from './nullable';
import type { Infer, TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import { isKind, type Type } from './type';
import { derive, wrap } from './wrap';

type Listed<T> = [NonNullable<T>] extends [readonly unknown[] | Set<unknown>] ? T : T[];

/**
 * A list that a query or a form may send as `a,b`, as repeated keys, or both. In JSON it is an ordinary list.
 * Give the type of an item, or that of the whole list, Set or tuple.
 */
export function delimited<const S extends TypeSpec>(
  spec: S,
  separator?: string,
): Type<Listed<Infer<S>>, Listed<StandIn<S, 'written'>>, Listed<StandIn<S, 'sent'>>>;
export function delimited(spec: TypeSpec, separator = ','): Type {
  if (typeof separator !== 'string' || !separator) misuse(`the separator of delimited is text, such as '|'`);

  return derive(spec, (type) =>
    wrap(isKind(withoutNull(type), 'list', 'set', 'tuple') ? type : [type], (list) => ({
      separator,
      // Any other source is read by the list's own reader, which has a fast form.
      reader(mode) {
        const read = mode.readerOf(list);
        if (!mode.isText) return read;
        // Only a place in a tuple can be left empty.
        const isItem = (text: string): boolean => list['~kind'] === 'tuple' || !isBlankText(text);
        const split = (item: unknown): unknown =>
          typeof item === 'string' && item.includes(separator)
            ? item.split(separator).filter(isItem)
            : [item];
        return (value, call, depth) =>
          read(isSet(value) ? value : (itemsOf(value, mode)?.flatMap(split) ?? value), call, depth);
      },
    })),
  );
}
