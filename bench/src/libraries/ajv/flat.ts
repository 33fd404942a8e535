import { roles } from '../../data/flat.ts';
import { boolean, filledText, integer, list, number, object, parser, text } from './common.ts';

const member = object({
  id: integer,
  name: filledText,
  city: text,
  role: { enum: roles },
  age: { ...integer, minimum: 0 },
  score: number,
  active: boolean,
  verified: boolean,
});

export const parse = parser(member);
export const parseRows = parser(list(member));
