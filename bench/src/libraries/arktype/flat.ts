import { roles } from '../../data/flat.ts';
import { parser, type } from './common.ts';

const member = type({
  id: 'number.integer',
  name: 'string > 0',
  city: 'string',
  role: type.enumerated(...roles),
  age: 'number.integer >= 0',
  score: 'number',
  active: 'boolean',
  verified: 'boolean',
});

export const parse = parser(member);
export const parseRows = parser(member.array());
