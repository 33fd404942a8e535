import { Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { modelsFrom, modelsIn } from '../schema/related';
import { schemaFor } from '../schema/schema';
import { isObject, isPlain, type Members, put, remember, toList } from '../shared/objects';
import { isModelType } from '../types/model';
import { unwrapped } from '../types/nullable';
import { bigintType } from '../types/primitives';
import { partsOf } from '../types/spec';
import { isKind, tagFor, type Type, type Union } from '../types/type';
import { typeAt, Unknown } from '../types/unknown';

// Only the numbers that a BigInt will read are replaced, before the load begins. So every other type, and every
// mapping, gets just what `JSON.parse` gives.

/** A type that may read a place in the JSON, or the place that `path` leads to from there. */
interface Claim {
  readonly type: Type;
  readonly mode: Mode;
  readonly path: readonly string[];
}

/** An object of the JSON as the text spelt it, and the types that may read it. */
interface Spelling {
  readonly literals: unknown;
  readonly claims: Claim[];
}

/** Kept for migrations, which move numbers to other places. */
export const spellings = /* @__PURE__ */ new WeakMap<object, Spelling>();

const holders = /* @__PURE__ */ new WeakMap<Type, boolean>();

function isBigint(type: Type): boolean {
  return unwrapped(type) === bigintType;
}

function holdsBigint(type: Type): boolean {
  return remember(holders, type, () => {
    const fields = [...modelsFrom(modelsIn(type))].flatMap(({ stored, rest }) => [
      ...stored,
      ...toList(rest),
    ]);
    return [type, ...fields.map((field) => field.type)].flatMap(partsOf).some(isBigint);
  });
}

/** What `JSON.parse` made of a text, with all the digits of each number that is meant for a BigInt. */
export function withExactNumbers(
  value: unknown,
  json: string,
  type: Type,
  mode: Mode,
  options: CheckOptions,
): unknown {
  const literals = holdsBigint(type) ? withLiterals(json) : undefined;
  if (literals === undefined) return value;
  return makeExact(value, { literals, claims: [{ type, mode, path: [] }] }, new Call(options));
}

/** Edits a value in place. `call` gives the limits, and takes issues that the load will find again. */
export function makeExact(value: unknown, spelling: Spelling, call: Call): unknown {
  const root = { value };
  // A migration may make a cycle.
  const seen = new Set<unknown>();
  // A worklist, because JSON can be deeper than the stack.
  const pending: [Members, string, unknown, Claim[]][] = [
    [root, 'value', spelling.literals, spelling.claims],
  ];
  for (const [holder, key, literals, offered] of pending) {
    const item = holder[key];
    const claims = item === literals || seen.has(item) ? [] : choicesOf(offered, item, call);
    const isRounded = typeof literals === 'string' && +literals === item;
    if (isRounded && isForBigint(item, claims, offered.length > 1))
      put(holder, key, exactly(literals, claims.length > 1, call.digitLimit));
    if (!claims.length || !isObject(item) || !isObject(literals)) continue;
    seen.add(item);
    spellings.set(item, { literals, claims: offered });
    for (const inner of Object.keys(item))
      pending.push([item, inner, literals[inner], claims.flatMap((claim) => claimsOn(inner, claim))]);
  }
  return root.value;
}

/** The claims on one key of the object or list that a claim is on. */
function claimsOn(key: string, claim: Claim): Claim[] {
  const { type, mode, path } = claim;
  if (path.length) return path[0] === key ? [{ type, mode, path: path.slice(1) }] : [];
  if (isModelType(type)) {
    const { steps, schema } = planFor(mode, type.model);
    if (schema.rest && !schema.takenKeys.has(key)) return [{ type: schema.rest.type, mode, path }];
    return steps.flatMap(({ field, decode, mode, paths }) =>
      paths.flatMap((path) => claimsOn(key, { type: decode ? Unknown : field.type, mode, path })),
    );
  }
  const part = typeAt(type, key);
  return part ? [{ type: part, mode, path }] : [];
}

/** The claims with null, codecs, unions and subtypes resolved to the types that may read the value, in order. */
function choicesOf(claims: Claim[], value: unknown, call: Call, seen = new Set<Type>()): Claim[] {
  return claims.flatMap((claim) => {
    const { type, mode, path } = claim;
    if (path.length) return claim;
    if (seen.has(type)) return [];
    seen.add(type);
    const choice = (isModelType(type) && !type.exact && schemaFor(type.model).subtypes) || type;
    const kind = choice['~kind'];
    if (!isKind(choice, 'nullable', 'codec', 'union')) return claim;
    const tagged = kind === 'union' && isPlain(value) && tagFor(choice as Union, mode)?.choose(value, call);
    const options = (tagged ? [tagged] : choice.parts!).map((option) => ({ type: option, mode, path }));
    return choicesOf(options, value, call, seen);
  });
}

/** In one union, the first option that fits decides. If several fields may read the number, they have to agree. */
function isForBigint(number: unknown, claims: Claim[], isShared: boolean): boolean {
  const takers = claims.filter(({ type, path }) => !path.length && (isBigint(type) || type.is(number)));
  return takers.length > 0 && (isShared ? takers : [takers[0]!]).every(({ type }) => isBigint(type));
}

/** What stands in for a number. Text lets BigInt word any issue itself, but another option of a union might take it. */
function exactly(literal: string, hasRivals: boolean, limit: number): unknown {
  const digits = digitsOf(literal);
  if (!hasRivals) return digits ?? literal;
  return digits && digits.replace('-', '').length <= limit ? BigInt(digits) : +literal;
}

// `JSON.parse` rounds a number to about 16 digits, and before Node 21 it does not show what the text said.

/** A number that may have been rounded, or text that looks like one. */
const MAY_ROUND = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+e)/i;
const TOKEN = /\\.|"|-?\d[\d.e+-]*/gi;
/** As many as a `number` can have. Without a bound, a few bytes of input could ask for any amount of memory. */
const MOST_ZEROS = 308;

/** The value of valid JSON, with each number that a BigInt would misjudge as its own text. Undefined if it can have none. */
function withLiterals(json: string): unknown {
  if (!MAY_ROUND.test(json)) return undefined;
  let isInText = false;
  return JSON.parse(
    json.replace(TOKEN, (token) => {
      if (token === '"') isInText = !isInText;
      return !isInText && MAY_ROUND.test(token) && isMisjudged(token) ? `"${token}"` : token;
    }),
  );
}

/** The number is whole and too large to be exact, or it is whole only because it was rounded. */
function isMisjudged(literal: string): boolean {
  return digitsOf(literal) ? !Number.isSafeInteger(+literal) : Number.isInteger(+literal);
}

/** The plain digits of a JSON number. Undefined if it has a fraction, or too large an exponent. */
function digitsOf(literal: string): string | undefined {
  const [, sign, whole, fraction = '', exponent = 0] = /^(-?)(\d+)\.?(\d+)?(?:e(.+))?$/i.exec(literal)!;
  const digits = (whole + fraction).replace(/^0+/, '');
  const zeros = +exponent - fraction.length;
  if (!digits) return '0';
  if (zeros >= 0) return zeros > MOST_ZEROS ? undefined : sign + digits + '0'.repeat(zeros);
  return /[^0]/.test(digits.slice(zeros)) ? undefined : sign + digits.slice(0, zeros);
}
