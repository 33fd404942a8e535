import type { View } from '../schema/view';
import { config } from '../settings';
import { isObject } from '../shared/objects';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { literal, nestedViewOf, Program } from './program';

// `JSON.stringify` for the wire data of one model. The model is only a guess at the shape: whatever has another is
// handed to `JSON.stringify`, so the text is always the same. So is a list, whose many pieces are slow to join.

type ToJson = (wire: unknown) => string;

/** From Node 25 on, `JSON.stringify` is faster than this code. The engines that are so fast all have this method. */
const IS_WORTH_IT = /* @__PURE__ */ (() => !('toBase64' in Uint8Array.prototype))();

/** Nothing that JSON escapes, and no half of a character. Matching the whole is twice as fast as a search. */
const NEEDS_NO_ESCAPE = /^[ !#-[\]-\ud7ff\ue000-\uffff]*$/;

/** How many models deep the code goes. It ends a model that holds itself. */
const DEEPEST = 3;

function textOf(value: unknown): string | undefined {
  if (typeof value === 'string' && NEEDS_NO_ESCAPE.test(value)) return `"${value}"`;
  return typeof value === 'boolean' || Number.isFinite(value) ? String(value) : JSON.stringify(value);
}

/** A `toJSON` is told its key, so the object that holds it has to be written as a whole. */
function needsKey(value: unknown): boolean {
  return isObject(value) && value.toJSON !== undefined;
}

/** Most models are never written as text, so the code waits for its first use. */
export function jsonWriterOf(view: View): ToJson | undefined {
  let write: ToJson | undefined;
  const generate = (): ToJson => {
    const program = new Program();
    return program.build<ToJson>(defineWriter(program, view, 1)) ?? JSON.stringify;
  };
  return IS_WORTH_IT ? (wire) => (config.codegen ? (write ??= generate()) : JSON.stringify)(wire) : undefined;
}

function defineWriter(program: Program, view: View, depth: number): string {
  const keys = view.slots.flatMap(({ key }) => key ?? []);
  const giveUp = 'return JSON.stringify(wire);';
  const members = view.slots.map(({ key, field }) => {
    if (key === undefined) return '';
    const type = withoutNull(field.type);
    const inner = isModelType(type) && depth < DEEPEST && nestedViewOf(type.model, view);
    const write = inner ? defineWriter(program, inner, depth + 1) : program.name(textOf);
    const [first, later] = ['{', ','].map((start) => literal(`${start}${literal(key)}:`));
    return `if((value=wire[${literal(key)}])!==undefined){
      if(${program.name(needsKey)}(value)||(value=${write}(value))===undefined)${giveUp}
      text+=(text===""?${first}:${later})+value}`;
  });
  // The keys have to be among the model's, and in its order.
  return program.define(`function generatedJson(wire){
    if(!(${program.isLiteral('wire', keys)}))${giveUp}
    let index=0,text="",value;
    for(const key in wire)while(${program.name(keys)}[index++]!==key)if(index>=${keys.length})${giveUp}
    ${members.join('\n')}
    return text===""?"{}":text+"}"}`);
}
