import type { Small } from '../../data/small.ts';
import { boolean, number, object, text } from './common.ts';

export function parse(input: unknown): Small {
  const wire = object(input);
  const nested = object(wire.deeplyNested);
  return {
    number: number(wire.number),
    negNumber: number(wire.negNumber),
    maxNumber: number(wire.maxNumber),
    string: text(wire.string),
    longString: text(wire.longString),
    boolean: boolean(wire.boolean),
    deeplyNested: { foo: text(nested.foo), num: number(nested.num), bool: boolean(nested.bool) },
  };
}

export const stringify = (small: Small): string => JSON.stringify(small);
