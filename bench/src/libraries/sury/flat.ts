import * as S from 'sury';
import { roles } from '../../data/flat.ts';
import { filledText } from './common.ts';

const member = S.schema({
  id: S.integer,
  name: filledText,
  city: S.string,
  role: S.union([...roles]),
  age: S.integer.with(S.gte, 0),
  score: S.number,
  active: S.boolean,
  verified: S.boolean,
});

export const parse = S.parseOrThrow(member);
export const parseRows = S.parseOrThrow(S.array(member));
