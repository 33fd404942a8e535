import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { type Slot, type View, viewOf } from '../schema/view';
import { type Class, type Members, put } from '../shared/objects';
import { literal, madeInTime } from '../shared/runtime';
import { STATE } from '../state/state';
import { isReadPlainly } from '../state/storage';
import { isModelType } from '../types/model';
import { isScalar } from '../types/scalar';
import type { Type } from '../types/type';
import { Program } from './program';

export type WriteModel<Dump> = (value: Members, dump: Dump, depth: number) => unknown;

/** The steps of the interpreter that a generated write hands over to. */
export interface WriteSteps<Dump> {
  writerOf(view: View): WriteModel<Dump>;
  writeInstance(view: View, instance: object, dump: Dump, depth: number): unknown;
  writeSlot(slot: Slot, instance: object, dump: Dump, depth: number): unknown;
  writeExtras(view: View, instance: object, result: Members, dump: Dump, depth: number): void;
  place(result: Members, path: readonly string[], value: unknown): void;
}

/** How far the fast forms of a type's parts are followed. It ends types that are made of themselves. */
const DEEPEST_PART = 4;

class WriteProgram extends Program {
  /** The identifier of a model's writer. */
  private readonly model: (model: Class) => string;
  private nesting = 0;

  constructor(writerOf: (model: Class) => unknown) {
    super();
    this.model = (model) => this.name(writerOf(model));
  }

  /** Conditions on a variable, each with an expression for its wire form. */
  private casesOf(type: Type, variable: string): [condition: string, written: string][] {
    const { '~kind': kind, parts = [] } = type;
    if (isScalar(type))
      return [[type.test(variable, this), type.write ? `${this.name(type.write)}(${variable})` : variable]];
    if (isModelType(type))
      return [
        [
          `${variable}?.constructor===${this.name(type.model)}`,
          `${this.model(type.model)}(${variable},dump,depth+1)`,
        ],
      ];
    // Options that overlap, as two lists or a class and its subclass may, are left to the interpreter.
    if (kind === 'nullable' || (kind === 'union' && parts.every(isModelType)))
      return parts.flatMap((part) => this.casesOf(part, variable));
    if (kind !== 'list') return [];
    const write = this.define(`function generatedWriteList(items,dump,depth){
      const result=new Array(items.length);
      for(let index=0;index<items.length;index++){const item=items[index];result[index]=${this.write(parts[0]!, 'item')}}
      return result}`);
    return [[`Array.isArray(${variable})&&depth+1<dump.maxDepth`, `${write}(${variable},dump,depth+1)`]];
  }

  /** An expression for the wire form of a variable one level down. */
  write(type: Type, variable: string): string {
    const cases = this.nesting++ < DEEPEST_PART ? this.casesOf(type, variable) : [];
    this.nesting--;
    const slow = `${variable}==null?${variable}:dump.value(${this.name(type)},${variable},depth+1)`;
    return `(${cases.map(([condition, written]) => `${condition}?${written}:`).join('')}${slow})`;
  }
}

/** Code that writes an instance, or a plain object with its property names. */
export function generateWrite<Dump>(view: View, interpreter: WriteSteps<Dump>): WriteModel<Dump> | undefined {
  const program = new WriteProgram((model) =>
    madeInTime(() => interpreter.writerOf(viewOf(model, view.form, view.context))),
  );
  const { slots } = view;
  const reads = slots.map((slot, index) => {
    const { field } = slot;
    if (slot.encode || slot.nested || !isReadPlainly(field))
      return `const v${index}=${program.name(interpreter.writeSlot)}(${program.name(slot)},value,dump,depth);`;
    return `let v${index}=value[${literal(field.name)}];v${index}=${program.write(field.type, `v${index}`)};`;
  });
  const stores = slots.map(({ key, paths: [path] }, index) => {
    const store =
      key === undefined
        ? `${program.name(interpreter.place)}(result,${program.name(path)},v${index})`
        : `result[${literal(key)}]=v${index}`;
    return `if(v${index}!==undefined)${store};`;
  });
  // When every value is there, one literal builds the object at its final size.
  const whole = slots.every(({ key }) => key !== undefined)
    ? `if(${['true', ...slots.map((_, index) => `v${index}!==undefined`)].join('&&')})
        result={${slots.map(({ key }, index) => `${literal(key!)}:v${index}`).join()}};else`
    : '';
  const { version } = view.schema;
  const self = program.name(view);
  return program.build(`function generatedWrite(value,dump,depth){
    if(depth>=dump.maxDepth)return ${program.name(interpreter.writeInstance)}(${self},value,dump,depth);
    ${reads.join('\n')}
    let result;
    ${whole}{result={};${stores.join('\n')}}
    ${version ? `${program.name(put)}(result,${literal(version.key)},${version.current});` : ''}
    if(value[${program.name(STATE)}]!==undefined)${program.name(interpreter.writeExtras)}(${self},value,result,dump,depth);
    return result}`);
}

/** Loops over the fields of a model that has only data properties, unrolled for a long run of its instances. */
export interface FieldCode {
  /** Fills a counterpart with what `visit` makes of each value. An absent field stays absent, unless there is a default to clear. */
  copy(from: Members, to: Members, visit: (value: unknown, field: Field) => unknown): void;
  /** Whether both values are instances of exactly this model, keep nothing else, and hold the very same values. */
  areAlike(a: unknown, b: unknown): boolean;
}

export function generateFieldCode({ model, stored }: Schema): FieldCode | undefined {
  const program = new Program();
  const keys = stored.map(({ name }) => `[${literal(name)}]`);
  const isBare = (side: string): string =>
    `${side}?.constructor===${program.name(model)}&&${side}[${program.name(STATE)}]?.extras===undefined`;
  const copies = keys.map(
    (key, index) =>
      `value=from${key};if(value!==undefined||to${key}!==undefined)to${key}=typeof value==="object"?visit(value,${program.name(stored[index])}):value;`,
  );
  return program.build(`{
    copy(from,to,visit){let value;${copies.join('')}},
    areAlike:(a,b)=>${[isBare('a'), isBare('b'), ...keys.map((key) => `a${key}===b${key}`)].join('&&')}}`);
}
