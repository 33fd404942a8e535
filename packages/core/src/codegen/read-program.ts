import type { Mode } from '../plan/mode';
import type { Plan } from '../plan/plan';
import type { Step } from '../plan/step';
import { noteView } from '../schema/view';
import { literal } from '../shared/literal';
import { withoutNull } from '../types/nullable';
import type { Read, ReadCode, Type } from '../types/type';
import { Program } from './program';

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

  read(type: Type, value: string, mode = this.mode): string {
    const base = withoutNull(type);
    const slow = `${this.name(mode.readerOf(base))}(${value},call,depth+1)`;
    const fits = base.inlineRead?.('value', mode, this);
    const read = fits ? `(value=${value},${fits})?value:${slow}` : slow;
    return `(${base === type ? '' : `${value}===null?null:`}${read})`;
  }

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
  return type.generateRead!(new ReadProgram(mode, slow));
}
