import type { Schema } from '../schema/schema';
import { config } from '../settings';
import { builtInGenerator } from './built-in';
import type { CodeGenerator } from './generator';
import type { FieldCode } from './write';

/** Undefined in a browser program that cannot turn generation on, which then does not bundle the generator. */
export let activeGenerator = builtInGenerator;

export function useGenerator(generator: CodeGenerator): void {
  activeGenerator = generator;
}

/** Below this many instances, generating code takes longer than it saves. */
const LONG_RUN = 200;

/** The unrolled loops of a model, if they are allowed and are worth it for so many instances. */
export function fieldCodeFor(schema: Schema | undefined, count: number): FieldCode | undefined {
  if (!config.codegen || !schema?.isPlain || (count < LONG_RUN && config.codegen !== true)) return undefined;
  return (
    ((schema.memo.fieldCode ??= activeGenerator?.generateFieldCode(schema) ?? false) as FieldCode | false) ||
    undefined
  );
}
