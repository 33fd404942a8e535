import type { FieldCode } from '../plan/generator';
import type { Schema } from '../schema/schema';
import { STATE } from '../state/state';
import { literal, Program } from './program';

/** Code that copies and compares the instances of a model that has only data properties. */
export function generateFieldCode(schema: Schema): FieldCode | undefined {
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
        if(!(${schema.hasConstruct ? false : isBare('item')}&&item.__v_raw===undefined))made=visit(item,holder);
        else if((made=copies.get(item))===undefined){
          copies.set(item,made=blank(${program.name(schema)},item));
          ${copy}(item,made,visit)}
        to[index]=made}},
    areAlike:(a,b)=>${[isBare('a'), isBare('b'), ...keys.map((key) => `a${key}===b${key}`)].join('&&')}}`);
}
