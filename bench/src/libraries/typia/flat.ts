import typia, { type tags } from 'typia';
import type { Flat } from '../../data/flat.ts';
import type { FilledText, Integer } from './common.ts';

interface Member {
  id: Integer;
  name: FilledText;
  city: string;
  role: Flat['role'];
  age: Integer & tags.Minimum<0>;
  score: number;
  active: boolean;
  verified: boolean;
}

export const parse = typia.misc.createAssertClone<Member>();
export const parseRows = typia.misc.createAssertClone<Member[]>();
