import { assertNoMore } from '../issues/errors';
import { activeGenerator } from '../plan/generator';
import { isDecimal } from '../rules/numbers';
import type { Field } from '../schema/field';
import { schemaFinder, schemaOfInstance, type Schema } from '../schema/schema';
import {
  builtInTag,
  classOf,
  entriesOf,
  isBytes,
  isMap,
  isObject,
  isPlain,
  isSet,
  member,
  remember,
  toRaw,
  type Members,
} from '../shared/objects';
import { extrasOf, peekState } from '../state/state';
import { isSame, peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { partsOf } from '../types/spec';

type Pair = [unknown, unknown, Field | undefined];

/** Pairs taken to be equal, so that comparing cycles ends. A guess that may fail gets a layer of its own. */
type Assumed = readonly Map<object, Set<object>>[];

/** Deep equality of two values of a field. With `stopsAtModels`, two instances are equal only if they are one. */
export function areEqual(
  a: unknown,
  b: unknown,
  field?: Field,
  stopsAtModels = false,
  outer: Assumed = [],
): boolean {
  if (!isObject(a) || !isObject(b)) return isSame(a, b);
  const findSchema = schemaFinder();
  const own = new Map<object, Set<object>>();
  const assumed = [own, ...outer];
  // A worklist, because a chain of models can be longer than the stack is deep.
  const pending: Pair[] = [[a, b, field]];
  for (let pair; (pair = pending.pop());) {
    const [left, right, within] = pair;
    if (left === right) continue;
    if (!isObject(left) || !isObject(right)) {
      if (isSame(left, right)) continue;
      return false;
    }
    const schema = stopsAtModels ? undefined : findSchema(left);
    const parts = schema && pairFields(schema, left, right);
    if (schema && !parts) return false;
    // Most instances hold only simple values, and no cycle leads through those.
    if (parts?.length === 0 || isSame(left, right)) continue;
    if (builtInTag(left) !== builtInTag(right)) return false;
    if (assumed.some((layer) => layer.get(toRaw(left))?.has(toRaw(right)))) continue;
    remember(own, toRaw(left), () => new Set()).add(toRaw(right));

    if (isSet(left)) {
      const matches = (x: unknown, y: unknown): boolean => areEqual(x, y, within, stopsAtModels, assumed);
      if (!haveSameMembers(left, right as unknown as Set<unknown>, within, matches)) return false;
      continue;
    }
    const inner =
      parts ?? (isModelInstance(left) ? undefined : pairParts(left, right, within, stopsAtModels));
    if (!inner) return false;
    for (const part of inner) pending.push(part);
  }
  return true;
}

/** Like `areEqual`, but the field's own `equals` comes first. */
export function areEqualIn(field: Field, a: unknown, b: unknown): boolean {
  return byOwnEquals(field, a, b) ?? areEqual(a, b, field);
}

function byOwnEquals({ options }: Field, a: unknown, b: unknown): boolean | undefined {
  return a != null && b != null ? options.equals?.(a, b) : undefined;
}

/** The pairs that decide whether two objects of one kind are equal. Undefined if they plainly are not. */
function pairParts(
  a: Members,
  b: Members,
  field: Field | undefined,
  stopsAtModels: boolean,
): Pair[] | undefined {
  if (Array.isArray(a))
    return a.length === b.length ? pairItems(a, b as unknown as unknown[], field, stopsAtModels) : undefined;
  if (isMap(a) && isMap(b)) {
    const fits = a.size === b.size && [...a.keys()].every((key) => b.has(key));
    return fits ? Array.from(a, ([key, item]) => [item, b.get(key), field]) : undefined;
  }
  if (isBytes(a) && isBytes(b))
    return a.length === b.length && a.every((byte, index) => byte === b[index]) ? [] : undefined;
  if (isPlain(a) !== isPlain(b)) return undefined;
  const byKeys = (): Pair[] =>
    Object.keys({ ...a, ...b }).map((key) => [member(a, key), member(b, key), field]);
  return isPlain(a) ? byKeys() : pairOpaque(a, b, field, byKeys);
}

function pairItems(a: unknown[], b: unknown[], field: Field | undefined, stopsAtModels: boolean): Pair[] {
  const code =
    !stopsAtModels && isModelInstance(a[0]) && activeGenerator?.fieldCode(schemaOfInstance(a[0]), a.length);
  const pairs: Pair[] = [];
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index] && !(code && code.areAlike(a[index], b[index])))
      pairs.push([a[index], b[index], field]);
  }
  return pairs;
}

const NO_PAIRS: readonly Pair[] = [];

/** The same for two instances. Fields that hold the very same value are left out. */
function pairFields({ stored, isPlain }: Schema, a: Members, b: Members): readonly Pair[] | undefined {
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return undefined;
  let pairs: Pair[] | undefined;
  if (peekState(a)?.extras ?? peekState(b)?.extras)
    pairs = [[Object.fromEntries(extrasOf(a)), Object.fromEntries(extrasOf(b)), undefined]];
  for (const field of stored) {
    const left = isPlain ? a[field.name] : peekValue(a, field);
    const right = isPlain ? b[field.name] : peekValue(b, field);
    if (left === right) continue;
    const verdict = byOwnEquals(field, left, right);
    if (verdict === undefined) (pairs ??= []).push([left, right, field]);
    else if (!verdict) return undefined;
  }
  return pairs ?? NO_PAIRS;
}

