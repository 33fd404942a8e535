import { construct } from '../live/setup';
import type { Rule } from '../rules/rule';
import type { Schema } from '../schema/schema';
import { addShortcut } from '../schema/shortcuts';
import type { Slot } from '../schema/slot';
import { access } from '../schema/state';
import { viewOf, type View } from '../schema/view';
import { remember, type Members } from '../shared/objects';
import { literal, Program } from '../shared/program';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isScalar, scalarTest } from '../types/scalar';
import type { Type } from '../types/type';
import { concludeSlot, finishInstance, readSlot } from './instance';
import type { Load } from './load';

// Generated code reads JSON. It holds the success case of each field, and hands any other value to the
// interpreter's step for that field. Only pure tests run before that choice, so a user's callback runs once.

export type Read = (input: unknown, load: Load, depth: number) => unknown;

/** A list of scalars is read alike in every model and context. */
const scalarLists = /* @__PURE__ */ new WeakMap<Type, Read | undefined>();

/** The generated reader of a view, or false where code generation is forbidden. */
export function generatedReader(view: View): Read | false {
  if (view.read === undefined) {
    // A model that holds itself finds this while its code is being built.
    view.read = ((input, load, depth) => (view.read as Read)(input, load, depth)) satisfies Read;
    view.read = generateModel(view) ?? false;
    const { model, subtypes } = view.schema;
    if (view.read && view.form === 'input' && view.context === undefined && !subtypes)
      addShortcut(model, '~read', view.read);
  }
  return view.read as Read | false;
}

function generateModel(view: View): Read | undefined {
  const program = new Program();
  const { schema } = view;
  const self = program.name(view);
  const model = program.name(schema.model);
  const prototype = program.name(Object.prototype);
  // Reading `constructor` tells the compiler the input's shape, which makes asking for its prototype free.
  // Plain reads see own properties only, as long as nobody has put these keys on Object.prototype.
  const keys = new Set(
    view.stored.flatMap(({ field, directKey }) => (directKey === undefined ? [] : [directKey, field.name])),
  );
  const pollution = [...keys].map((key) => `||${literal(key)} in ${prototype}`);
  const handOver = program.name(
    (index: number, input: Members, instance: Members, load: Load, depth: number) =>
      readSlot(view, view.stored[index]!, input, instance, load, depth),
  );
  const alwaysFinishes = view.hasLateRules || schema.unknownKeys !== 'strip';
  return program.build(`function generatedRead(input,load,depth){
    if(typeof input!=="object"||input===null||input.constructor!==Object||Object.getPrototypeOf(input)!==${prototype}||depth>=load.maxDepth${pollution.join('')})
      return load.model(${model},input,depth,true,false);
    const start=load.count,instance=${construction(program, schema)};
    let value,mark;
    ${view.stored.map((slot, index) => statement(program, view, slot, `${handOver}(${index},input,instance,load,depth);`)).join('\n')}
    if(${alwaysFinishes}||load.options.unknownKeys!==undefined)${program.name(finishInstance)}(${self},input,instance,load,depth,start);
    return instance}`);
}

function construction(program: Program, schema: Schema): string {
  if (schema.needsSetup) return `${program.name(construct)}(${program.name(schema)},load.cast)`;
  const model = program.name(schema.model);
  const mark = `${program.name(access)}.plain=${model}`;
  if (schema.builder === schema.model) return `(${mark},new ${model}())`;
  // Handed a rest parameter, and only then, the compiler turns `Reflect.construct` into a call that it can inline.
  return `(${mark},((...none)=>Reflect.construct(${program.name(schema.builder)},none,${model}))())`;
}

/** Source that loads one field. `step` is the source that has the interpreter do it. */
function statement(program: Program, view: View, slot: Slot, step: string): string {
  if (slot.directKey === undefined) return step;
  const { name, type } = slot.field;
  const read = `value=input[${literal(slot.directKey)}];`;
  const target = `instance[${literal(name)}]`;
  const rules: readonly Rule[] = slot.isLate ? [] : slot.rules;
  const passes = rules.map((rule) => `&&${program.name(rule.test)}(value)`).join('');
  const skipsEmpty = !rules.some((rule) => rule.always);
  const otherwise = [
    slot.field.nullable && skipsEmpty ? `if(value===null)${target}=null;else ` : '',
    slot.optional && skipsEmpty ? `if(value!==undefined||${target}!==undefined)` : '',
    step,
  ].join('');

  const base = withoutNull(type);
  if (isScalar(base) && !base.fromJson) {
    // A default is checked like any other value, so it may stand in for an absent one.
    return `${read}if(value===undefined)value=${target};
      if(${scalarTest(program, base, 'value')}${passes})${target}=value;else ${otherwise}`;
  }
  return `${read}if(value!==undefined&&value!==null){
      mark=load.count;
      ${target}=value=${expression(program, view, base, 0)};
      if(!(load.count===mark${rules.length ? `&&value!==null${passes}` : ''}))${program.name(concludeSlot)}(${program.name(slot)},value,load,mark);
    }else ${otherwise}`;
}

/** Source that reads `value`, one level below `depth`. */
function expression(program: Program, view: View, type: Type, nesting: number): string {
  const slow = `${program.name(type)}.read(value,load,depth+1)`;
  const call = (read: Read | false | undefined): string =>
    read ? `${program.name(read)}(value,load,depth+1)` : slow;
  if (isScalar(type)) {
    if (type.fromJson) return `(${program.name(type.fromJson)}(value)??${slow})`;
    return `(${scalarTest(program, type, 'value')}?value:${slow})`;
  }
  if (isModelType(type)) {
    const inner = viewOf(type.model, view.form, view.context);
    return call(!inner.schema.subtypes && generatedReader(inner));
  }
  // The bound ends types that are made of themselves.
  if (nesting > 3) return slow;
  if (type['~kind'] === 'nullable')
    return `(value===null?null:${expression(program, view, type.parts![0]!, nesting + 1)})`;
  if (type['~kind'] !== 'list') return slow;
  const generate = (): Read | undefined => generateList(view, type, nesting + 1);
  return call(isScalar(type.parts![0]!) ? remember(scalarLists, type, generate) : generate());
}

function generateList(view: View, type: Type, nesting: number): Read | undefined {
  const program = new Program();
  return program.build(`function generatedReadList(input,load,depth){
    if(!Array.isArray(input)||depth>=load.maxDepth)return ${program.name(type)}.read(input,load,depth);
    const result=new Array(input.length);
    for(let index=0;index<input.length;index++){
      const value=input[index],mark=load.count;
      result[index]=${expression(program, view, type.parts![0]!, nesting)};
      if(load.count!==mark){load.locate(mark,index);if(load.halted)break}
    }
    return result}`);
}
