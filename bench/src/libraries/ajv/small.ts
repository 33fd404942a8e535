import { Ajv } from 'ajv';
import { boolean, number, object, text } from './common.ts';

const small = object({
  number,
  negNumber: number,
  maxNumber: number,
  string: text,
  longString: text,
  boolean,
  deeplyNested: object({ foo: text, num: number, bool: boolean }),
});

// A yes or no needs neither every error nor a message.
export const is = new Ajv({ messages: false }).compile(small);
