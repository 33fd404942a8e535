import type { Recorded, Validator } from '../../records';
import type { Loose } from '../../shared';
import { storage } from '../peers/validator';

/** Each constraint or condition that a check has asked, followed by its answer. */
export type Answers = unknown[];

type Question = (...args: Loose[]) => Loose;

/**
 * Runs class-validator with the answers that a check has had already. Asking again would query a database twice, or
 * find a one-time code used up. `validate` asks the same questions in the same order, all before it returns.
 */
export function replaying<T>(answers: Answers, validate: () => T): T {
  let at = 0;
  const recall =
    (asker: unknown, ask: Question): Question =>
    (...args) =>
      answers[at] === asker ? answers[(at += 2) - 1] : ask(...args);

  const recordFor = (record: Recorded): Recorded => {
    const { type, constraints, validateIf } = record;
    if (type === 'conditionalValidation')
      return { ...record, constraints: [recall(constraints![0], constraints![0])] };
    return validateIf ? { ...record, validateIf: recall(validateIf, validateIf) } : record;
  };
  const validatorFor = (validator: Validator): Validator => ({
    ...validator,
    instance: {
      validate: recall(validator, (value, args) => validator.instance.validate(value, args)),
      get defaultMessage() {
        const { instance } = validator;
        return instance.defaultMessage instanceof Function
          ? instance.defaultMessage.bind(instance)
          : undefined;
      },
    },
  });

  const { getTargetValidationMetadatas: records, getTargetValidatorConstraints: validators } = storage;
  const untilUsedUp = <Item>(items: Item[], standIn: (item: Item) => Item): Item[] =>
    at < answers.length ? items.map(standIn) : items;
  storage.getTargetValidationMetadatas = (...args) => untilUsedUp(records.apply(storage, args), recordFor);
  storage.getTargetValidatorConstraints = (type) => untilUsedUp(validators.call(storage, type), validatorFor);
  try {
    return validate();
  } finally {
    storage.getTargetValidationMetadatas = records;
    storage.getTargetValidatorConstraints = validators;
  }
}
