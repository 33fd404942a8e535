import fc from 'fast-check';
import { Money } from './leaves';
import { define, KEYS } from './valid-inputs';

/** JSON that is nearly right for some type or rule. */
// prettier-ignore
export const NEAR_MISSES = [
  null, true, false, 0, -1, 1, 2, 10, 1.5, 2 ** 53, 1e308, '', ' ', '1', '1.5', '0x10', 'true', 'banana', 'none', 'class',
  '9007199254740993', '2027-04-31', '2027-01-05', '2027-01-05T10:00:00', '2027-01-05T10:00:00Z', '03/04/2027',
  'sales@example', 'javascript:void 0', 'first', 'sec"ond', '#1', '5c', [], [[]], [null], ['a', 'b', 'c', 'd'], {},
  { kind: 'first' }, { toString: 1, valueOf: 1 }, { constructor: { prototype: { polluted: true } } },
  JSON.parse('{"__proto__":{"polluted":true}}'), { __v_raw: {} }, { toJSON: 1, then: 1, length: 1e9 },
];

export const jsonJunk: fc.Arbitrary<unknown> = fc
  .oneof(
    { weight: 4, arbitrary: fc.constantFrom(...NEAR_MISSES) },
    { weight: 1, arbitrary: fc.jsonValue({ maxDepth: 2 }) },
  )
  .map((value) => JSON.parse(JSON.stringify(value)));

function cycle() {
  const holder: Record<string, unknown> = {};
  return Object.assign(holder, { name: holder });
}

/** What a caller can pass, though JSON cannot carry it. */
// prettier-ignore
const EXOTIC: (() => unknown)[] = [
  () => undefined, () => NaN, () => -Infinity, () => -0, () => 5n, () => Symbol('junk'), () => Math.abs,
  () => new Date(0), () => new Date(NaN), () => new Map([['a', 1]]), () => new Map([[1, 1]]), () => new Set([1]),
  () => new Map([[Object.create(null), 1]]), () => new Uint8Array(2), () => /a/, () => new Error('junk'),
  () => new Money(5), () => Object('boxed'), () => new Array(2), () => Object.create(null),
  () => Object.create({ id: 1, name: 'inherited' }), () => Object.create(Object.create(null)), cycle,
];

export const anyJunk = fc.oneof(
  jsonJunk,
  fc.constantFrom(...EXOTIC).map((make) => make()),
);

const HOWS = [
  'nudge',
  'nudge',
  'nudge',
  'replace',
  'replace',
  'replace',
  'remove',
  'add',
  'respell',
  'wrap',
  'quote',
] as const;

/** A value of the same kind, which gets past the type and so reaches the rules. */
function nudged(value: unknown, choice: number) {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return [-value - 1, value + 10, value / 2 + 0.25][choice % 3];
  if (typeof value === 'string') return ['', value.slice(1), `${value} !!!!`][choice % 3];
  return Array.isArray(value) ? [...value, ...value] : null;
}

/** Every place in some JSON, as its holder and its key. */
function placesIn(holder: any): [any, string][] {
  return Object.keys(holder).flatMap((key) => {
    const value = holder[key];
    return [...(value && typeof value === 'object' ? placesIn(value) : []), [holder, key] as [any, string]];
  });
}

/** The valid JSON with one to three edits. An edit may happen to leave it valid. */
export function damaged(valid: fc.Arbitrary<unknown>, junk = jsonJunk): fc.Arbitrary<unknown> {
  const edit = fc.record({
    at: fc.nat(9999),
    how: fc.constantFrom(...HOWS),
    junk,
    name: fc.constantFrom(...KEYS),
  });
  return fc.tuple(valid, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([input, edits]) => {
    const root = { input: JSON.parse(JSON.stringify(input)) };
    const places = placesIn(root);
    for (const { at, how, junk, name } of edits) {
      const [holder, key] = places[at % places.length];
      if (!Object.hasOwn(holder, key)) continue;
      const value = holder[key];
      const isList = Array.isArray(holder);
      if (how === 'nudge') define(holder, key, nudged(value, at >> 4));
      else if (how === 'wrap') define(holder, key, [value]);
      else if (how === 'quote' && typeof value === 'number') define(holder, key, String(value));
      else if (how === 'replace' || how === 'quote' || holder === root) define(holder, key, junk);
      else if (how === 'add') define(holder, isList ? String(holder.length) : name, junk);
      else if (isList) holder.splice(+key, 1);
      else {
        delete holder[key];
        if (how === 'respell') define(holder, key.toUpperCase(), value);
      }
    }
    return root.input;
  });
}

/** The text with one to three characters inserted, replaced or removed. */
export function mutated(texts: fc.Arbitrary<string>, alphabet: string): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(9999), fc.nat(1), fc.constantFrom('', ...alphabet));
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([original, edits]) =>
    edits.reduce((text, [at, removed, inserted]) => {
      const index = at % (text.length + 1);
      return text.slice(0, index) + inserted + text.slice(index + removed);
    }, original),
  );
}
