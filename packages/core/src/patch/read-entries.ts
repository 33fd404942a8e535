import type { Mode } from '../plan/mode';
import { entriesOf, isBlankText, type Members } from '../shared/objects';
import type { Type } from '../types/type';
import { EntryChanges, type Reading } from './changes';

/** Reads changes to a record or a Map by key. `readPart` gives the changes for an entry that is not replaced whole. */
export function readEntryChanges(
  type: Type,
  input: Members,
  mode: Mode,
  { call, clearsBlanks }: Reading,
  depth: number,
  readPart: (item: unknown, key: string) => unknown,
): EntryChanges {
  const changes = new EntryChanges(type['~kind'] === 'map' ? Map : Object);
  changes.needsTrial = true;
  for (const [key, item] of call.enter(depth) ? Object.entries(input) : []) {
    const mark = call.count;
    const part = item === null || (clearsBlanks && isBlankText(item)) ? null : readPart(item, key);
    call.locate(mark, key);
    // The type's own reader checks a whole entry, key and all.
    const entries =
      part === undefined ? entriesOf(mode.readerOf(type)({ [key]: item }, call, depth))! : [[key, part]];
    for (const [name, value] of entries) changes.values.set(name as string, value);
    if (call.halted) break;
  }
  return changes;
}
