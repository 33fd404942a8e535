import type { Problem } from '../issues/issue';
import { listValues } from '../issues/problems';
import type { Attempt, Report } from '../issues/report';
import { isObject, isRecordLike, remember } from '../shared/objects';
import { isModelInstance, isModelType } from './model';
import { isScalar } from './scalar';
import { resolveType } from './spec';
import {
  type Loan,
  mismatch,
  type Read,
  type ReadMode,
  type SoughtField,
  type Type,
  type Union,
} from './type';
import { objectType } from './unknown';

/** An option that has the shape of a value, and still does not fit it. */
interface Trial {
  readonly index: number;
  readonly attempt: Attempt;
  readonly loans: Loan[] | undefined;
}

/** Takes the option that an instance belongs to, that `pick` or a tag names, or else the first that fits. */
export function unionReader(union: Union, mode: ReadMode): Read {
  const { parts, pick } = union;
  const reads = parts.map((part) => mode.readerOf(part));
  const readFirstFit = firstFitReader(union, mode, reads);
  const tag = mode.tagOf(union);
  return (value, call, depth) => {
    // Generated code does not keep count of the depth, and it is unions that use up the stack.
    if (depth > call.deepest) call.deepest = depth;
    const known = isModelInstance(value)
      ? parts.findIndex((part) => part.is(value))
      : call.choices?.get(union)?.get(value as object);
    if (known !== undefined && known >= 0) return reads[known]!(value, call, depth);
    const isPicked = pick && value != null && mode.source !== 'held';
    if (!isPicked && !(tag && isRecordLike(value))) return readFirstFit(value, call, depth);
    const option = isPicked ? pickedBy(union, value, call) : tag!.choose(value, call);
    return option ? mode.readerOf(option)(value, call, depth) : value;
  };
}

function pickedBy({ pick, parts }: Union, value: unknown, call: Report): Type | undefined {
  let picked: unknown;
  try {
    picked = pick!(value);
  } catch {
    // The function saw input that nothing had checked, so stumbling over it is the input's fault.
  }
  // A look-up by the input's own word, such as `table[input.kind]`, finds what every object inherits.
  const isInherited = picked === Object ? !parts.includes(objectType) : isBuiltInMember(picked);
  if (picked && !isInherited) return resolveType(picked);
  call.add({ code: 'unknownSubtype', message: 'is not of a known kind' });
  return undefined;
}

function isBuiltInMember(value: unknown): boolean {
  return value === Object.prototype || (typeof value === 'function' && Reflect.get({}, value.name) === value);
}

/** If no option fits, reports the one that came closest among those that are right in shape. */
function firstFitReader(union: Union, mode: ReadMode, reads: readonly Read[]): Read {
  const { parts } = union;
  const strictReads = parts.map((part) => mode.strict.readerOf(part));
  const converters = parts.map((part) => isScalar(part) && part.converter?.(mode));
  return (value, call, depth) => {
    let choices: Map<unknown, number> | undefined;
    let trials: Trial[] | undefined;
    for (let index = 0; index < parts.length; index++) {
      const convert = converters[index];
      if (convert) {
        const converted = convert(value);
        if (converted === undefined) continue;
        return converted;
      }
      if (isObject(value)) choices ??= remember((call.choices ??= new Map()), union, () => new Map());
      const mark = call.loans?.length ?? 0;
      const attempt = call.attempt(() => strictReads[index]!(value, call, depth), false);
      if (attempt.failures === 0 || attempt.overflowed) {
        choices?.set(value, index);
        return call.adopt(attempt);
      }
      const loans = call.loans?.splice(mark);
      loans?.forEach((loan) => loan(false));
      const hasShape = attempt.entries.every((entry) => entry.byRule || entry.path.length > 0);
      if (hasShape) (trials ??= []).push({ index, attempt, loans });
    }
    if (!trials) return mismatch(union, value, mode, call);
    const fields = parts.map((part) =>
      isModelType(part) && isObject(value) ? mode.fieldsIn?.(value, part.model) : undefined,
    );
    const [{ index, attempt, loans }, fault] = closest(trials, fields);
    choices?.set(value, index);
    // A lenient load wants all of the value, and a trial stops at the issue limit.
    if (call.lenient && attempt.failures > call.issueLimit) return reads[index]!(value, call, depth);
    loans?.forEach((loan) => loan(true));
    if (!fault || call.lenient) return call.adopt(attempt);
    call.add(fault);
    return attempt.value;
  };
}

/**
 * Among models, each tag that tells some of them apart narrows the choice, and then it counts who knows most of the
 * input. The fewest issues decide the rest. A tag that fits none of them is the fault to report.
 */
function closest(
  trials: Trial[],
  fieldsByOption: (SoughtField[] | undefined)[],
): [Trial, Problem | undefined] {
  const areModels = trials.every(({ index }) => fieldsByOption[index]);
  const fieldsOf = ({ index }: Trial): SoughtField[] => (areModels ? fieldsByOption[index]! : []);
  let fault: Problem | undefined;
  for (const field of fieldsOf(trials[0]!)) {
    const values = valuesAsTag(
      trials.map((trial) => fieldsOf(trial).find(({ name }) => name === field.name)?.values),
    );
    if (!values) continue;
    const passed = trials.filter(({ attempt }) =>
      attempt.entries.every(({ path, byRule }) => byRule || path[0] !== field.name),
    );
    if (!passed.length) fault ??= unknownTag(field, values);
    else if (passed.length < trials.length) return closest(passed, fieldsByOption);
  }
  const known = (trial: Trial): number => fieldsOf(trial).filter(({ sent }) => sent !== undefined).length;
  return [trials.sort((a, b) => known(b) - known(a) || a.attempt.failures - b.attempt.failures)[0]!, fault];
}

/** All that some models allow in a field, if it sorts them into groups that have no value in common. */
function valuesAsTag(allowed: SoughtField['values'][]): unknown[] | undefined {
  const groups = new Map(allowed.map((own) => [own?.join(), own]));
  const values = [...groups.values()].flat();
  return groups.size > 1 && !groups.has(undefined) && new Set(values).size === values.length
    ? values
    : undefined;
}

export function unknownTag({ name, wirePath }: SoughtField, values: readonly unknown[]): Problem {
  const message = `must be one of ${listValues(values)}`;
  return { code: 'unknownSubtype', message, params: { values }, path: [name], wirePath };
}
