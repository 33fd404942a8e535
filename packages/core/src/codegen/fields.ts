import type { Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { literal } from '../shared/literal';
import type { Members } from '../shared/objects';
import { STATE } from '../state/state';
import { Program } from './program';

/** Loops over the fields of a model that has only data properties, unrolled for a long run of its instances. */
export interface FieldCode {
  /** Fills a counterpart with what `visit` makes of each value. An absent field stays absent, unless there is a default to clear. */
  copy(from: Members, to: Members, visit: (value: unknown, field: Field) => unknown): void;
  /** Whether both values are instances of exactly this model, keep nothing else, and hold the very same values. */
  areAlike(a: unknown, b: unknown): boolean;
}

export function generateFieldCode({ model, stored }: Schema): FieldCode | undefined {
  const program = new Program();
  const keys = stored.map(({ name }) => `[${literal(name)}]`);
  const isBare = (side: string): string =>
    `${side}?.constructor===${program.name(model)}&&${side}[${program.name(STATE)}]?.extras===undefined`;
  const copies = keys.map(
    (key, index) =>
      `value=from${key};if(value!==undefined||to${key}!==undefined)to${key}=typeof value==="object"?visit(value,${program.name(stored[index])}):value;`,
  );
  return program.build(`{
    copy(from,to,visit){let value;${copies.join('')}},
    areAlike:(a,b)=>${[isBare('a'), isBare('b'), ...keys.map((key) => `a${key}===b${key}`)].join('&&')}}`);
}
