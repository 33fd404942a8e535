import * as z from 'zod';
import { roles } from '../../data/flat.ts';
import { parser } from './common.ts';

const member = z.object({
  id: z.int(),
  name: z.string().min(1),
  city: z.string(),
  role: z.enum(roles),
  age: z.int().min(0),
  score: z.number(),
  active: z.boolean(),
  verified: z.boolean(),
});

export const parse = parser(member);
export const parseRows = parser(z.array(member));
