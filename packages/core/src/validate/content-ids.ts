import { isDecimal } from '../rules/decimals';
import { schemaOfInstance } from '../schema/schema';
import {
  classOf,
  entriesOf,
  isBytes,
  isDate,
  isObject,
  isSet,
  type Members,
  remember,
  tagOf,
} from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';

/**
 * Makes a function that gives values with the same contents the same number. That finds repeats in linear time,
 * where comparing each pair would not. `refuse` is told of an object that shows nothing of its contents.
 */
export function contentIds(refuse: (value: object) => never): (value: unknown) => number {
  const byIdentity = new Map<unknown, number>();
  const byContents = new Map<string, number>();
  let count = 0;
  const newId = (): number => count++;

  function idOf(value: unknown): number {
    if (!isObject(value)) return remember(byIdentity, value, newId);
    const known = byIdentity.get(toRaw(value));
    if (known !== undefined) return known;
    // A cycle finds this number.
    byIdentity.set(toRaw(value), newId());
    const id = remember(byContents, spell(value), newId);
    byIdentity.set(toRaw(value), id);
    return id;
  }

  function spell(value: Members): string {
    if (isDate(value)) return `Date ${value.getTime()}`;
    if (isDecimal(value)) return `Decimal ${value.toExponential()}`;
    if (isBytes(value)) return `Bytes ${value.join()}`;
    if (isSet(value)) return `Set ${Array.from(value, idOf).sort().join()}`;
    const entries = entriesOf(value);
    const kind = entries ? tagOf(value) : idOf(classOf(value));
    const parts = (entries ?? contentsOf(value)).filter(([, part]) => part !== undefined);
    return `${kind} ${parts
      .map(([key, part]) => `${idOf(key)}:${idOf(part)}`)
      .sort()
      .join()}`;
  }

  function contentsOf(value: Members): [unknown, unknown][] {
    if (isModelInstance(value)) {
      const { stored } = schemaOfInstance(value);
      return [
        ...stored.map((field): [unknown, unknown] => [field.name, peekValue(value, field)]),
        ...extrasOf(value),
      ];
    }
    if (typeof value.toJSON === 'function') return [['', value.toJSON()]];
    return Object.keys(value).length ? Object.entries(value) : refuse(value);
  }

  return idOf;
}
