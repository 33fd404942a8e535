import { itemsOf, notAList, readItems, writeItems } from './containers';
import type { Type } from './type';

export function listType(item: Type): Type {
  const parts: [Type] = [item];
  const type: Type = {
    '~kind': 'list',
    expected: 'a list',
    parts,
    is: Array.isArray,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => {
        const items = itemsOf(value, mode);
        return items ? readItems(read, items, mode, call, depth) : notAList(type, value, mode, call);
      };
    },
    write: (items: unknown[], writer, depth) => writeItems(parts[0], items, writer, depth),
    describe: (describer) => ({ type: 'array', items: describer.type(parts[0]) }),
  };
  return type;
}
