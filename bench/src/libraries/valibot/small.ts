import * as v from 'valibot';
import { parser } from './common.ts';

const small = v.object({
  number: v.number(),
  negNumber: v.number(),
  maxNumber: v.number(),
  string: v.string(),
  longString: v.string(),
  boolean: v.boolean(),
  deeplyNested: v.object({ foo: v.string(), num: v.number(), bool: v.boolean() }),
});

export const parse = parser(small);
export const is = (input: unknown): boolean => v.is(small, input);
