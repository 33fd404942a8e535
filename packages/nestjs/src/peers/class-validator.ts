import { lineageOf, type Class } from '../shared';
import { probe, type Proof } from './proof';

/** What one of class-validator's decorators recorded. */
export interface Constraint {
  readonly propertyName: string;
  readonly type: string;
  /** `isEmail` for `@IsEmail()`. */
  readonly name?: string | undefined;
  /** The decorator's arguments. */
  readonly constraints?: readonly unknown[] | undefined;
  readonly each?: boolean | undefined;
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

export const CLASS_VALIDATOR_PROOFS: Proof[] = [
  {
    package: 'class-validator',
    reads: 'which of its decorators a class has',
    holds({ Min }) {
      const [found] = constraintsOf(probe({ field: Min(2, { each: true }) }).type);
      return found?.propertyName === 'field' && found.constraints?.[0] === 2 && found.each === true;
    },
  },
];
