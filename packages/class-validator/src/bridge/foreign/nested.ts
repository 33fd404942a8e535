import { validate, ValidateNested, validateSync, type ValidationError } from 'class-validator';
import { DefinitionError, type Rule } from 'entt-models';
import { recordsOf, type Validator } from '../../records';
import type { Loose, Outcome, Problem } from '../../shared';
import { isThenable } from '../accelerate/data';
import { storage, type ValidatorOptions } from '../peers/validator';

class Nest {
  constructor(readonly value: unknown) {}
}

const NESTING = recordsOf(ValidateNested({ always: true, message: 'must be an object or a list' }), 'value');

/** `@ValidateNested()` by class-validator itself, for a value that no type of a model describes. */
export function checkNested(
  value: unknown,
  options: ValidatorOptions,
  { onAsync, field }: Parameters<Rule['run']>[1],
): Outcome {
  const holder = new Nest(value);
  const given: Loose = { forbidUnknownValues: false, ...options };
  const problemsIn = ([error]: ValidationError[]): Problem[] => (error ? problemsOf(error, []) : []);
  if (onAsync === 'await') return withNest(() => validate(holder, given)).then(problemsIn);
  const check = (): ValidationError[] => withNest(() => validateSync(holder, given));
  return problemsIn(onAsync === 'skip' ? check() : refusingAsync(field, check));
}

/** Left in the storage, the class would be listed among the app's own. Its record is read before the call returns. */
function withNest<T>(check: () => T): T {
  storage.validationMetadatas.set(
    Nest,
    NESTING.map((record) => ({ ...record, target: Nest })),
  );
  try {
    return check();
  } finally {
    storage.validationMetadatas.delete(Nest);
  }
}

/** `validateSync` passes whatever an async constraint would answer. */
function refusingAsync<T>(field: string | undefined, check: () => T): T {
  const watched = ({ target, name, instance }: Validator): Validator => ({
    target,
    name: name!,
    instance: {
      defaultMessage: (args) => instance.defaultMessage?.(args) ?? '',
      validate(value, args) {
        const answer: Loose = instance.validate(value, args);
        if (!isThenable(answer)) return answer;
        answer.then(undefined, () => {});
        throw new DefinitionError(`${field} has an async rule: use parseAsync, validateAsync or patchAsync`);
      },
    },
  });
  const { getTargetValidatorConstraints: validatorsFor } = storage;
  storage.getTargetValidatorConstraints = (type) => validatorsFor.call(storage, type).map(watched);
  try {
    return check();
  } finally {
    storage.getTargetValidatorConstraints = validatorsFor;
  }
}

function problemsOf(
  { constraints = {}, children = [], value }: ValidationError,
  path: (string | number)[],
): Problem[] {
  return [
    ...Object.entries(constraints).map(([code, message]) => ({ code, message, path })),
    ...children.flatMap((child) =>
      problemsOf(child, [...path, Array.isArray(value) ? +child.property : child.property]),
    ),
  ];
}
