import fc from 'fast-check';
import { NAMES, SCALARS, type Built } from './generated-classes';

/** The choices that make one input. Zeros make a good one, so that a case shrinks towards that. */
export const dice = fc.array(fc.noBias(fc.nat(9999)), { minLength: 40, maxLength: 40 });

const ODD_KEYS = [
  'extra',
  '_x',
  '0',
  '3',
  '',
  'kind',
  'alias',
  'length',
  'then',
  'toString',
  'hasOwnProperty',
];
const REMOVED_KEYS = ['__proto__', 'constructor', 'prototype'];

const junk = (): unknown[] => [
  ...[null, undefined, '', ' abc ', 'xy', '7', 'false', 0, -1, 1.5, NaN, true],
  ...[[], [null], ['abc', 7], [[{}]], [{ kind: 'kind1' }], {}, { a: 'abc' }, { 0: 'abc', 2: 'xy' }],
  ...[new Date(7), Buffer.from('ab'), new Set(['abc']), Object.assign([], { 1: 'abc' })],
];

/** An input for a class. The same choices give an equal input that shares no object. */
export function inputFor(root: Built, choices: number[]): unknown {
  let turn = 0;
  const roll = (sides: number) => choices[turn++ % choices.length]! % sides;
  const pick = <T>(values: T[]) => values[roll(values.length)]!;
  const oneIn = (times: number) => roll(times) === times - 1;
  const put = (object: object, key: string, value: unknown) =>
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });

  function valueFor({ spec, inner }: Built['fields'][number]): unknown {
    const one = () => {
      if (oneIn(24)) return pick(junk());
      if (!inner.length) return JSON.parse(JSON.stringify(pick<unknown>(SCALARS[spec.scalar].good)));
      if (!/tag/i.test(spec.nested!.by)) return objectFor(inner[0]!);
      const index = roll(3);
      return put(objectFor(inner[index % 2]!), 'kind', `kind${index}`);
    };
    if (oneIn(20)) return pick([...junk(), one(), [one()]]);
    if (spec.holder === 'one') return one();
    const items = Array.from({ length: pick([1, 2, 0]) }, one);
    return spec.holder === 'map' ? { ...items } : items;
  }

  function objectFor({ fields }: Built): object {
    const object = oneIn(10) ? Object.create(null) : {};
    for (const field of oneIn(3) ? [...fields].reverse() : fields) {
      const { name, expose, condition } = field.spec;
      if (!oneIn(condition ? 4 : 16)) put(object, (!oneIn(5) && expose?.name) || name, valueFor(field));
    }
    if (oneIn(5)) put(object, pick(oneIn(8) ? REMOVED_KEYS : [...ODD_KEYS, ...NAMES]), pick(junk()));
    return object;
  }

  return oneIn(20) ? pick([...junk(), [objectFor(root)]]) : objectFor(root);
}
