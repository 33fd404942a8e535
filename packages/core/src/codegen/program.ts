import type { Mode } from '../plan/mode';
import type { Plan, Step } from '../plan/plan';
import { noteView } from '../schema/view';
import type { Members } from '../shared/objects';
import { literal } from '../shared/runtime';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { type Code, type Read, type ReadCode, tagFor, type Type, type Union } from '../types/type';

/** Collects the values that a piece of generated code refers to, and builds it. */
export class Program implements Code {
  private readonly values = new Map<unknown, string>();
  private readonly definitions: string[] = [];

  name(value: unknown): string {
    if (!this.values.has(value)) this.values.set(value, `$${this.values.size}`);
    return this.values.get(value)!;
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

/** The reader of one type or model in one mode, as it is being generated. */
export class ReadProgram extends Program implements ReadCode {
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
    const fits = base.inlineRead?.('value', mode, this);
    const read = fits ? `(value=${value},${fits})?value:${slow}` : slow;
    return `(${base === type ? '' : `${value}===null?null:`}${read})`;
  }

  /** A condition: `input` is an object on which plain reads of these keys see own properties only. */
  isPlainInput(keys: readonly string[]): string {
    const prototype = this.name(Object.prototype);
    // Reading `constructor` tells the compiler the input's shape, which makes asking for its prototype free.
    const isLiteral = `input.constructor===Object&&Object.getPrototypeOf(input)===${prototype}`;
    const isPlain = this.mode.isText ? `(${isLiteral}||Object.getPrototypeOf(input)===null)` : isLiteral;
    const isUnpolluted = [...new Set(keys)].map((key) => `&&!(${literal(key)} in ${prototype})`);
    return `typeof input==="object"&&input!==null&&${isPlain}${isUnpolluted.join('')}`;
  }

  /** `&&` and the test of each rule of the first round, on `value`. */
  passes({ rules, isLate }: Step): string {
    return isLate ? '' : rules.map((rule) => `&&${this.name(rule.test)}(value)`).join('');
  }

  /** Whether the rules of the first round leave null and undefined alone. */
  skipsEmpty({ rules, isLate }: Step): boolean {
    return isLate || !rules.some((rule) => rule.always);
  }

  /** A statement that tells the call which model it has met. */
  noteView({ view }: Plan): string {
    return view.context === undefined ? '' : `${this.name(noteView)}(call,${this.name(view)});`;
  }

  finish(name: string, body: string): Read | undefined {
    return this.build(`function ${name}(input,call,depth){let value;${body}}`);
  }
}

export function generateReader(type: Type, mode: Mode, slow: Read): Read | undefined {
  const code = new ReadProgram(mode, slow);
  if (type.wrapped) return type.generateRead?.(code);
  if (isModelType(type)) return mode.generateModelReader(type.model, type.exact, slow);
  return type['~kind'] === 'union'
    ? generateUnionReader(type as Union, code)
    : generateListReader(type.parts![0]!, code);
}

function generateListReader(itemType: Type, code: ReadProgram): Read | undefined {
  // Text has many spellings of a list, and few items.
  if (code.mode.isText) return undefined;
  const isCheck = code.mode.source === 'held';
  return code.finish(
    'generatedReadList',
    `if(!Array.isArray(input)||depth>=call.maxDepth)return ${code.name(code.slow)}(input,call,depth);
    const result=${isCheck ? 'input' : 'new Array(input.length)'};
    for(let index=0;index<input.length;index++){
      const item=input[index],mark=call.count;
      ${isCheck ? '' : 'result[index]='}${code.read(itemType, 'item')};
      if(call.count!==mark){call.locate(mark,index);if(call.halted)break}
    }
    return result`,
  );
}

/** The fast form knows tags, the classes of held instances, and the scalars that come before any other option. */
function generateUnionReader(union: Union, code: ReadProgram): Read | undefined {
  const { mode } = code;
  if (union.pick) return undefined;
  const read = (option: Type): string => `return ${code.name(mode.readerOf(option))}(input,call,depth);`;
  const tag = tagFor(union, mode);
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
    else if (mode.source === 'held' && isModelType(part))
      statements.push(`if(input instanceof ${code.name(part.model)})${read(part)}`);
    else break;
  }
  return code.finish(
    'generatedReadUnion',
    `if(depth>call.deepest)call.deepest=depth;${statements.join('')}return ${code.name(code.slow)}(input,call,depth)`,
  );
}
