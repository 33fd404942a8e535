import { generateCheck } from './check';
import { generateFieldCode } from './fields';
import { generateLoad } from './load';
import { generateReader } from './read-program';
import { generateWrite } from './write';

/** All the code that generates code. */
export const generator = { generateReader, generateLoad, generateCheck, generateWrite, generateFieldCode };

export type CodeGenerator = typeof generator;
