import type { Field } from '../schema/field';
import { schemaFinder, type Schema } from '../schema/schema';
import { isBytes, isDate, isMap, isObject, isPlain, isSet, put, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { COPY, peekValue, store } from '../state/access';
import { extrasOf, keepExtra } from '../state/extras';
import { peekState } from '../state/state';
import { partsOf } from '../types/spec';

/** Makes the empty counterpart of an instance. */
export type Blank = (schema: Schema, original: Members) => object;

/** Originals and their copies. */
export interface Copies {
  get(original: object): object | undefined;
  set(original: object, copy: object): unknown;
}

/**
 * A deep copy that keeps cycles and sharing. Instances of classes that are not models are not copied.
 * What is in `copies` already is used as it is, and it gains the rest. `fill` stores a field that is not plain.
 * `within` is the field that the value is in.
 */
export function copy<T>(root: T, copies: Copies, blank: Blank, fill = fillCopy, within?: Field): T {
  const findSchema = schemaFinder();
  // A worklist of originals and their copies by turns, because data can be deeper than the stack.
  const unfilled: Members[] = [];
  // The field that each of those is in.
  const fields: (Field | undefined)[] = [];
  // A setter, and an instance that is born watched, must find its collections complete. So these are stored last.
  const unstored: [instance: object, fields: [Field, unknown][]][] = [];

  const visit = (input: unknown): unknown => {
    if (!isObject(input)) return input;
    const value = toRaw(input);
    const known = copies.get(value);
    if (known) return known;
    const schema = findSchema(value);
    const empty = schema ? blank(schema, value) : emptyLike(value);
    if (!empty) return isDate(value) ? new Date(value.getTime()) : copyBytes(value, within);
    copies.set(value, empty);
    unfilled.push(value, empty as Members);
    fields.push(within);
    return empty;
  };

  const result = visit(root);
  while (unfilled.length) {
    const target = unfilled.pop()!;
    const value = unfilled.pop()!;
    within = fields.pop();
    const schema = findSchema(value);
    if (!schema) {
      fillCollection(value, target, visit);
      continue;
    }
    if (schema.isPlain) {
      for (within of schema.stored) {
        const { name } = within;
        const item = value[name];
        // An absent field stays absent, unless there is a default to clear.
        if (item !== undefined || target[name] !== undefined) target[name] = visit(item);
      }
    } else {
      unstored.push([
        target,
        schema.stored.map((field) => [field, visit(peekValue(value, (within = field)))]),
      ]);
    }
    if (peekState(value)) for (const [key, extra] of extrasOf(value)) keepExtra(target, key, visit(extra));
  }
  // Children come first, for a setter that reads its value.
  for (const [instance, fields] of unstored.reverse())
    for (const [field, value] of fields) fill(instance, field, value);
  return result as T;
}

export function fillCopy(instance: object, field: Field, value: unknown, mode = COPY): void {
  if (value !== undefined || peekValue(instance, field) !== undefined) store(instance, field, value, mode);
}

/** Binary data is copied where its field's type says how. */
function copyBytes(value: object, field: Field | undefined): unknown {
  const type = field && isBytes(value) && partsOf(field.type).find((part) => part.copy);
  return type ? type.copy!(value) : value;
}

function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  return isPlain(value) ? {} : isMap(value) ? new Map() : isSet(value) ? new Set() : undefined;
}

function fillCollection(value: object, target: object, visit: (item: unknown) => unknown): void {
  if (Array.isArray(target)) for (const item of value as unknown[]) target.push(visit(item));
  else if (isMap(target)) (value as typeof target).forEach((item, key) => target.set(key, visit(item)));
  else if (isSet(target)) (value as typeof target).forEach((item) => target.add(visit(item)));
  else for (const [key, item] of Object.entries(value)) put(target, key, visit(item));
}
