import { DefinitionError } from 'entt-models';
import type { Loose } from '../../shared';
import type { ValidatorOptions } from '../peers/validator';

/** A check that a model makes for class-validator. */
interface Asking {
  /** class-validator runs the decorators of this object itself. */
  readonly object: object;
  /** The options that choose among the decorators of the objects inside it. */
  readonly options: ValidatorOptions;
}

let current: Asking | undefined;

export function asking(): Asking | undefined {
  return current;
}

/** A check calls all of its rules before it returns, even if it then waits for some. */
export function whileAsked<T>(object: object, options: ValidatorOptions, check: () => T): T {
  const outer = current;
  current = { object, options };
  try {
    return check();
  } finally {
    current = outer;
  }
}

/** What a rule gets as its services from class-validator, which has none to give. */
export const NO_SERVICES: Loose = new Proxy(
  {},
  {
    get(_, name): never {
      throw new DefinitionError(
        `A rule asked its services for ${String(name)}, and class-validator has none to give. ` +
          'Have the outermost class checked as a model, or write the rule as a constraint',
      );
    },
  },
);
