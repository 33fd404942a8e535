import * as z from 'zod';
import { prepare } from './common.ts';

const small = prepare(
  z.object({
    number: z.number(),
    negNumber: z.number(),
    maxNumber: z.number(),
    string: z.string(),
    longString: z.string(),
    boolean: z.boolean(),
    deeplyNested: z.object({ foo: z.string(), num: z.number(), bool: z.boolean() }),
  }),
);

export const parse = (input: unknown): unknown => small.parse(input);
export const is = (input: unknown): boolean => z.validate(small, input);
