import { builtInGenerator } from './built-in';
import type { CodeGenerator } from './generator';

/** Undefined in a browser program that cannot turn generation on, which then does not bundle the generator. */
export let activeGenerator = builtInGenerator;

export function useGenerator(generator: CodeGenerator): void {
  activeGenerator = generator;
}
