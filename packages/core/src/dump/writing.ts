import type { Key } from '../issues/issue';
import type { Io } from '../schema/slot';
import type { ContextCheck } from '../schema/view';
import type { Limits } from '../settings/config';
import type { Loose } from '../shared/objects';
import type { TypeSpec } from '../types/spec';
import type { Writer } from '../types/type';
import type { IsStrict } from '../typing/opt-in';
import type { NamesCheck } from '../typing/paths';
import type { Wire } from '../typing/wire';

export interface SerializeOptions {
  /** A context that a model in the value declares. */
  context?: string | undefined;
  /** Leave out null and `''`, as well as undefined. */
  omitEmpty?: boolean | undefined;
  /** Fields of the outermost models to leave out. */
  exclude?: readonly string[] | undefined;
  /** Write only what this type declares, even for a subclass or a plain object. */
  as?: TypeSpec | undefined;
  /**
   * `input` writes what `parse` reads, such as a request body, in place of the usual output. `stored` writes every
   * stored field as it is, for a database.
   */
  io?: Io | 'stored' | undefined;
  /** With `io: 'input'`, also write the fields that are never sent out, such as a password. */
  hidden?: boolean | undefined;
  /** Gives what to write for an object that no declared type describes, such as one in an `Unknown` field. */
  replace?: ((value: object) => unknown) | undefined;
  limits?: Limits | undefined;
}

/** The options for a `T`. The strict checks hold `exclude` to its fields. */
export type OptionsFor<T, Name extends string> = IsStrict extends true
  ? Omit<SerializeOptions, 'exclude'> & {
      exclude?: (readonly Name[] & NoInfer<NamesCheck<T, Name>>) | undefined;
    }
  : SerializeOptions;

/** What `serialize` gives with no options, each of which changes the shape. */
export type Written<T> = IsStrict extends true
  ? T extends unknown
    ? unknown extends T
      ? Loose
      : Wire<T>
    : never
  : Loose;

/** What changes during one write. Its parts in other contexts share this. */
export interface Progress extends ContextCheck {
  deepest: number;
  /** The names that `exclude` may list. Undefined until a model is met. */
  fieldNames: Set<string> | undefined;
  /** Where the write is. Only a write that is done again, to find the place of a fault, keeps track of that. */
  readonly trail: { path: Key[]; holders: unknown[] } | undefined;
}

/** One write, as the steps for a model need it. */
export interface Writing extends Writer {
  readonly options: SerializeOptions;
  readonly progress: Progress;
  keeps(written: unknown): boolean;
  /** The same write with other options, for a part of the value. */
  with(options: SerializeOptions): Writing;
}
