import { addShortcut } from '../schema/shortcuts';
import type { Slot } from '../schema/slot';
import { STATE } from '../schema/state';
import { viewOf, type View } from '../schema/view';
import type { Members } from '../shared/objects';
import { literal, Program } from '../shared/program';
import { isModelType } from '../types/model';
import { isScalar, scalarTest } from '../types/scalar';
import type { Type } from '../types/type';
import type { Dump } from './dump';
import { place, writeExtras, writeInstance, writeSlot } from './instance';

export type Write = (value: Members, dump: Dump, depth: number) => unknown;

/** The generated writer of a view, or false where code generation is forbidden. */
export function generatedWriter(view: View): Write | false {
  if (view.write === undefined) {
    // A model that holds itself finds this while its code is being built.
    view.write = ((value, dump, depth) => (view.write as Write)(value, dump, depth)) satisfies Write;
    view.write = generateModel(view) ?? false;
    if (view.write && view.context === undefined) addShortcut(view.schema.model, '~write', view.write);
  }
  return view.write as Write | false;
}

function generateModel(view: View): Write | undefined {
  const program = new Program();
  const { slots } = view;
  const reads = slots.map((slot, index) => readSlot(program, view, slot, `v${index}`));
  const stores = slots.map(({ paths: [path] }, index) => {
    const store = isSimple(path!)
      ? `result[${literal(path![0]!)}]=v${index}`
      : `${program.name(place)}(result,${program.name(path)},v${index})`;
    return `if(v${index}!==undefined)${store};`;
  });
  // When every value is there, one literal builds the object at its final size.
  const whole = slots.every(({ paths }) => isSimple(paths[0]!))
    ? `if(${['true', ...slots.map((_, index) => `v${index}!==undefined`)].join('&&')})
        result={${slots.map(({ paths }, index) => `${literal(paths[0]![0]!)}:v${index}`).join()}};else`
    : '';
  const self = program.name(view);
  return program.build(`function generatedWrite(value,dump,depth){
    if(depth>=dump.maxDepth)return ${program.name(writeInstance)}(${self},value,dump,depth);
    ${reads.join('\n')}
    let result;
    ${whole}{result={};${stores.join('\n')}}
    if(value[${program.name(STATE)}]!==undefined)${program.name(writeExtras)}(${self},value,result,dump,depth);
    return result}`);
}

function isSimple(path: readonly string[]): boolean {
  return path.length === 1 && !(path[0]! in Object.prototype);
}

function readSlot(program: Program, view: View, slot: Slot, variable: string): string {
  const { name, type, isMasked, isShadowing } = slot.field;
  if (slot.encode || isMasked || isShadowing || slot.nested) {
    return `const ${variable}=${program.name(writeSlot)}(${program.name(slot)},value,dump,depth);`;
  }
  return `let ${variable}=value[${literal(name)}];${variable}=${expression(program, view, type, variable, 0)};`;
}

/** Source for the wire form of a variable one level below `depth`. */
function expression(program: Program, view: View, type: Type, variable: string, nesting: number): string {
  const slow = `${variable}==null?${variable}:dump.value(${program.name(type)},${variable},depth+1)`;
  const branch = (test: string, fast: string): string => `(${test}?${fast}:${slow})`;
  const call = (write: Write): string => `${program.name(write)}(${variable},dump,depth+1)`;
  if (isScalar(type)) {
    return branch(
      scalarTest(program, type, variable),
      type.write ? `${program.name(type.write)}(${variable})` : variable,
    );
  }
  if (isModelType(type)) {
    const write = generatedWriter(viewOf(type.model, view.form, view.context));
    if (write) return branch(`${variable}?.constructor===${program.name(type.model)}`, call(write));
  }
  // The bound ends types that are made of themselves.
  if (nesting < 4) {
    if (type['~kind'] === 'nullable')
      return expression(program, view, type.parts![0]!, variable, nesting + 1);
    const write = type['~kind'] === 'list' && generateList(view, type, nesting + 1);
    if (write) return branch(`Array.isArray(${variable})`, call(write));
  }
  return `(${slow})`;
}

function generateList(view: View, type: Type, nesting: number): Write | undefined {
  const program = new Program();
  return program.build(`function generatedWriteList(items,dump,depth){
    if(depth>=dump.maxDepth)return dump.value(${program.name(type)},items,depth);
    const result=new Array(items.length);
    for(let index=0;index<items.length;index++){
      const item=items[index];
      result[index]=${expression(program, view, type.parts![0]!, 'item', nesting)};
    }
    return result}`);
}
