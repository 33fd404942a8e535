import { assertNoMore, DefinitionError, misuse } from '../issues/errors';
import { UNREADABLE } from '../issues/issue';
import { isAsyncFunction, isBlankText, isSet, type Loose } from '../shared/objects';
import { itemsOf } from './containers';
import { derive, withoutNull, wrap } from './nullable';
import { stringType } from './primitives';
import { isScalar } from './scalar';
import { type Infer, link, type StandIn, toType, type TypeSpec } from './spec';
import { isKind, type Read, type ReadMode, type Type } from './type';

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
      const fits = code.fits(inner, variable, mode);
      if (mode.isFinal) return fits;
      if (inner !== stringType || !steps.every((step) => PURE_STEPS.includes(step))) return undefined;
      const result = steps.reduce((value, step) => `${code.name(step)}(${value})`, variable);
      return `(${fits}&&(${variable}=${result},true))`;
    },
    generateRead(code) {
      const fits = !code.mode.isFinal && code.fits(inner, 'value', code.mode);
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

type OrText<T> = T extends number | boolean ? T | string : T;

function asText(mode: ReadMode): ReadMode {
  return mode.source === 'json' && !mode.isFinal ? mode.with('source', 'query').with('inJson', true) : mode;
}

/** The type, which also reads text in JSON as a query would: `"7"` for a number, `"true"` for a boolean. */
export function coerced<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S>, StandIn<S, 'written'>, OrText<StandIn<S, 'sent'>>>;
export function coerced(spec: TypeSpec, ...rest: unknown[]): Type {
  assertNoMore('coerced', rest);
  return wrap(spec, (inner) => ({
    reader(mode) {
      const readText = asText(mode).readerOf(inner);
      if (!isScalar(inner)) return readText;
      // A query's advice on any other value would mislead a client that sends JSON.
      const read = mode.readerOf(inner);
      return (value, call, depth) => (typeof value === 'string' ? readText : read)(value, call, depth);
    },
    inlineRead: (variable, mode, code) => code.fits(inner, variable, asText(mode)),
    forPatch: (input, mode) => [input, asText(mode)],
    describe(describer) {
      const usual = describer.type(inner);
      const showsText = describer.io === 'input' && !describer.isOpenApi && isScalar(inner);
      return showsText && usual.type !== 'string' ? { anyOf: [usual, { type: 'string' }] } : usual;
    },
  }));
}

type Listed<T> = [NonNullable<T>] extends [readonly unknown[] | Set<unknown>] ? T : T[];

/**
 * A list that a query or a form may send as `a,b`, as repeated keys, or both. In JSON it is an ordinary list.
 * Give the type of an item, or that of the whole list, Set or tuple.
 */
export function delimited<const S extends TypeSpec>(
  spec: S,
  separator?: string,
): Type<Listed<Infer<S>>, Listed<StandIn<S, 'written'>>, Listed<StandIn<S, 'sent'>>>;
export function delimited(spec: TypeSpec, separator = ','): Type {
  if (typeof separator !== 'string' || !separator) misuse(`the separator of delimited is text, such as '|'`);

  return derive(spec, (type) =>
    wrap(isKind(withoutNull(type), 'list', 'set', 'tuple') ? type : [type], (list) => ({
      separator,
      // Any other source is read by the list's own reader, which has a fast form.
      reader(mode) {
        const read = mode.readerOf(list);
        if (!mode.isText) return read;
        // Only a place in a tuple can be left empty.
        const isItem = (text: string): boolean => list['~kind'] === 'tuple' || !isBlankText(text);
        const split = (item: unknown): unknown =>
          typeof item === 'string' && item.includes(separator)
            ? item.split(separator).filter(isItem)
            : [item];
        return (value, call, depth) =>
          read(isSet(value) ? value : (itemsOf(value, mode)?.flatMap(split) ?? value), call, depth);
      },
    })),
  );
}
