import { interpreted, type LoadMode } from '../load/mode';
import type { CodeGenerator } from '../plan/generator';
import type { Mode, ReaderCell } from '../plan/mode';
import { planFor } from '../plan/plan';
import { keyOf } from '../schema/view';
import { caches } from '../settings';
import { writeIso } from '../shared/iso-date';
import { isPlain } from '../shared/objects';
import { isModelType, type ModelType } from '../types/model';
import { isKind, tagFor, type Read, type Type, type Union } from '../types/type';
import { generateDirect } from './direct';
import { copyItems, fieldCodeOf } from './fields';
import { install } from './install';
import { HOT, ReadProgram, literal } from './program';
import { generateCheck, generateLoad } from './read';
import { shortcutOf, writerOf } from './write';

/** All the code that generates code. */
export const generator: CodeGenerator = {
  reader: readerOf,
  writer: writerOf,
  shortcutOf,
  writeIso,
  install,
  copyItems,
  fieldCode: fieldCodeOf,
};

function readerOf(type: Type, mode: Mode, slow: Read): Read {
  const hasCode = type.wrapped ? type.generateRead : isKind(type, 'model', 'list', 'union');
  const codegen = hasCode && mode.family === caches.modes && mode.settings.codegen;
  if (!codegen) return slow;
  const cell = mode.cellOf(type);
  if (codegen === true) {
    offerDirect(cell);
    return generateReader(type, new ReadProgram(mode, slow)) ?? slow;
  }
  let uses = 0;
  return (value, call, depth) => {
    if (uses < HOT && ++uses === HOT) {
      cell.read = mode.with('codegen', true).readerOf(type);
      offerDirect(cell);
    }
    return (uses < HOT ? slow : cell.read)(value, call, depth);
  };
}

/** Most models are never the root of a load, so this code waits for its first use. */
function offerDirect(cell: ReaderCell): void {
  cell.direct = (input, options) => (cell.direct = generateDirect(cell.type, cell.mode))?.(input, options);
}

function generateReader(type: Type, code: ReadProgram): Read | undefined {
  if (type.wrapped) return type.generateRead?.(code);
  if (isModelType(type)) return generateModelReader(type, code);
  return type['~kind'] === 'union'
    ? generateUnionReader(type as Union, code)
    : generateListReader(type.parts![0]!, code);
}

function generateModelReader({ model, exact }: ModelType, { mode, slow }: ReadProgram): Read | undefined {
  const plan = planFor(mode, model);
  if (mode.source === 'held') return plan.schema.rest ? undefined : generateCheck(plan, slow);
  const { subtypes, hasConstruct, version } = plan.schema;
  if (subtypes && !exact) return undefined;
  if (!hasConstruct && !version) return generateLoad(plan, slow);
  const read = (mode as LoadMode).wholeReader(
    plan,
    (own) => generateLoad(own, interpreted(own)) ?? interpreted(own),
  );
  return (value, call, depth) => (isPlain(value) ? read : slow)(value, call, depth);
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
  const key = tag && keyOf(tag.paths);
  const statements: string[] = [];
  if (tag && key !== undefined) {
    const cases = tag.values.map(
      (value) => `case ${code.name(value)}:${read(tag.options.get(String(value))!)}`,
    );
    statements.push(
      `if(${code.isLiteral('input', [key], mode.isText)})switch(input[${literal(key)}]){${cases.join('')}}`,
    );
  }
  for (const part of union.parts) {
    const fits = code.fits(part, 'value', mode);
    if (fits) statements.push(`value=input;if(${fits})return value;`);
    else if (mode.source === 'held' && isModelType(part) && part !== union.otherwise)
      statements.push(`if(input instanceof ${code.name(part.model)})${read(part)}`);
    else break;
  }
  return code.finish(
    'generatedReadUnion',
    `if(depth>call.deepest)call.deepest=depth;${statements.join('')}return ${code.name(code.slow)}(input,call,depth)`,
  );
}
