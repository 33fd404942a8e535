import { Random } from './random.ts';
import { boolean, but, choice, integer, number, object, text } from './shape.ts';
import { overTheWire } from './wire.ts';

export const roles = ['admin', 'editor', 'viewer'] as const;

export interface Flat {
  id: number;
  name: string;
  city: string;
  role: (typeof roles)[number];
  age: number;
  score: number;
  active: boolean;
  verified: boolean;
}

export const flatShape = object({
  id: integer,
  name: but(text, ''),
  city: text,
  role: choice,
  age: but(integer, -1),
  score: number,
  active: boolean,
  verified: boolean,
});

/** One input in four has a key that the model does not know. */
export function flatInputs(count: number): Flat[] {
  const random = new Random(1);
  const words = Array.from({ length: 1000 }, () => random.word());
  const rows = Array.from({ length: count }, (_, index) => {
    const row: Flat & { trace?: string } = {
      id: index + 1,
      name: random.pick(words),
      city: random.pick(words),
      role: random.pick(roles),
      age: random.integer(0, 99),
      score: random.amount(),
      active: random.oneIn(2),
      verified: random.oneIn(3),
    };
    if (random.oneIn(4)) row.trace = random.pick(words);
    return row;
  });
  return overTheWire(rows);
}
