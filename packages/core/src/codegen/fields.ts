import type { CodeGenerator, FieldCode } from '../plan/generator';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { config } from '../settings';
import { STATE } from '../state/state';
import { isModelInstance } from '../types/model';
import { literal, Program } from './program';

// Code that copies and compares the instances of a model that has only data properties.

/** Below this many instances, generating their loops takes longer than it saves. */
const LONG_RUN = 200;

type CopyItems = CodeGenerator['copyItems'];

interface Loops extends FieldCode {
  /** It makes the copy of each bare instance itself, and hands other items to `visit`. */
  readonly copyItems: CopyItems;
}

export function fieldCodeOf(schema: Schema, count: number): Loops | undefined {
  if (!config.codegen || !schema.isPlain || (count < LONG_RUN && config.codegen !== true)) return undefined;
  return ((schema.memo.fieldCode ??= generateLoops(schema) ?? false) as Loops | false) || undefined;
}

export const copyItems: CopyItems = (from, ...rest) => {
  if (!Array.isArray(from) || !isModelInstance(from[0])) return false;
  const schema = schemaOfInstance(from[0]);
  return !schema.hasConstruct && !!fieldCodeOf(schema, from.length)?.copyItems(from, ...rest);
};

function generateLoops(schema: Schema): Loops | undefined {
  const program = new Program();
  const keys = schema.stored.map(({ name }) => `[${literal(name)}]`);
  const isBare = (side: string): string =>
    `${side}?.constructor===${program.name(schema.model)}&&${side}[${program.name(STATE)}]?.extras===undefined`;
  const stores = keys.map(
    (key, index) =>
      `value=from${key};if(value!==undefined||to${key}!==undefined)to${key}=typeof value==="object"?visit(value,${program.name(schema.stored[index])}):value;`,
  );
  const copy = program.define(`(from,to,visit)=>{let value;${stores.join('')}}`);
  return program.build(`{
    copy:${copy},
    copyItems(from,to,holder,{visit,copies,blank}){
      for(let index=0;index<from.length;index++){
        const item=from[index];
        let made;
        if(!(${isBare('item')}&&item.__v_raw===undefined))made=visit(item,holder);
        else if((made=copies.get(item))===undefined){
          copies.set(item,made=blank(${program.name(schema)},item));
          ${copy}(item,made,visit)}
        to[index]=made}
      return true},
    areAlike:(a,b)=>${[isBare('a'), isBare('b'), ...keys.map((key) => `a${key}===b${key}`)].join('&&')}}`);
}
