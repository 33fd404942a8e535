import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import type { View } from '../schema/view';
import type { Class, Loose, Members } from '../shared/objects';
import type { State } from '../state/state';
import type { Read, ReadMode, Type } from '../types/type';

/** What the interpreter asks of the code generator, which is built on it and so lies above it. */
export interface CodeGenerator {
  /** A reader that hands whatever is not plainly good to `slow`. */
  reader(type: Type, mode: ReadMode, slow: Read): Read;
  writer(view: View): WriteModel;
  /** The code for the usual output of a value's class, once that has been generated. */
  shortcutOf(value: unknown): WriteShortcut | undefined;
  writeIso(this: void, date: Date): string;
  /** Gives a new instance the accessors of its schema. Undefined if that is left to `installAccessors`. */
  install(instance: object, schema: Schema): State | undefined;
  /** Fills the counterpart of a collection, if that is a long list of instances. Otherwise gives false. */
  copyItems(from: object, to: object, holder: Field | undefined, copying: Copying): boolean;
  /** The unrolled loops of a model, if they are allowed and are worth it for so many instances. */
  fieldCode(schema: Schema, count: number): FieldCode | undefined;
}

/** Writes an instance in one view. The dump's type lies on a higher row. */
export type WriteModel = (value: Members, dump: Loose, depth: number) => unknown;

export interface WriteShortcut {
  readonly model: Class;
  readonly write: WriteModel;
  /** Gives what `JSON.stringify` gives, for any wire data. */
  readonly json: ((wire: unknown) => string) | undefined;
}

/** One deep copy in progress. */
export interface Copying {
  /** Gives the copy of a value that is in a field. */
  visit(this: void, value: unknown, field?: Field): unknown;
  /** Originals and their copies. */
  readonly copies: {
    get(original: object): object | undefined;
    set(original: object, copy: object): unknown;
  };
  /** Makes the empty counterpart of an instance. For a class with `construct`, it may add a whole one to the copies. */
  blank(this: void, schema: Schema, original: Members): object;
}

/** Loops over the fields of a model that has only data properties, unrolled for a long run of its instances. */
export interface FieldCode {
  /** Fills a counterpart with what `visit` makes of each value. An absent field stays absent, unless there is a default to clear. */
  copy(from: Members, to: Members, visit: Copying['visit']): void;
  /** Whether both values are instances of exactly this model, keep nothing else, and hold the very same values. */
  areAlike(a: unknown, b: unknown): boolean;
}

/** Undefined in a browser program that cannot turn generation on, which then does not bundle the generator. */
export let activeGenerator: CodeGenerator | undefined;

export function useGenerator(generator: CodeGenerator): void {
  activeGenerator = generator;
}
