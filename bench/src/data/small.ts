// The fields are those of moltar's typescript-runtime-type-benchmarks, which times one constant object.
import { Random } from './random.ts';
import { boolean, number, object, text } from './shape.ts';
import { overTheWire } from './wire.ts';

export interface Small {
  number: number;
  negNumber: number;
  maxNumber: number;
  string: string;
  longString: string;
  boolean: boolean;
  deeplyNested: { foo: string; num: number; bool: boolean };
}

export const smallShape = object({
  number,
  negNumber: number,
  maxNumber: number,
  string: text,
  longString: text,
  boolean,
  deeplyNested: object({ foo: text, num: number, bool: boolean }),
});

/** Just the declared fields. The long text has about 1,200 characters, and one short text in eight needs escaping. */
export function smallValues(count: number): Small[] {
  const random = new Random(7);
  const values = Array.from({ length: count }, () => ({
    number: random.integer(1, 1000),
    negNumber: -random.integer(1, 1000),
    maxNumber: Number.MAX_VALUE / random.integer(1, 1000),
    string: random.oneIn(8) ? `"${random.word()}"` : random.word(),
    longString: Array.from({ length: random.integer(140, 180) }, () => random.word()).join(' '),
    boolean: random.oneIn(2),
    deeplyNested: { foo: random.word(), num: random.amount(), bool: random.oneIn(2) },
  }));
  return overTheWire(values);
}

/** The same values. One in four has a key that the model does not know, and half of those have it in the nested object. */
export function smallInputs(count: number): Small[] {
  const random = new Random(8);
  const values = smallValues(count);
  for (const value of values)
    if (random.oneIn(4))
      Object.assign(random.oneIn(2) ? value : value.deeplyNested, { trace: random.word() });
  return overTheWire(values);
}
