import { generateReader } from './program';
import { generateCheck, generateLoad } from './read';
import { generateFieldCode, generateWrite } from './write';

/** All the code that generates code. */
export const generator = { generateReader, generateLoad, generateCheck, generateWrite, generateFieldCode };

export type CodeGenerator = typeof generator;
