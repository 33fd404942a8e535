import { DefinitionError, misuse } from '../issues/errors';
import { UNREADABLE } from '../issues/problems';
import { isAsyncFunction, type Loose } from '../shared/objects';
import { stringType } from './primitives';
import { type Infer, link, toType, type TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import { isKind, type Read, type ReadMode, type Type } from './type';
import { wrap } from './wrap';

type Step = (value: Loose) => unknown;

/** A step for `normalized` that removes white space from both ends. */
export function trim(text: string): string {
  return text.trim();
}

/** A step for `normalized`. It gives the same result in every locale. */
export function lowerCase(text: string): string {
  return text.toLowerCase();
}

/** A step for `normalized`. It gives the same result in every locale. */
export function upperCase(text: string): string {
  return text.toUpperCase();
}

/** Generated code may call these and then start over, which it must not do with a step of the user's. */
const PURE_STEPS: readonly Step[] = [trim, lowerCase, upperCase];

/** The type, with each loaded value passed through the steps before the rules see it. No step is given null. */
export function normalized<const S extends TypeSpec>(
  spec: S,
  ...steps: ((value: NonNullable<Infer<S>>) => Infer<S>)[]
): Type<Infer<S>, StandIn<S, 'written'>, StandIn<S, 'sent'>>;
export function normalized(spec: TypeSpec, ...steps: Step[]): Type {
  if (!steps.length || steps.some((step) => typeof step !== 'function' || isAsyncFunction(step)))
    misuse('normalized needs one or more functions after the type, such as trim, and none may be async');
  const declared = toType(spec);
  return wrap(declared, (inner) => ({
    reader(mode) {
      const read = mode.readerOf(inner);
      if (mode.isFinal) return read;
      const normalize = stepsReader(steps, declared, mode);
      return (value, call, depth) => {
        const mark = call.count;
        const result = read(value, call, depth);
        return call.halted || call.hasTypeFailure(mark) ? result : normalize(result, call, depth);
      };
    },
    takesWhole: true,
    forPatch: (_input, _mode, _call, merges) =>
      merges && isKind(inner, 'record', 'map', 'object', 'unknown')
        ? misuse(
            'A normalized record cannot be merged by key, as its steps need all of it: normalize its values or keys',
          )
        : undefined,
    inlineRead(variable, mode, code) {
      const fits = inner.inlineRead?.(variable, mode, code);
      if (mode.isFinal) return fits;
      if (inner !== stringType || !steps.every((step) => PURE_STEPS.includes(step))) return undefined;
      const result = steps.reduce((value, step) => `${code.name(step)}(${value})`, variable);
      return `(${fits}&&(${variable}=${result},true))`;
    },
    generateRead(code) {
      const fits = !code.mode.isFinal && inner.inlineRead?.('value', code.mode, code);
      if (!fits) return undefined;
      const normalize = code.name(stepsReader(steps, declared, code.mode));
      return code.finish(
        'generatedReadNormalized',
        `value=input;return ${fits}&&!call.halted?${normalize}(value,call,depth):${code.name(code.slow)}(input,call,depth)`,
      );
    },
  }));
}

/** Runs the steps on a value of the type, and checks that they have given one. */
function stepsReader(steps: readonly Step[], declared: Type, mode: ReadMode): Read {
  const check = mode.held.with('rules', false).readerOf(link(declared));
  return (value, call, depth) => {
    if (value == null) return value;
    const result = runSteps(steps, value);
    if (result !== undefined) {
      check(result, call, depth);
      return result;
    }
    // Kept in a field, the input would pass for a value that has been through the steps.
    call.refuse(UNREADABLE);
    return value;
  };
}

/** Undefined if a step throws or gives nothing. No rule has seen the value yet, so that is the input's fault. */
function runSteps(steps: readonly Step[], value: unknown): unknown {
  let result = value;
  try {
    for (const step of steps) {
      result = step(result);
      if (result == null) break;
      if (result instanceof Promise) misuse('A step of normalized must not give a promise');
    }
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    return undefined;
  }
  return result;
}
