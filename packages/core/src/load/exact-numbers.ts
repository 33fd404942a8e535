import { Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { modelsFrom } from '../schema/contexts';
import { schemaFor } from '../schema/schema';
import { isObject, isPlain, put, remember, type Members } from '../shared/objects';
import { bigintType } from '../types/bigint';
import { isModelType } from '../types/model';
import { partsOf } from '../types/spec';
import type { Type, Union } from '../types/type';
import { Unknown } from '../types/unknown';
import { unwrapped } from '../types/wrap';
import { digitsOf, withLiterals } from './number-literals';

// Only the numbers that a BigInt will read are replaced, before the load begins. So every other type, and every
// mapping, gets just what `JSON.parse` gives.

/** A type that may read a place in the JSON, or the place that `path` leads to from there. */
interface Claim {
  readonly type: Type;
  readonly mode: Mode;
  readonly path: readonly string[];
}

const holders = /* @__PURE__ */ new WeakMap<Type, boolean>();

function isBigint(type: Type): boolean {
  return unwrapped(type) === bigintType;
}

function holdsBigint(type: Type): boolean {
  return remember(holders, type, () => {
    const roots = partsOf(type).flatMap((part) => (isModelType(part) ? schemaFor(part.model) : []));
    const fields = [...modelsFrom(roots)].flatMap((schema) => schema.stored);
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
  const call = new Call(options);
  const root = { value };
  // A worklist, because JSON can be deeper than the stack.
  const pending: [Members, Members, Claim[]][] = [
    [root, { value: literals }, [{ type, mode, path: ['value'] }]],
  ];
  for (let next; (next = pending.pop());) {
    const [holder, spelt, outer] = next;
    for (const [key, item] of Object.entries(holder)) {
      if (item === spelt[key]) continue;
      const offered = outer.flatMap((claim) => claimsOn(key, claim));
      const claims = choicesOf(offered, item, call);
      if (!claims.length) continue;
      if (isObject(item)) pending.push([item, spelt[key] as Members, claims]);
      else if (isForBigint(item, claims, offered.length > 1))
        put(holder, key, exactly(item as number, spelt[key] as string, claims.length > 1, call.digitLimit));
    }
  }
  return root.value;
}

/** The claims on one key of the object or list that a claim is on. */
function claimsOn(key: string, claim: Claim): Claim[] {
  const { type, mode, path } = claim;
  if (path.length) return path[0] === key ? [{ type, mode, path: path.slice(1) }] : [];
  if (isModelType(type)) {
    return planFor(mode, type.model).steps.flatMap(({ field, decode, mode, paths }) =>
      paths.flatMap((path) => claimsOn(key, { type: decode ? Unknown : field.type, mode, path })),
    );
  }
  const kind = type['~kind'];
  const part = /unknown|object/.test(kind) ? Unknown : type.parts?.[kind === 'tuple' ? +key : 0];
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
    if (!/nullable|codec|union/.test(kind)) return claim;
    const tagged = kind === 'union' && isPlain(value) && mode.tagOf(choice as Union)?.choose(value, call);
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
function exactly(number: number, literal: string, hasRivals: boolean, limit: number): unknown {
  const digits = digitsOf(literal);
  const isJudgedRightly = digits ? Number.isSafeInteger(number) : !Number.isInteger(number);
  if (isJudgedRightly) return number;
  if (!hasRivals) return digits ?? literal;
  return digits && digits.replace('-', '').length <= limit ? BigInt(digits) : number;
}
