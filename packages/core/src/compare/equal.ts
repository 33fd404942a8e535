import { fieldCodeFor } from '../codegen/active';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { schemaFinder, schemaOfInstance } from '../schema/schema';
import {
  classOf,
  isBytes,
  isMap,
  isObject,
  isPlain,
  isSet,
  member,
  type Members,
  remember,
  tagOf,
} from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { extrasOf, peekState } from '../state/state';
import { isSame, peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { partsOf } from '../types/spec';
import type { Writer } from '../types/type';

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
    if (tagOf(left) !== tagOf(right)) return false;
    if (assumed.some((layer) => layer.get(toRaw(left))?.has(toRaw(right)))) continue;
    remember(own, toRaw(left), () => new Set()).add(toRaw(right));

    if (isSet(left)) {
      const matches = (x: unknown, y: unknown): boolean => areEqual(x, y, within, stopsAtModels, assumed);
      if (!haveSameMembers(left, right as unknown as Set<unknown>, matches)) return false;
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
  const byKeys = (): Pair[] =>
    Object.keys({ ...a, ...b }).map((key) => [member(a, key), member(b, key), field]);
  if (Array.isArray(a))
    return a.length === b.length ? pairItems(a, b as unknown as unknown[], field, stopsAtModels) : undefined;
  if (isMap(a) && isMap(b)) {
    const fits = a.size === b.size && [...a.keys()].every((key) => b.has(key));
    return fits ? Array.from(a, ([key, item]) => [item, b.get(key), field]) : undefined;
  }
  if (isBytes(a) && isBytes(b))
    return a.length === b.length && a.every((byte, index) => byte === b[index]) ? [] : undefined;
  if (isPlain(a) && isPlain(b)) return byKeys();
  if (isPlain(a) || isPlain(b) || classOf(a) !== classOf(b)) return undefined;
  return pairOpaque(a, b, field, byKeys);
}

function pairItems(a: unknown[], b: unknown[], field: Field | undefined, stopsAtModels: boolean): Pair[] {
  const code = !stopsAtModels && isModelInstance(a[0]) && fieldCodeFor(schemaOfInstance(a[0]), a.length);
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

/** Gives back what a codec encoded, without writing it any further. */
const ENCODED = { value: (_type, wire, _depth) => wire } satisfies Partial<Writer> as Writer;

/** A class may hide its state, so its own word comes before its visible keys. With neither, they differ. */
function pairOpaque(
  a: Members,
  b: Members,
  field: Field | undefined,
  byKeys: () => Pair[],
): Pair[] | undefined {
  if (typeof a.equals === 'function') return a.equals(b) ? [] : undefined;
  const codec = field && partsOf(field.type).find((type) => type['~kind'] === 'codec' && type.is(a));
  if (codec) return [[codec.write!(a, ENCODED, 0), codec.write!(b, ENCODED, 0), undefined]];
  if (typeof a.toJSON === 'function') return [[a.toJSON(), (b.toJSON as () => unknown)(), undefined]];
  const pairs = byKeys();
  return pairs.length ? pairs : undefined;
}

function haveSameMembers(
  a: Set<unknown>,
  b: Set<unknown>,
  matches: (x: unknown, y: unknown) => boolean,
): boolean {
  if (a.size !== b.size) return false;
  const unmatched = new Set([...b].filter((item) => !a.has(item)));
  return [...a].every((item) => {
    if (b.has(item)) return true;
    for (const candidate of unmatched) if (matches(item, candidate)) return unmatched.delete(candidate);
    return false;
  });
}
