import * as v from 'valibot';
import { roles } from '../../data/flat.ts';
import { filledText, integer, parser } from './common.ts';

const member = v.object({
  id: integer,
  name: filledText,
  city: v.string(),
  role: v.picklist(roles),
  age: v.pipe(v.number(), v.integer(), v.minValue(0)),
  score: v.number(),
  active: v.boolean(),
  verified: v.boolean(),
});

export const parse = parser(member);
export const parseRows = parser(v.array(member));
