import { parser, type } from './common.ts';

const small = type({
  number: 'number',
  negNumber: 'number',
  maxNumber: 'number',
  string: 'string',
  longString: 'string',
  boolean: 'boolean',
  deeplyNested: { foo: 'string', num: 'number', bool: 'boolean' },
});

export const parse = parser(small);
export const is = small.allows;
