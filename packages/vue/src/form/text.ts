import { coerced, dateTime, forForms, parse, serialize, type ParseResult, type Type } from 'entt-models';
import { fitInput, forChoices, partAt } from './fitting';
import { isFor, withoutNull } from './kinds';
import { AS_GIVEN, loadValue } from './load';

// Between what an input holds and what a field holds.

/** What `<input type="datetime-local">` gives: a time on the user's own clock. */
const WALL_CLOCK = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** A `DateOnly` holds midnights alone, and a type that takes text as well has no need of conversion. */
function isInstant(type: Type): boolean {
  return isFor(type, new Date(1));
}

function isSingleValue(type: Type): boolean {
  const kind = withoutNull(type)['~kind'];
  return kind === 'scalar' || kind === 'codec';
}

export function isBlank(input: unknown): boolean {
  return input == null || (typeof input === 'string' && input.trim() === '');
}

/** Converts text, or the list of texts from a multiple choice. A checkbox or a component gives a value as it is. */
export function readInput(type: Type, given: unknown): ParseResult<unknown> {
  const fitted = fitInput(type, given);
  const input = fitted instanceof Set && isFor(type, fitted) ? [...fitted] : fitted;
  const isText = (each: unknown): boolean => typeof each === 'string' || typeof each === 'number';
  // The steps of a normalized type must see even a value that needs no conversion.
  const hasSteps = isSingleValue(type) && !!withoutNull(type).wrapped;
  if (![input].flat().every(isText) && !hasSteps) return { ok: true, value: fitted };
  // Vue turns the text of `<input type="number">` into a number, even for a field that holds a decimal.
  const text = typeof input === 'number' ? String(input) : input;
  if (typeof text !== 'string' || !WALL_CLOCK.test(text) || !isInstant(type)) return readAt(type, text);
  const instant = readAt(dateTime({ assume: 'local' }), text);
  return instant.ok ? readInput(type, instant.value) : instant;
}

function readAt(type: Type, input: unknown): ParseResult<unknown> {
  // A person types the value itself, and not its JSON. `coerced` reads all other text as a form does.
  if (forForms.hasJsonText(type))
    return loadValue(coerced(type), input, (outer, text) => parse(outer, text, AS_GIVEN));
  return loadValue(type, input, (outer, text) => parse(outer, text, { source: 'form', ...AS_GIVEN }));
}

const KIND_OF_INPUT: Record<string, string> = {
  number: 'number',
  date: 'date',
  'datetime-local': 'dateTime',
};

/** The outcome for text that the browser keeps to itself because it is not a date, say. `input` is the element's type. */
export function readBadInput(input: string): ParseResult<unknown> {
  const expected = `a valid ${input === 'datetime-local' ? 'date and time' : input}`;
  const params = { expected, kind: KIND_OF_INPUT[input] ?? 'custom' };
  return {
    ok: false,
    issues: [{ code: 'wrongType', path: [], wirePath: [], params, message: `must be ${expected}` }],
  };
}

/** What an input should hold for a value. Models and collections stay themselves, for a select or checkboxes. */
export function showValue(type: Type, value: unknown): unknown {
  // With no list to add to, Vue would take a group of checkboxes for one that is on or off.
  if (value == null) return isFor(type, []) ? [] : isFor(type, new Set()) ? new Set() : '';
  const { separator } = withoutNull(type);
  if (separator && (Array.isArray(value) || value instanceof Set))
    return joinable(type, [...value], separator);
  if (value instanceof Set && !partAt(type, 0).is('')) return forChoices(value);
  if (value instanceof Date && isInstant(type)) return wallClockOf(value);
  return isSingleValue(type) && type.is(value) ? serialize(value, { as: type }) : value;
}

/** A `delimited` list, which checkboxes take as a list and a text input as its text. */
function joinable(type: Type, items: unknown[], separator: string): unknown[] {
  const value = (): string =>
    items.map((item, index) => showValue(partAt(type, index), item)).join(separator);
  return Object.defineProperty(items, 'toString', { value });
}

function wallClockOf(date: Date): string {
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? '' : shifted.toISOString().replace(/(:00)?\.\d+Z$/, '');
}
