import type { Recorded, Storage, Validator } from '../../records';
import type { Class, Loose } from '../../shared';
import { changes } from '../peers/changes';
import { storage } from '../peers/validator';

/** In pairs: a constraint or a condition that a check has asked and its answer, or a class and a visit to its instance. */
export type Answers = unknown[];

/** A look at an object that had no key to refuse. */
export interface Visit {
  readonly object: Loose;
  readonly steps: readonly { readonly name: string }[];
  /** What was read for each step. Those that were not reached are gaps. */
  readonly values: unknown[];
}

type Search = Storage['getTargetValidationMetadatas'];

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
  storage.getTargetValidationMetadatas = (type, ...rest) => {
    const found = recordsBy(records, type, ...rest);
    if (answers[at] !== type) return found;
    return [...found.map(recordFor), ...rewind(type, answers[(at += 2) - 1] as Visit)];
  };
  storage.getTargetValidatorConstraints = (type) => {
    const found = validators.call(storage, type);
    return at < answers.length ? found.map(validatorFor) : found;
  };
  try {
    return validate();
  } finally {
    storage.getTargetValidationMetadatas = records;
    storage.getTargetValidatorConstraints = validators;
  }
}

const searches = new WeakMap<Class, { readonly terms: string; readonly found: Recorded[] }>();

/** The package goes through every class of the app for each object, which takes most of its time in a large app. */
function recordsBy(search: Search, ...args: Parameters<Search>): Recorded[] {
  const [type, , ...options] = args;
  if (typeof type !== 'function') return search.apply(storage, args);
  const terms = JSON.stringify([changes.count, options]);
  if (searches.get(type)?.terms !== terms) searches.set(type, { terms, found: search.apply(storage, args) });
  return searches.get(type)!.found.slice();
}

/** A constraint may have written to the object. Its fields get their old values for one read, and new keys are allowed. */
function rewind(target: Class, { object, steps, values }: Visit): Recorded[] {
  values.forEach((value, index) => {
    const { name } = steps[index]!;
    if (Object.is(object[name], value)) return;
    const held = Object.getOwnPropertyDescriptor(object, name);
    const get = (): unknown => {
      if (held) Object.defineProperty(object, name, held);
      else delete object[name];
      return value;
    };
    Reflect.defineProperty(object, name, { get, configurable: true });
  });
  return Object.keys(object)
    .filter((key) => !(key in Object.prototype) && !steps.some(({ name }) => name === key))
    .map((propertyName) => ({ type: 'whitelistValidation', target, propertyName }));
}
