import { type Hints, said } from './hints';
import type { Random } from './random';

// Numbers are drawn as whole multiples of a decimal unit, so that 0.07 is exactly seven steps of 0.01.

const DECIMAL = /^(-?\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/;

/** The digits of a number, and how many of them come after its point. */
function digitsOf(number: unknown): [digits: bigint, places: number] {
  const [, whole, fraction = '', exponent = 0] = DECIMAL.exec(String(number))!;
  return [BigInt(whole + fraction), fraction.length - +exponent];
}

function floorOf(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - BigInt(dividend % divisor < 0n);
}

function commonMultiple(a: bigint, b: bigint): bigint {
  let [divisor, rest] = [a, b];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  return (a * b) / divisor;
}

interface Scale {
  /** Each value is a multiple of one of these: the first that leaves any between the bounds. Zero is for any number. */
  readonly units: readonly number[];
  /** Where values lie if the bounds allow. */
  readonly usual: readonly [low: number, high: number];
}

/** A number that fits the hints, as decimal text. */
export function drawDecimal(hints: Hints, { units, usual }: Scale, random: Random): string {
  const [lows, highs, above, below, steps] = [
    'minimum',
    'maximum',
    'exclusiveMinimum',
    'exclusiveMaximum',
    'multipleOf',
  ].map((keyword) => said(hints, keyword).filter((number) => DECIMAL.test(String(number)))) as [
    unknown[],
    unknown[],
    unknown[],
    unknown[],
    unknown[],
  ];
  const all = [lows, highs, above, below, steps, units].flat();
  const places = 1 + Math.max(0, ...all.map((number) => digitsOf(number)[1]));
  const exact = (number: unknown): bigint => {
    const [digits, own] = digitsOf(number);
    return digits * 10n ** BigInt(places - own);
  };

  const grids = units.map((unit) => {
    const step = steps.map(exact).reduce(commonMultiple, exact(unit) || 1n);
    const firsts = [...lows.map((low) => exact(low) - 1n), ...above.map(exact)].map(
      (end) => floorOf(end, step) + 1n,
    );
    const lasts = [...highs.map(exact), ...below.map((high) => exact(high) - 1n)].map((end) =>
      floorOf(end, step),
    );
    return { step, first: firsts.sort(ascending).at(-1), last: lasts.sort(ascending)[0] };
  });
  const { step, first, last } =
    grids.find(({ first, last }) => first === undefined || last === undefined || first <= last) ?? grids[0]!;

  const [from, to] = usual.map((end) => floorOf(exact(end), step)) as [bigint, bigint];
  const count = drawCount(first, last, from, to - from > 9n ? to : from + 9n, random);
  const digits = String((count < 0n ? -count : count) * step).padStart(places + 1, '0');
  return `${count < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, '');
}

function ascending(a: bigint, b: bigint): number {
  return Number(a - b);
}

/** Now and then a bound. Otherwise in the usual range, which moves as far as it must to be within the bounds. */
function drawCount(
  first: bigint | undefined,
  last: bigint | undefined,
  from: bigint,
  to: bigint,
  random: Random,
): bigint {
  const bound = random.chance(0.25) ? random.pick([first, last]) : undefined;
  if (bound !== undefined) return bound;
  let [low, high] = [from, to];
  if (first !== undefined && first >= high) [low, high] = [first, first + to - from + first / 10n];
  if (last !== undefined && last <= low) [low, high] = [last - to + from + last / 10n, last];
  if (first !== undefined && (first > low || random.chance(0.2))) low = first;
  if (last !== undefined && (last < high || random.chance(0.2))) high = last;
  return low + (((high - low + 1n) * BigInt(random.next() * 2 ** 32)) >> 32n);
}

/** A `wild` one is for when the usual kind has been refused. */
export function drawNumber(hints: Hints, isWhole: boolean, random: Random, isWild: boolean): string {
  const high = 10 ** random.between(1, isWild ? 9 : 3);
  const hasStep = said(hints, 'multipleOf').length > 0;
  const units = isWhole ? [1] : hasStep ? [0] : [random.pick([1, 0.01, 0.01]), 0.01, 0];
  return drawDecimal(hints, { units, usual: [random.chance(isWild ? 0.3 : 0.1) ? -high : 0, high] }, random);
}

const DAY = 86_400_000;

/** The recent past, the far future and the far past. Each is on the same side of today on any day. */
const ERAS = [
  [2020, 2026],
  [2100, 2110],
  [1950, 1990],
] as const;

/** How many refusals it takes for each era to have had its turn. */
export const ERA_TRIES = 12;

export function drawDate(hints: Hints, isDay: boolean, random: Random, refusals: number): Date {
  const [from, to] = ERAS[Math.floor(refusals / (ERA_TRIES / 3)) % 3]!;
  const scale: Scale = { units: isDay ? [DAY] : [1000, 1], usual: [Date.UTC(from, 0), Date.UTC(to, 0)] };
  return new Date(+drawDecimal(hints, scale, random));
}
