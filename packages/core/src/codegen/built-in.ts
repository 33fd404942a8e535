import { type CodeGenerator, generator } from './generator';

/** The generator that a program has without asking. The browser build replaces this file with one that has none. */
export const builtInGenerator: CodeGenerator | undefined = generator;
