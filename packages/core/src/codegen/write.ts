import { place, writeExtras, writeInstance, writeSlot } from '../dump/instance';
import type { WriteModel, WriteShortcut } from '../plan/generator';
import type { View } from '../schema/view';
import { caches } from '../settings';
import { hide, put } from '../shared/objects';
import { madeInTime } from '../shared/runtime';
import { STATE } from '../state/state';
import { isReadPlainly } from '../state/storage';
import { isModelType } from '../types/model';
import { isScalar } from '../types/scalar';
import type { Type } from '../types/type';
import { jsonWriterOf } from './json';
import { Program, literal, nestedViewOf } from './program';

/** How far the fast forms of a type's parts are followed. It ends types that are made of themselves. */
const DEEPEST_PART = 4;

class WriteProgram extends Program {
  private readonly view: View;
  private nesting = 0;

  constructor(view: View) {
    super();
    this.view = view;
  }

  /** Conditions on a variable, each with an expression for its wire form. */
  private casesOf(type: Type, variable: string): [condition: string, written: string][] {
    const { '~kind': kind, parts = [] } = type;
    if (isScalar(type))
      return [
        [this.test(type, variable), type.write ? `${this.name(type.write)}(${variable},dump)` : variable],
      ];
    if (isModelType(type)) {
      const view = nestedViewOf(type.model, this.view);
      if (!view) return [];
      const write = this.name(madeInTime(() => writerOf(view)));
      return [[`${variable}?.constructor===${this.name(type.model)}`, `${write}(${variable},dump,depth+1)`]];
    }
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

/** A class holds its shortcut in a named property, which engines find faster than a symbol or a WeakMap's entry. */
export function shortcutOf(value: unknown): WriteShortcut | undefined {
  const model = (value as object | undefined)?.constructor;
  const shortcut = (model as { '~write'?: WriteShortcut } | undefined)?.['~write'];
  // A subclass inherits the property.
  return shortcut !== undefined && shortcut.model === model ? shortcut : undefined;
}

/** What a view keeps. It has the writers of nested models in it, so any later declaration outdates it. */
interface Kept {
  readonly generation: number;
  write: WriteModel;
}

/** The generated writer of a view, or the interpreter where code generation is forbidden. */
export function writerOf(view: View): WriteModel {
  const kept = view.write as Kept | undefined;
  return kept?.generation === caches.generation ? kept.write : newWriterOf(view);
}

function newWriterOf(view: View): WriteModel {
  // A model that holds itself finds this while its code is being built, and it stays if there can be none.
  const interpreted: WriteModel = (value, dump, depth) =>
    kept.write === interpreted ? writeInstance(view, value, dump, depth) : kept.write(value, dump, depth);
  const kept: Kept = (view.write = { generation: caches.generation, write: interpreted });
  const write = generateWrite(view, kept.generation);
  const { model } = view.schema;
  if (write && view.context === undefined) hide(model, '~write', { model, write, json: jsonWriterOf(view) });
  return (kept.write = write ?? interpreted);
}

/** Code that writes an instance, or a plain object with its property names. */
function generateWrite(view: View, generation: number): WriteModel | undefined {
  const program = new WriteProgram(view);
  const { slots } = view;
  const reads = slots.map((slot, index) => {
    const { field } = slot;
    if (slot.encode || slot.nested || !isReadPlainly(field))
      return `const v${index}=${program.name(writeSlot)}(${program.name(slot)},value,dump,depth);`;
    return `let v${index}=value[${literal(field.name)}];v${index}=${program.write(field.type, `v${index}`)};`;
  });
  const stores = slots.map(({ key, paths: [path] }, index) => {
    const store =
      key === undefined
        ? `${program.name(place)}(result,${program.name(path)},v${index})`
        : `result[${literal(key)}]=v${index}`;
    return `if(v${index}!==undefined)${store};`;
  });
  // When every value is there, one literal builds the object at its final size.
  const whole = slots.every(({ key }) => key !== undefined)
    ? `if(${['true', ...slots.map((_, index) => `v${index}!==undefined`)].join('&&')})
        result={${slots.map(({ key }, index) => `${literal(key!)}:v${index}`).join()}};else`
    : '';
  const { version, rest, model } = view.schema;
  const self = program.name(view);
  return program.build(`function generatedWrite(value,dump,depth){
    if(${program.name(caches)}.generation!==${generation})return dump.model(${program.name(model)},value,depth);
    if(depth>=dump.maxDepth)return ${program.name(writeInstance)}(${self},value,dump,depth);
    ${reads.join('\n')}
    let result;
    ${whole}{result={};${stores.join('\n')}}
    ${version ? `${program.name(put)}(result,${literal(version.key)},${version.current});` : ''}
    ${rest ? '' : `if(value[${program.name(STATE)}]!==undefined)`}${program.name(writeExtras)}(${self},value,result,dump,depth);
    return result}`);
}
