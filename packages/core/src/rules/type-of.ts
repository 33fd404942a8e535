import { misuse } from '../issues/errors';
import type { Rule } from './rule';
import { simpleRule } from './simple';

export type TypeOfName = 'boolean' | 'number' | 'string' | 'object';

/** The rule behind `@Validate({ type })`. */
export function typeOfRule(name: TypeOfName): Rule {
  if (!/^(boolean|number|string|object)$/.test(name))
    misuse(`type must be 'boolean', 'number', 'string' or 'object'`);
  return simpleRule({
    code: 'wrongType',
    message: `must be of type ${name}`,
    params: { expected: name },
    always: true,
    test: (value) => typeof value === name,
    keywords: name === 'object' ? undefined : { unknown: { type: name } },
  });
}