/** What an object's codec or its `toJSON` makes of it, if it has either. */
function encoderOf(value: Members, field: Field | undefined): ((value: Members) => unknown) | undefined {
  const codec = field && partsOf(field.type).find((type) => type.encode && type.is(value));
  if (codec) return codec.encode;
  return typeof value.toJSON === 'function' ? (each) => (each.toJSON as () => unknown)() : undefined;
}

/** A class may hide its state, so its own word comes before its visible keys. With neither, they differ. */
function pairOpaque(
  a: Members,
  b: Members,
  field: Field | undefined,
  byKeys: () => Pair[],
): Pair[] | undefined {
  if (classOf(a) !== classOf(b)) return undefined;
  if (typeof a.equals === 'function') return a.equals(b) ? [] : undefined;
  const encode = encoderOf(a, field);
  const pairs: Pair[] = encode ? [[encode(a), encode(b), undefined]] : byKeys();
  return pairs.length ? pairs : undefined;
}

/** Words that equal values have in common. What only a function of the user's can compare is left out. */
const outline: Spell<Field> = (value, idOf, field) => {
  if (isModelInstance(value)) {
    const fields = schemaOfInstance(value).stored.filter(({ options }) => !options.equals);
    return fields.map((each) => idOf(peekValue(value, each), each)).join();
  }
  if (isBytes(value)) return value.join();
  const entries = entriesOf(value)?.filter(([, item]) => item !== undefined);
  if (entries)
    return entries
      .map(([key, item]) => `${isSet(value) ? '' : key}:${idOf(item, field)}`)
      .sort()
      .join();
  if (typeof value.equals === 'function') return isDecimal(value) ? value.toExponential() : '';
  const encode = encoderOf(value, field);
  return `${encode ? idOf(encode(value)) : idOf({ ...value }, field)}`;
};

/** Up to this many members are quicker to compare pair by pair than to sort into groups. */
const MOST_PAIRED = 8;

function haveSameMembers(
  a: Set<unknown>,
  b: Set<unknown>,
  field: Field | undefined,
  matches: (x: unknown, y: unknown) => boolean,
): boolean {
  if (a.size !== b.size) return false;
  // Through Vue's proxy, a Set gives proxies of its members. It is those that are compared, so that Vue sees it.
  const onlyIn = (own: Set<unknown>, other: Set<unknown>): unknown[] => {
    const raw = new Set(Array.from(other, toRaw));
    return [...own].filter((item) => !raw.has(toRaw(item)));
  };
  const items = [...onlyIn(a, b), ...onlyIn(b, a)];
  const half = items.length / 2;
  // The depth has a bound, because equal cycles need not be equally long.
  return groupAlike(items, outline, { few: MOST_PAIRED, deepest: 64, outer: field }).every((group) => {
    const unmatched = new Set(group.filter((index) => index >= half));
    return group.every((index) => {
      if (index >= half) return true;
      for (const other of unmatched) if (matches(items[index], items[other])) return unmatched.delete(other);
      return false;
    });
  });
}

/** Whether two values are deeply equal. Instances are if they have one class and equal stored fields. */
export function equals(a: unknown, b: unknown): boolean;
export function equals(a: unknown, b: unknown, ...rest: unknown[]): boolean {
  // Libraries that take a comparer may pass it keys or the like, so only options can be known for a mistake.
  if (rest.length === 1 && isPlain(rest[0])) assertNoMore('equals', rest);
  return areEqual(a, b);
}

/** Puts an object's contents into words, given the numbers of its parts. `within` is handed on to the part. */
export type Spell<W> = (value: Members, idOf: (part: unknown, within?: W) => number, within?: W) => string;

/**
 * The indexes of the values, in groups that are spelt alike. That takes linear time, where comparing each pair would
 * not. Most values differ near the top, so only a group of more than `few` is read further down, to `deepest` at most.
 */
export function groupAlike<W>(
  values: readonly unknown[],
  spell: Spell<W>,
  { few, deepest, outer }: { few: number; deepest: number; outer?: W },
): number[][] {
  const identities = new Map<unknown, number>();
  const spellings = new Map<string, number>();
  const visits = new Map<string, number>();
  let count = 0;
  const newId = (): number => ++count;
  const identify = (value: unknown): number => remember(identities, value, newId);

  function idOf(value: unknown, depth: number, within?: W): number {
    if (!isObject(value)) return identify(value);
    if (!depth) return 0;
    const visit = `${identify(toRaw(value))} ${depth} ${identify(within)}`;
    if (!visits.has(visit)) {
      // With no bound on the depth, a cycle finds this number.
      visits.set(visit, newId());
      const words = spell(value, (part, inner) => idOf(part, depth - 1, inner), within);
      visits.set(visit, remember(spellings, words, newId));
    }
    return visits.get(visit)!;
  }

  function split(group: number[], depth: number): number[][] {
    if (group.length <= few) return [group];
    const byId = new Map<number, number[]>();
    for (const index of group) remember(byId, idOf(values[index], depth, outer), () => []).push(index);
    const parts = [...byId.values()];
    return depth === deepest ? parts : parts.flatMap((part) => split(part, depth < 32 ? depth * 2 : deepest));
  }

  return split([...values.keys()], 1);
}
