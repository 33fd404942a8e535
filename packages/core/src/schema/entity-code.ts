import type { Report } from '../issues/report';
import type { Class } from '../shared/objects';
import type { Read, ReadMode, Union } from '../types/type';
import type { EntityOptions, FieldInfo } from './options';

/** The version of a model that has migrations. */
export interface Version {
  readonly key: string;
  readonly current: number;
  /** The list that was declared, which subclasses share unless they have their own. */
  readonly steps: readonly unknown[];
  /** A reader that first brings wire data up to date. */
  migrating(read: Read, mode: ReadMode): Read;
  /** Reports an input that names another version than the current one. */
  refuseOther(input: object, mode: ReadMode, call: Report): void;
}

/** The work that only a class with `@Entity()` can ask for. The decorator hands it down, so no other model bundles it. */
export interface EntityCode {
  /** Starts watching a new instance for its extensions. */
  startWatching(instance: object): void;
  /** The union of the classes that a load chooses from. */
  subtypeUnion(model: Class, pick: Union['pick']): Union;
  versionOf(
    options: EntityOptions,
    fields: readonly FieldInfo[],
    lineage: readonly { options: EntityOptions }[],
  ): Version | undefined;
  /** What stands in for the constructor of a class with `construct`. `factoryOf` knows the rest of its type. */
  factoryFor(options: EntityOptions, fields: readonly FieldInfo[]): { readonly draft: Class } | undefined;
}
