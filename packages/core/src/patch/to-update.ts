import { contentsOf } from '../compare/contents';
import { misuse } from '../issues/errors';
import { CANT_BE_NULL, READ_ONLY } from '../issues/issue';
import { Call } from '../plan/call';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import { entriesOf, isCollection, isSet, put, type Loose, type Members } from '../shared/objects';
import { isModelClass, isModelInstance, modelType } from '../types/model';
import { isPatchObject, originOf } from './changes';

/**
 * What `parsePatch` gave, by dotted property paths, for `$set` and `document.set`. A cleared field is null, because
 * database drivers drop undefined. It refuses what only `patch` could apply.
 */
export function toUpdate(changes: object): Record<string, Loose> {
  if (!isPatchObject(changes)) misuse('toUpdate takes what parsePatch gave, and not a copy of it');
  const call = new Call();
  const update: Members = {};
  addPaths(update, changes, '', call);
  call.assert(modelType(originOf(changes).model));
  return update;
}

function addPaths(update: Members, changes: Members, prefix: string, call: Call): void {
  const { model, extras } = originOf(changes);
  const schema = isModelClass(model) ? schemaFor(model) : undefined;
  if (schema?.hasConstruct)
    misuse(`${schema.name} has construct, which needs all its values: load it, and use patch`);
  for (const [key, value] of [...(entriesOf(changes) as [string, unknown][]), ...extras]) {
    const mark = call.count;
    const field = schema?.byName.get(key);
    // A client's key would otherwise name another place, or an operator.
    if (/^$|^\$|[.\0]|^(__proto__|constructor|prototype)$/.test(key))
      call.add({ code: 'invalidKey', message: 'is not a valid key: it cannot be a step in a path' });
    else if (isPatchObject(value)) addPaths(update, value, `${prefix}${key}.`, call);
    else if (field && isFixed(field.options)) call.add(READ_ONLY);
    // Storing null would not remove the entry.
    else if (!schema && value === null) call.add(CANT_BE_NULL);
    else put(update, prefix + key, plainData(field ? converted(changes, field, value) : value) ?? null);
    call.locate(mark, field ?? key);
  }
}

/** No setter or `set` function runs after this, so a password has to be hashed by now. */
function converted(changes: Members, { name, isConverting }: Field, value: unknown): unknown {
  if (!isConverting || value === undefined) return value;
  const { conversions, shown } = originOf(changes);
  return conversions?.has(name) && shown.get(name) === value
    ? conversions.get(name)
    : misuse(
        `The set function or setter of ${name} has not run on this value: load the instance, and use patch`,
      );
}

/** A driver would read an instance through its accessors, and make nothing of a Set. Single values stay as they are. */
function plainData(value: unknown): unknown {
  if (Array.isArray(value) || isSet(value)) return Array.from(value, plainData);
  if (!isModelInstance(value) && !isCollection(value)) return value;
  const version = isModelInstance(value) && schemaOfInstance(value).version;
  const entries = [...contentsOf(value), ...(version ? [[version.key, version.current]] : [])];
  return Object.fromEntries(
    entries.flatMap(([key, item]) => (item === undefined ? [] : [[key, plainData(item)]])),
  );
}
