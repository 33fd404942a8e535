import { Random } from './random.ts';
import { type Shape, boolean, but, date, integer, list, number, object, text } from './shape.ts';
import { type Wire, overTheWire } from './wire.ts';

const kinds = {
  text: { shape: but(text, ''), make: (random) => random.word() },
  count: { shape: but(integer, -1), make: (random) => random.integer(0, 999) },
  amount: { shape: number, make: (random) => random.amount() },
  flag: { shape: boolean, make: (random) => random.oneIn(2) },
  time: { shape: date, make: (random) => random.time() },
  tags: { shape: list(text), make: (random) => [random.word(), random.word()] },
} satisfies Record<string, { shape: Shape; make: (random: Random) => unknown }>;

export type FieldKind = keyof typeof kinds;

/** A model that prepare/templates.ts spells out for each library. The first field is always the count `id`. */
export interface ModelSpec {
  name: string;
  fields: { name: string; kind: FieldKind }[];
}

function modelSpecs(prefix: string, count: number): ModelSpec[] {
  const random = new Random(count);
  const mix: FieldKind[] = ['text', 'text', 'text', 'count', 'amount', 'flag', 'time', 'tags'];
  return Array.from({ length: count }, (_, index) => ({
    name: `${prefix}${index}`,
    fields: [
      { name: 'id', kind: 'count' },
      ...Array.from({ length: random.integer(4, 10) }, (_, place) => ({
        name: `${random.word()}${place}`,
        kind: random.pick(mix),
      })),
    ],
  }));
}

/** The other models that every process has in use before it is timed. */
export const crowdSpecs = modelSpecs('Other', 30);
export const startupSpecs = modelSpecs('Fresh', 200);

export function specShape({ fields }: ModelSpec): Shape {
  return object(Object.fromEntries(fields.map(({ name, kind }) => [name, kinds[kind].shape])));
}

export function specInput({ fields }: ModelSpec, random: Random): Wire {
  return overTheWire(Object.fromEntries(fields.map(({ name, kind }) => [name, kinds[kind].make(random)])));
}
