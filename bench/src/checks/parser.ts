import assert from 'node:assert/strict';
import type { Shape } from '../data/shape.ts';
import { overTheWire } from '../data/wire.ts';
import type { Parser } from '../libraries/contract.ts';
import type { Gap } from './gaps.ts';
import { compareResult } from './result.ts';
import { variations } from './variations.ts';

/** The parser takes every input, leaves it as it was, and gives the expected result. Returns what it left undone. */
export function checkAccepts(parse: Parser, shape: Shape, inputs: unknown[]): Gap[] {
  const gaps = new Set<Gap>();
  for (const input of inputs) {
    const before = JSON.stringify(input);
    compareResult(shape, input, parse(input), gaps);
    assert.equal(JSON.stringify(input), before, 'the input was modified');
  }
  return [...gaps];
}

/** The parser refuses each kind of fault at each place, and takes null or absence just where they are allowed. */
export function checkRefuses(parse: Parser, shape: Shape, inputs: unknown[]): void {
  const tried = new Set<string>();
  for (const input of inputs) {
    for (const { change, valid, make } of variations(shape, input)) {
      if (tried.has(change)) continue;
      tried.add(change);
      const changed = overTheWire([make()])[0];
      if (valid) assert.doesNotThrow(() => checkAccepts(parse, shape, [changed]), `mishandled ${change}`);
      else assert.throws(() => parse(changed), `accepted ${change}`);
    }
  }
}
