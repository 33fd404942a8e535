import * as z from 'zod';
import type { Parser } from '../contract.ts';
import { currentContender } from '../current.ts';

if (currentContender === 'zod-jitless') z.config({ jitless: true });

export const date = z.iso.datetime({ offset: true }).transform((text) => new Date(text));

/** With `strict`, a schema that zod cannot compile is an error here instead of a silently slower result. */
export function prepare(schema: z.ZodType): z.ZodType {
  return currentContender === 'zod-compiled' ? z.compile(schema, { strict: true }) : schema;
}

export function parser(schema: z.ZodType): Parser {
  const prepared = prepare(schema);
  return (input) => prepared.parse(input);
}
