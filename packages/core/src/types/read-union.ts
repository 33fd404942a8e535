import type { Attempt, Report } from '../issues/report';
import { literal } from '../shared/literal';
import { isObject, isRecordLike, remember } from '../shared/objects';
import { isModelInstance, isModelType } from './model';
import { isScalar } from './scalar';
import { resolveType } from './spec';
import { mismatch, type Read, type ReadCode, type ReadMode, type Type, type Union } from './type';
import { objectType } from './unknown';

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
    const isPicked = pick && value != null && mode.source !== 'stored';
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

/** If no option fits, reports the one that came closest: right in shape, with the fewest issues inside. */
function firstFitReader(union: Union, mode: ReadMode, reads: readonly Read[]): Read {
  const trials = union.parts.map((part) => mode.strict.readerOf(part));
  const converters = union.parts.map((part) => isScalar(part) && part.converter?.(mode));
  return (value, call, depth) => {
    let best: { index: number; attempt: Attempt } | undefined;
    for (let index = 0; index < trials.length; index++) {
      const convert = converters[index];
      if (convert) {
        const converted = convert(value);
        if (converted === undefined) continue;
        return converted;
      }
      const attempt = call.attempt(() => trials[index]!(value, call, depth), false);
      const hasShape = attempt.entries.every((entry) => entry.byRule || entry.path.length > 0);
      if (attempt.overflowed || (hasShape && attempt.failures < (best?.attempt.failures ?? Infinity))) {
        best = { index, attempt };
      }
      if (attempt.failures === 0 || attempt.overflowed) break;
    }
    if (!best) return mismatch(union, value, mode, call);
    if (isObject(value))
      remember((call.choices ??= new Map()), union, () => new Map()).set(value, best.index);
    // A lenient load wants all of the value, and a trial stops at the issue limit.
    const isCutShort = call.lenient && best.attempt.failures > call.issueLimit;
    return isCutShort ? reads[best.index]!(value, call, depth) : call.adopt(best.attempt);
  };
}

/** The fast form knows tags, the classes of stored instances, and the scalars that come before any other option. */
export function generateUnionReader(union: Union, code: ReadCode): Read | undefined {
  const { mode } = code;
  if (union.pick) return undefined;
  const read = (option: Type): string => `return ${code.name(mode.readerOf(option))}(input,call,depth);`;
  const tag = mode.tagOf(union);
  const [key, ...otherKeys] = tag?.paths.flat() ?? [];
  const statements: string[] = [];
  if (tag && !otherKeys.length) {
    const cases = tag.values.map(
      (value) => `case ${code.name(value)}:${read(tag.options.get(String(value))!)}`,
    );
    statements.push(`if(${code.isPlainInput([key!])})switch(input[${literal(key!)}]){${cases.join('')}}`);
  }
  for (const part of union.parts) {
    const fits = part.inlineRead?.('value', mode, code);
    if (fits) statements.push(`value=input;if(${fits})return value;`);
    else if (mode.source === 'stored' && isModelType(part))
      statements.push(`if(input instanceof ${code.name(part.model)})${read(part)}`);
    else break;
  }
  return code.finish(
    'generatedReadUnion',
    `if(depth>call.deepest)call.deepest=depth;${statements.join('')}return ${code.name(code.slow)}(input,call,depth)`,
  );
}
