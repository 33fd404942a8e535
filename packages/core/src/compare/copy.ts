import { activeGenerator, type Copying } from '../plan/generator';
import type { Field } from '../schema/field';
import { schemaFinder, type Schema } from '../schema/schema';
import {
  isBytes,
  isDate,
  isMap,
  isObject,
  isPlain,
  isSet,
  put,
  toRaw,
  type Members,
} from '../shared/objects';
import { extrasOf, keepExtra, peekState } from '../state/state';
import { COPIER, copyBacking, inAnyOrder, peekValue } from '../state/storage';
import { partsOf } from '../types/spec';

export type Blank = Copying['blank'];
export type Copies = Copying['copies'];

const DEEPEST_RECURSION = 100;

/**
 * A deep copy that keeps cycles and sharing. Instances of classes that are not models are not copied.
 * What is in `copies` already is used as it is, and it gains the rest. `filler` stores a field that is not plain.
 * `within` is the field that the value is in.
 */
export function copy<T>(root: T, copies: Copies, blank: Blank, filler = COPIER, within?: Field): T {
  const findSchema = schemaFinder();
  // Data can be deeper than the stack, so what lies below some depth waits here.
  const deferred: (() => void)[] = [];
  // A setter, and an instance that is born watched, must find its collections complete. So these are stored last.
  const unstored: [instance: object, field: Field, value: unknown][] = [];
  let depth = 0;
  let count = 0;

  const visit = (input: unknown, field?: Field): unknown => {
    if (!isObject(input)) return input;
    const value = toRaw(input);
    const known = copies.get(value);
    if (known) return known;
    const schema = findSchema(value);
    const target = (schema ? blank(schema, value) : emptyLike(value)) as Members | undefined;
    if (!target) return isDate(value) ? copyDate(value) : copyBytes(value, field);
    if (schema?.hasConstruct && copies.get(value)) return target;
    copies.set(value, target);
    if (depth++ < DEEPEST_RECURSION) fillIn(value, target, schema, field);
    else defer(value, target, schema, field);
    depth--;
    return target;
  };

  const copyDate = (date: Date): Date => {
    const result = new Date(date.getTime());
    // Only a draft may have a write to a Date, and noting each would slow every other copy.
    if (filler.makesStandIns) copies.set(date, result);
    return result;
  };

  const defer: typeof fillIn = (...args) => void deferred.push(() => fillIn(...args));

  const fillIn = (value: Members, target: Members, schema: Schema | undefined, holder?: Field): void => {
    if (!schema) {
      const isDone = activeGenerator?.copyItems(value, target, holder, { visit, copies, blank });
      return isDone ? undefined : fillCollection(value, target, (item) => visit(item, holder));
    }
    const code = activeGenerator?.fieldCode(schema, count++);
    if (code) code.copy(value, target, visit);
    else {
      for (const field of schema.stored) {
        const item = visit(schema.isPlain ? value[field.name] : peekValue(value, field), field);
        copyBacking(value, target, field, (state) => visit(state, field));
        if (!schema.isPlain) unstored.push([target, field, item]);
        // An absent field stays absent, unless there is a default to clear.
        else if (item !== undefined || target[field.name] !== undefined) target[field.name] = item;
      }
    }
    if (peekState(value)) for (const [key, extra] of extrasOf(value)) keepExtra(target, key, visit(extra));
  };

  const result = visit(root, within);
  for (const step of deferred) step();
  for (const refused of inAnyOrder(unstored, (each) => filler.fill(...each))) filler.giveUp(...refused);
  return result as T;
}

/** Binary data is copied where its field's type says how. */
function copyBytes(value: object, field: Field | undefined): unknown {
  const type = field && isBytes(value) && partsOf(field.type).find((part) => part.copy);
  return type ? type.copy!(value) : value;
}

function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  return isPlain(value) ? {} : isMap(value) ? new Map() : isSet(value) ? new Set() : undefined;
}

function fillCollection(value: object, target: object, visit: (item: unknown) => unknown): void {
  if (Array.isArray(target))
    for (let index = 0; index < target.length; index++) target[index] = visit((value as unknown[])[index]);
  else if (isMap(target)) (value as typeof target).forEach((item, key) => target.set(key, visit(item)));
  else if (isSet(target)) (value as typeof target).forEach((item) => target.add(visit(item)));
  else for (const [key, item] of Object.entries(value)) put(target, key, visit(item));
}
