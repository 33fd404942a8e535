import { lineageOf, type Class } from '../shared';

/** What one of class-validator's decorators recorded. */
export interface Constraint {
  readonly propertyName: string;
  readonly type: string;
  /** `isEmail` for `@IsEmail()`. */
  readonly name?: string | undefined;
}

interface Storage {
  getTargetValidationMetadatas(target: Class, schema: string, always: boolean, strict: boolean): Constraint[];
}

/** The constraints of a class, inherited ones included. The package keeps them in a global, so it is not loaded. */
export function constraintsOf(type: Class): Constraint[] {
  const storage = (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;
  // Asked about one class, the storage drops a parent's constraints on a property that the child decorates too.
  const all = lineageOf(type).flatMap(
    (link) => storage?.getTargetValidationMetadatas(link, '', true, false) ?? [],
  );
  return [...new Set(all)];
}
