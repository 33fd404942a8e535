import { DefinitionError } from '../issues/errors';
import type { Mode } from '../plan/mode';
import type { Plan, Step } from '../plan/plan';
import { noteView, type View, viewOf } from '../schema/view';
import type { Class, Members } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import { booleanType, floatType, Integer, stringType } from '../types/primitives';
import { isScalar, type Scalar } from '../types/scalar';
import { type Code, isBlank, type Read, type ReadCode, type ReadMode, type Type } from '../types/type';

/** The tests of the usual scalars, written out. */
const INLINED = /* @__PURE__ */ (() =>
  new Map<unknown, (variable: string) => string>([
    [stringType.is, (variable) => `typeof ${variable}==="string"`],
    [booleanType.is, (variable) => `typeof ${variable}==="boolean"`],
    [Number.isFinite, (variable) => `Number.isFinite(${variable})`],
    [Number.isSafeInteger, (variable) => `Number.isSafeInteger(${variable})`],
  ]))();

/** The usual spellings of the usual scalars in a query, written out. Each condition leaves the value in the variable. */
const SPELT = /* @__PURE__ */ (() => {
  const number = (test: string) => (text: string) =>
    `typeof ${text}==="string"&&${test}(number=+${text})&&""+number===${text}&&(${text}=number,true)`;
  return new Map<Type, (variable: string) => string>([
    [stringType, (text) => `typeof ${text}==="string"&&(number=${text}.charCodeAt(0))>32&&number<128`],
    [booleanType, (text) => `${text}==="true"?${text}=true:${text}==="false"&&!(${text}=false)`],
    [floatType, number('Number.isFinite')],
    [Integer, number('Number.isSafeInteger')],
  ]);
})();

/** Generating code for a model costs about as much as interpreting it this many times. */
export const HOT = 50;

/** Up to this many comparisons are faster than a look-up in a Set. */
export const MOST_COMPARED = 16;

/** Collects the values that a piece of generated code refers to, and builds it. */
export class Program implements Code {
  private readonly values = new Map<unknown, string>();
  private readonly definitions: string[] = [];

  name(value: unknown): string {
    if (!this.values.has(value)) this.values.set(value, `$${this.values.size}`);
    return this.values.get(value)!;
  }

  /** A scalar's `is`, on a variable. */
  test({ is, values }: Scalar, variable: string): string {
    if (!values || values.length > MOST_COMPARED)
      return INLINED.get(is)?.(variable) ?? `${this.name(is)}(${variable})`;
    return `(${values.map((value) => `${variable}===${literal(value as string)}`).join('||')})`;
  }

  fits(type: Type, variable: string, mode: ReadMode): string | undefined {
    if (type.inlineRead || !isScalar(type) || !type.converter) return type.inlineRead?.(variable, mode, this);
    const convert = type.converter(mode);
    return convert === type.converter(mode.held)
      ? this.test(type, variable)
      : `(${variable}=${this.name(convert)}(${variable}))!==undefined`;
  }

  /** A condition: a variable holds an object literal, on which plain reads of these keys see own properties only. */
  isLiteral(variable: string, keys: readonly string[], mayLackPrototype = false): string {
    const prototype = this.name(Object.prototype);
    const actual = `Object.getPrototypeOf(${variable})`;
    // Reading `constructor` tells the compiler the object's shape, which makes asking for its prototype free.
    const isUsual = `${variable}.constructor===Object&&${actual}===${prototype}`;
    const isPlain = mayLackPrototype ? `(${isUsual}||${actual}===null)` : isUsual;
    const isUnpolluted = [...new Set(keys)].map((key) => `&&!(${literal(key)} in ${prototype})`);
    return `typeof ${variable}==="object"&&${variable}!==null&&${isPlain}${isUnpolluted.join('')}`;
  }

  /** The identifier of a function that the code defines. */
  define(source: string): string {
    const name = `_${this.definitions.length}`;
    this.definitions.push(`const ${name}=${source};`);
    return name;
  }

  /** The function that the source defines, or undefined where code generation is forbidden. */
  build<T>(source: string): T | undefined {
    // Constants, unlike parameters, are folded by the optimising compiler.
    const constants = [...this.values.values()].map((name, index) => `const ${name}=values[${index}];`);
    try {
      const body = `"use strict";${constants.join('')}${this.definitions.join('')}return (${source})`;
      return new Function('values', body)([...this.values.keys()]) as T;
    } catch (error) {
      if ((error as Members).name === 'SyntaxError') throw error;
      return undefined;
    }
  }
}

// Generated code holds the success case, and hands any other value to the interpreter's step for it. Only pure
// tests run before that choice, so a user's callback runs once.

/** Code that tests an input by the steps of a plan. */
export class InputProgram extends Program {
  /** A condition: a variable holds an object on which plain reads of a plan's keys and names see own properties only. */
  isPlainInput({ steps, mode }: Plan, variable: string): string {
    const keys = steps.flatMap(({ field, key }) =>
      key === undefined ? [] : field.isPlain ? [key, field.name] : [key],
    );
    return this.isLiteral(variable, keys, mode.isText);
  }

  /** A condition: a variable holds something for a type to read. */
  isGiven(variable: string, { isText }: Mode): string {
    return `${variable}!==undefined&&${variable}!==null${isText ? `&&!${this.name(isBlank)}(${variable})` : ''}`;
  }

  /** `fits`, for what an input has at a key. It uses the variable `number`. */
  takes(type: Type, variable: string, mode: Mode): string | undefined {
    const fits = this.fits(type, variable, mode);
    if (!fits || !mode.isText) return fits;
    return `((${SPELT.get(type)?.(variable) ?? false})||${this.isGiven(variable, mode)}&&${fits})`;
  }

  /** `&&` and the test of each rule of the first round, on a variable. */
  passes({ rules, isLate }: Step, variable = 'value'): string {
    return isLate ? '' : rules.map((rule) => `&&${this.name(rule.test)}(${variable})`).join('');
  }

  /** Whether the rules of the first round leave null and undefined alone. */
  skipsEmpty({ rules, isLate }: Step): boolean {
    return isLate || !rules.some((rule) => rule.always);
  }
}

/** The reader of one type or model in one mode, as it is being generated. */
export class ReadProgram extends InputProgram implements ReadCode {
  readonly mode: Mode;
  readonly slow: Read;

  constructor(mode: Mode, slow: Read) {
    super();
    this.mode = mode;
    this.slow = slow;
  }

  /** An expression that reads a value one level down. It uses the variable `value`. */
  read(type: Type, value: string, mode = this.mode): string {
    const base = withoutNull(type);
    const slow = `${this.name(mode.readerOf(base))}(${value},call,depth+1)`;
    const fits = this.fits(base, 'value', mode);
    const read = fits ? `(value=${value},${fits})?value:${slow}` : slow;
    return `(${base === type ? '' : `${value}===null?null:`}${read})`;
  }

  /** A statement that tells the call which model it has met. */
  noteView({ view }: Plan): string {
    return view.context === undefined ? '' : `${this.name(noteView)}(call,${this.name(view)});`;
  }

  finish(name: string, body: string): Read | undefined {
    return this.build(`function ${name}(input,call,depth){let value,number;${body}}`);
  }
}

/** The view of a model that another holds. Undefined if it has a mistake, which the interpreter reports if it meets such a value. */
export function nestedViewOf(model: Class, { form, context }: View): View | undefined {
  try {
    return viewOf(model, form, context);
  } catch (error) {
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}

/** The only way in which a user's text enters generated code. */
export function literal(value: string | number | boolean): string {
  return JSON.stringify(value);
}
