import { itemsOf, notAList, readItems, writeItems } from './containers';
import type { Type } from './type';

export function listType(item: Type): Type {
  const parts: [Type] = [item];
  const type: Type = {
    '~kind': 'list',
    expected: 'a list',
    parts,
    is: Array.isArray,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => {
        const items = itemsOf(value, mode);
        return items ? readItems(read, items, mode, call, depth) : notAList(type, value, mode, call);
      };
    },
    generateRead(code) {
      // Text has many spellings of a list, and few items.
      if (code.mode.isText) return undefined;
      const isCheck = code.mode.source === 'stored';
      return code.finish(
        'generatedReadList',
        `if(!Array.isArray(input)||depth>=call.maxDepth)return ${code.name(code.slow)}(input,call,depth);
        const result=${isCheck ? 'input' : 'new Array(input.length)'};
        for(let index=0;index<input.length;index++){
          const item=input[index],mark=call.count;
          ${isCheck ? '' : 'result[index]='}${code.read(parts[0], 'item')};
          if(call.count!==mark){call.locate(mark,index);if(call.halted)break}
        }
        return result`,
      );
    },
    write: (items: unknown[], writer, depth) => writeItems(parts[0], items, writer, depth),
    inlineWrite(variable, code) {
      const write = code.define(`function generatedWriteList(items,dump,depth){
        const result=new Array(items.length);
        for(let index=0;index<items.length;index++){const item=items[index];result[index]=${code.write(parts[0], 'item')}}
        return result}`);
      return [[`Array.isArray(${variable})&&depth+1<dump.maxDepth`, `${write}(${variable},dump,depth+1)`]];
    },
    describe: (describer) => ({ type: 'array', items: describer.type(parts[0]) }),
  };
  return type;
}
