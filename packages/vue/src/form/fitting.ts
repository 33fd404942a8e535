import { Unknown, type Type } from 'entt-models';
import { isFor, withoutNull } from './kinds';

// Where inputs and components have the right value in another shape than the field.

const NOON = 12 * 60 * 60 * 1000;

/** The type holds calendar days, as Dates at midnight UTC. */
export function isDay(type: Type): boolean {
  return type.is(new Date(0)) && !type.is(new Date(NOON));
}

/** A picker shows a Date by the user's clock, so it gets the start of the same day there. */
export function localDayOf(day: Date): Date {
  const local = new Date(2000, 0, 1);
  local.setFullYear(day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate());
  return local;
}

function pickedDayOf(local: Date): Date {
  const day = new Date(0);
  day.setUTCFullYear(local.getFullYear(), local.getMonth(), local.getDate());
  return day;
}

/** The type of one item of a list, a Set or a tuple. */
export function partAt(collection: Type, index: number): Type {
  const { parts, rest, wrapped, '~kind': kind } = withoutNull(collection);
  if (wrapped) return partAt(wrapped, index);
  return (/^(list|set|tuple)$/.test(kind) && parts![kind === 'tuple' ? index : 0]) || rest || Unknown;
}

/** Gives a picked Date as its day, and several choices in the collection that the field has. */
export function fitInput(type: Type, input: unknown): unknown {
  if (input instanceof Date) return isDay(type) && !type.is(input) ? pickedDayOf(input) : input;
  if (!Array.isArray(input) && !(input instanceof Set)) return input;
  const items = [...input].map((item: unknown, index) => fitInput(partAt(type, index), item));
  if (isFor(type, new Set()) && !type.is(input)) return new Set(items);
  return input instanceof Set && !isFor(type, []) ? new Set(items) : items;
}

/**
 * A Set for checkboxes or a multiple select. Vue asks it for `value="1"` as text, then copies it and deletes that
 * text. So it finds a member by its text too, and lists the member in the spelling that it was asked for.
 */
export function forChoices(members: Set<unknown>): Set<unknown> {
  const spellings = new Map<unknown, string>();
  const own: Partial<Set<unknown>> = {
    has(choice) {
      if (members.has(choice) || typeof choice !== 'string') return members.has(choice);
      const found = [...members].filter((member) => typeof member !== 'object' && String(member) === choice);
      for (const member of found) spellings.set(member, choice);
      return found.length > 0;
    },
    [Symbol.iterator]: () => new Set([...members].map((member) => spellings.get(member) ?? member)).values(),
  };
  return new Proxy(members, {
    get: (target, key): unknown => Reflect.get(Object.hasOwn(own, key) ? own : target, key),
  });
}
