import { generateCheck } from './check';
import { generateLoad } from './load';
import { generateReader } from './read-program';
import { generateWrite } from './write';

/** All the code that generates code. */
export const generator = { generateReader, generateLoad, generateCheck, generateWrite };

export type CodeGenerator = typeof generator;
