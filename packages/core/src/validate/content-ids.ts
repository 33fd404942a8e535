import { isDecimal } from '../rules/decimals';
import { schemaOfInstance } from '../schema/schema';
import { groupAlike, type Spell } from '../shared/alike';
import { builtInTag, classOf, entriesOf, isBytes, isDate, isSet, type Members } from '../shared/objects';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';

/** The indexes of the values, grouped by contents. `refuse` is told of an object that shows nothing of them. */
export function sameContents(values: readonly unknown[], refuse: (value: object) => never): number[][] {
  const spell: Spell<never> = (value, idOf) => {
    if (isDate(value)) return `Date ${value.getTime()}`;
    if (isDecimal(value)) return `Decimal ${value.toExponential()}`;
    if (isBytes(value)) return `Bytes ${value.join()}`;
    if (isSet(value))
      return `Set ${Array.from(value, (item) => idOf(item))
        .sort()
        .join()}`;
    const entries = entriesOf(value);
    const kind = entries ? builtInTag(value) : idOf(classOf(value));
    const parts = (entries ?? contentsOf(value)).filter(([, part]) => part !== undefined);
    return `${kind} ${parts
      .map(([key, part]) => `${idOf(key)}:${idOf(part)}`)
      .sort()
      .join()}`;
  };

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

  return groupAlike(values, spell, { few: 1, deepest: Infinity });
}
