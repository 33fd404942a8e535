import type { Flat } from '../../data/flat.ts';
import { atLeast, boolean, filledText, integer, list, number, object, refuse, text } from './common.ts';

export function parse(input: unknown): Flat {
  const { id, name, city, role, age, score, active, verified } = object(input);
  return {
    id: integer(id),
    name: filledText(name),
    city: text(city),
    role: role === 'admin' || role === 'editor' || role === 'viewer' ? role : refuse('a role'),
    age: atLeast(integer(age), 0),
    score: number(score),
    active: boolean(active),
    verified: boolean(verified),
  };
}

export const parseRows = (input: unknown): Flat[] => list(input, parse);
