import { listValues } from '../issues/problems';
import type { Attempt } from '../issues/report';
import { discriminatorOf, type Discriminator } from '../schema/discriminator';
import { dig, isObject, isRecordLike, remember } from '../shared/objects';
import { isModelInstance, type ModelType } from '../types/model';
import { isScalar } from '../types/scalar';
import { resolveType } from '../types/spec';
import { mismatch, type Type, type Union } from '../types/type';
import type { Check } from './check';

/** The option that each union took for each object. Without it, nested unions would take exponential time. */
export type Choices = Map<Union, Map<object, Type>>;

export function readUnion(union: Union, value: unknown, check: Check, depth: number): unknown {
  if (!isObject(value) && !union.pick) return readFirstFit(union, value, check, depth);
  const isInstance = isModelInstance(value);
  const known = isInstance
    ? union.parts.find((part) => part.is(value))
    : check.choices?.get(union)?.get(value as object);
  if (known) return known.read(value, check, depth);
  if (check.source !== 'stored' && value != null) {
    if (union.pick) return readPicked(union, value, check, depth);
    const discriminator = isRecordLike(value) && discriminatorOf(union);
    if (discriminator) return optionByTag(discriminator, value, check)?.read(value, check, depth) ?? value;
  }
  return readFirstFit(union, value, check, depth);
}

function readPicked(union: Union, value: unknown, check: Check, depth: number): unknown {
  let picked: unknown;
  try {
    picked = union.pick!(value);
  } catch {
    // The function saw input that nothing had checked, so stumbling over it is the input's fault.
  }
  if (picked) return resolveType(picked).read(value, check, depth);
  check.add({ code: 'unknownSubtype', message: 'is not of a known kind' });
  return value;
}

/** The model that a value's tag names. If there is none, reports that, unless the tag is absent and may be. */
export function optionByTag(
  { field, options, values }: Discriminator,
  value: object,
  check: Check,
  isOptional = false,
): ModelType | undefined {
  const { form } = check;
  const paths =
    isModelInstance(value) || form === 'own' ? [[field.name]] : form === 'input' ? field.from : [field.to];
  const tag = paths.map((path) => dig(value, path)).find((found) => found !== undefined);
  const option = isObject(tag) || tag == null ? undefined : options.get(String(tag));
  if (option || (isOptional && tag === undefined)) return option;
  check.add({
    code: 'unknownSubtype',
    message: `must be one of ${listValues(values)}`,
    params: { values },
    path: [field.name],
    wirePath: paths[0],
  });
  return undefined;
}

/** If no option fits, reports the one that came closest: right in shape, with the fewest issues inside. */
function readFirstFit(union: Union, value: unknown, check: Check, depth: number): unknown {
  let best: { option: Type; attempt: Attempt } | undefined;
  for (const option of union.parts) {
    if (isScalar(option)) {
      const converted = option.convert(value, check);
      if (converted === undefined) continue;
      return converted;
    }
    const attempt = check.trial(false, () => option.read(value, check, depth));
    const hasShape = attempt.entries.every((entry) => entry.byRule || entry.path.length > 0);
    if (attempt.overflowed || (hasShape && attempt.failures < (best?.attempt.failures ?? Infinity))) {
      best = { option, attempt };
    }
    if (attempt.failures === 0 || attempt.overflowed) break;
  }
  if (!best) return mismatch(union, value, check);
  if (isObject(value))
    remember((check.choices ??= new Map()), union, () => new Map()).set(value, best.option);
  // A lenient load wants all of the value, and a trial stops at the issue limit.
  const isCutShort = check.lenient && best.attempt.failures > check.issueLimit;
  return isCutShort ? best.option.read(value, check, depth) : check.adopt(best.attempt);
}
