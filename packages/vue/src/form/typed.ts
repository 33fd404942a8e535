import { create, DefinitionError, serialize, type ParseResult, type Type } from 'entt-models';
import { toRaw } from 'vue';
import { fitInput, isDay, localDayOf, partAt } from './fitting';
import { isFor, withoutNull } from './kinds';
import { AS_GIVEN, loadValue } from './load';
import { readInput } from './text';

// Between what a component holds and what a field holds.

/** A list or a Set of any length. A component holds either as an array. */
export function isMultiple(type: Type): boolean {
  return withoutNull(type)['~kind'] !== 'tuple' && (isFor(type, []) || isFor(type, new Set()));
}

export function showTyped(type: Type, value: unknown): unknown {
  if (value == null) return isMultiple(type) ? [] : type['~kind'] === 'nullable' ? null : undefined;
  // A copy, because a component may sort or splice what it is given.
  if (Array.isArray(value) || value instanceof Set)
    return [...value].map((item: unknown, index) =>
      item == null ? item : showTyped(partAt(type, index), item),
    );
  return value instanceof Date && isDay(type) ? localDayOf(value) : value;
}

/** The same for a field with `as`, whose component holds the wire form of that type. */
export function showTypedAs(type: Type, value: unknown): unknown {
  const shown = value != null && type.is(value) ? serialize(value, { as: type }) : showTyped(type, value);
  if (value == null || typeof shown === typeof value) return shown;
  throw new DefinitionError(`The "as" of this field gives a ${typeof shown}: bind its value, not typed`);
}

/** A value of the field's own type is never decoded. Anything else is read as an input's text is. */
export function readTyped(type: Type, given: unknown): ParseResult<unknown> {
  const input = fitInput(type, given);
  if (!isOwn(type, input)) return readInput(type, input);
  if (!hasSteps(type)) return { ok: true, value: input };
  return loadValue(type, input, (outer, values) => create(outer, values, { ...AS_GIVEN, skipAsync: true }));
}

function isOwn(type: Type, value: unknown): boolean {
  const items: unknown[] = Array.isArray(value) || value instanceof Set ? [...value] : [];
  return type.is(value) && items.every((item, index) => partAt(type, index).is(item));
}

function hasSteps(type: Type): boolean {
  return !!type.wrapped || !!type.parts?.some(hasSteps);
}

/** Whether a component can keep what it has. A new Date or array on each render would close or reset some pickers. */
export function isAlike(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isAlike(item, b[index]));
  return a instanceof Date && b instanceof Date ? +a === +b : toRaw(a) === toRaw(b);
}
