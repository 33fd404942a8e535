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
  /** The bridge made it, for something that a model declares. */
  readonly '~model'?: string;
}

interface Storage {
  getTargetValidationMetadatas(
    target: Class,
    schema: string,
    always: boolean,
    strict: boolean,
    groups?: string[],
  ): Constraint[];
}

/** The package keeps it in a global, so it is not loaded. */
function storage(): Storage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;
}

/** The constraints of a class, inherited ones included. */
export function constraintsOf(type: Class): Constraint[] {
  // Asked about one class, the storage drops a parent's constraints on a property that the child decorates too.
  const all = lineageOf(type).flatMap(
    (link) => storage()?.getTargetValidationMetadatas(link, '', true, false) ?? [],
  );
  return [...new Set(all)];
}

/** The constraints of a model that are not just its own declarations in class-validator's terms. */
export function leftoversOf(model: Class): Constraint[] {
  // The bridge keeps the rules on a whole model under no name, and `PartialType` adds its condition there too.
  return constraintsOf(model).filter((constraint) => !constraint['~model'] && constraint.propertyName);
}

/** The properties of a class about which class-validator would ask a model, through the bridge. */
export function answeredIn(type: Class): string[] {
  // The bridge shows these only to a caller that names groups, as a check does.
  const all = storage()?.getTargetValidationMetadatas(type, '', true, false, []) ?? [];
  return all.filter((each) => each['~model'] === 'written').map(({ propertyName }) => propertyName);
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
