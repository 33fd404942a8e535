import type { Class, Decorator, Loose } from './shared';

// class-validator keeps its records in a global, so they can be read without importing it.

export interface Arguments {
  readonly targetName: string;
  readonly property: string;
  readonly object: Loose;
  readonly value: unknown;
  readonly constraints: Loose[] | undefined;
}

/** What one of class-validator's decorators recorded. */
export interface Recorded {
  readonly type: string;
  readonly target: Class;
  readonly propertyName: string;
  readonly constraintCls?: object;
  readonly constraints?: Loose[];
  readonly each?: boolean;
  readonly groups?: readonly string[] | undefined;
  readonly context?: Readonly<Record<string, unknown>>;
  readonly message?: string | ((args: Arguments) => string) | undefined;
  validateIf?(object: unknown, value: unknown): boolean;
  /** It stands for something that a model declares: one that has `@Bridged()`, or any other. */
  '~model'?: 'converted' | 'written';
  /** The model that it asks, if that was declared by hand. */
  readonly '~source'?: Class;
  /** It is the one of two such records that waits for the async rules. */
  readonly '~async'?: boolean;
}

export interface Validator {
  readonly target: { readonly name: string };
  readonly name?: string;
  readonly async?: boolean;
  readonly instance: {
    validate(value: unknown, args: Arguments): unknown;
    defaultMessage?: ((args: Arguments) => string) | undefined;
  };
}

export interface Storage {
  readonly validationMetadatas: Map<Class, Recorded[]>;
  addValidationMetadata(record: Recorded): void;
  getTargetValidationMetadatas(
    target: Class,
    schema: string | null,
    always: boolean,
    strict: boolean,
    groups?: readonly string[],
  ): Recorded[];
  getTargetValidatorConstraints(constraint: object | undefined): Validator[];
}

function storage(): Storage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;
}

/** What a decorator would record for a field of this name. No class is left in the storage. */
export function recordsOf(decorator: Decorator, property: string): Recorded[] {
  class Holder {}
  decorator(Holder.prototype, property);
  const records = storage()?.getTargetValidationMetadatas(Holder, '', true, false) ?? [];
  // Before 0.14 it is a list.
  storage()?.validationMetadatas?.delete?.(Holder);
  return records;
}

export function validatorsOf({ constraintCls }: Recorded): Validator[] {
  return storage()!.getTargetValidatorConstraints(constraintCls);
}

/** The records of a class, with or without those that it inherits. */
export function ownRecordsOf(type: Class, inherits = false): Recorded[] {
  const all = storage()?.getTargetValidationMetadatas(type, '', true, false) ?? [];
  return all.filter(({ target }) => inherits || target === type);
}
