import type { Recorded, Validator } from '../../records';
import { remember, type Class, type Loose } from '../../shared';
import { isSkipped, recordsByProperty, storage, type ValidatorOptions } from '../peers/validator';

// `validate`, with the records of each class sorted once. It calls the constraints themselves, in class-validator's
// order, and stops at the first thing that is not plainly good. It words no error: that is for the pipe.

interface Test {
  readonly record: Recorded;
  readonly validator: Validator;
  /** Known once it has run, unless the app's container may give another for each use. */
  instance: Validator['instance'] | undefined;
}

interface Step {
  readonly name: string;
  readonly conditions: readonly Recorded[];
  /** Those of `@IsDefined()`, which no option skips. */
  readonly demands: readonly Test[];
  readonly tests: readonly Test[];
  /** Each `@ValidateNested()` goes through the value. */
  readonly nestings: number;
}

interface Plan {
  readonly obstacle: string | undefined;
  readonly targetName: string;
  readonly steps: readonly Step[];
  readonly names: ReadonlySet<string>;
}

/** One check of an instance. */
export class Run {
  /** Each constraint that was asked, then its value, then its answer. */
  readonly asked: unknown[] = [];
  readonly pending: PromiseLike<unknown>[] = [];
}

const KNOWN = /^(custom|nested|conditional|whitelist)Validation$|^isDefined$/;

export class Checker {
  private readonly plans = new Map<Class, Plan>();

  constructor(private readonly options: ValidatorOptions) {}

  obstacleIn(type: Class): string | undefined {
    return this.planOf(type).obstacle;
  }

  /** Whether an object passes, provided that all of `run.pending` then do. */
  passes(object: Loose, run: Run): boolean {
    const { options } = this;
    if (typeof object.constructor !== 'function') return false;
    const plan = this.planOf(object.constructor);
    if (plan.obstacle || (!plan.steps.length && options.forbidUnknownValues !== false)) return false;
    if (options.whitelist) {
      for (const key of Object.keys(object)) {
        if (plan.names.has(key)) continue;
        if (options.forbidNonWhitelisted || key in Object.prototype) return false;
        delete object[key];
      }
    }
    for (const step of plan.steps) {
      const value: unknown = object[step.name];
      let applies = true;
      for (const { constraints } of step.conditions) if (!constraints![0](object, value)) applies = false;
      if (!applies) continue;
      for (const test of step.demands) if (!holds(test, object, value, plan, run)) return false;
      if (isSkipped(value, options)) continue;
      for (const test of step.tests) if (!holds(test, object, value, plan, run)) return false;
      if (step.nestings && !this.passesInside(value, step.nestings, run)) return false;
    }
    return true;
  }

  private passesInside(value: Loose, times: number, run: Run): boolean {
    if (value === undefined || isSkipped(value, this.options)) return true;
    if (!(value instanceof Object) || ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return false;
    const items = itemsOf(value);
    for (let time = 0; time < times; time++) {
      if (!(items ? items.every((item) => this.passesInside(item, times, run)) : this.passes(value, run)))
        return false;
    }
    return true;
  }

  private planOf(type: Class): Plan {
    return remember(this.plans, type, () => {
      const byProperty = recordsByProperty(type, this.options);
      const other = [...byProperty.values()]
        .flat()
        .find((record) => !KNOWN.test(record.type) || record.propertyName in Object.prototype);
      // The package goes by the keys of an object, in which numbers come first.
      const names = Object.keys(Object.fromEntries(byProperty));
      return {
        obstacle: other && `${other.propertyName} has a ${other.type}`,
        targetName: type.name,
        steps: names.map((name) => stepOf(name, byProperty.get(name)!)),
        names: new Set(names),
      };
    });
  }
}

function stepOf(name: string, records: readonly Recorded[]): Step {
  const ofType = (wanted: string): Recorded[] => records.filter(({ type }) => type === wanted);
  const testsOf = (record: Recorded): Test[] =>
    storage
      .getTargetValidatorConstraints(record.constraintCls)
      .map((validator) => ({ record, validator, instance: undefined }));
  return {
    name,
    conditions: ofType('conditionalValidation'),
    demands: ofType('isDefined').flatMap(testsOf),
    tests: ofType('customValidation').flatMap(testsOf),
    nestings: ofType('nestedValidation').length,
  };
}

/** 0.14 records no `validateIf`, so one that is there counts. */
function holds(test: Test, object: Loose, value: unknown, { targetName }: Plan, run: Run): boolean {
  const { record, validator } = test;
  if (record.validateIf && !record.validateIf(object, value)) return true;
  const args = { targetName, property: record.propertyName, object, value, constraints: record.constraints };
  const items = record.each ? itemsOf(value) : undefined;
  const ask = (item: unknown): boolean => {
    const instance = test.instance ?? validator.instance;
    // The package makes this class around a constraint that is an object. It has no state, and nothing injects into it.
    if (validator.target.name === 'CustomConstraint') test.instance = instance;
    const verdict: Loose = instance.validate(item, args);
    if (verdict !== true && typeof verdict?.then === 'function') {
      // A query of an ORM would run again at each `then`.
      const promise = Promise.resolve(verdict);
      run.pending.push(promise);
      run.asked.push(validator, item, promise);
    } else run.asked.push(validator, item, verdict);
    return !!verdict;
  };
  return items ? items.every(ask) : ask(value);
}

function itemsOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof Set || value instanceof Map ? [...value.values()] : undefined;
}

/**
 * Runs class-validator with the answers that constraints have given already. Asking again would query a database
 * twice, or find a one-time code used up. `validate` has to ask all its questions before it returns.
 */
export function replaying<T>({ asked }: Run, validate: () => T): T {
  const answers = new Map<unknown, [value: unknown, verdict: unknown][]>();
  for (let at = asked.length - 3; at >= 0; at -= 3)
    remember(answers, asked[at], () => []).push([asked[at + 1], asked[at + 2]]);
  const standIn = (validator: Validator): Validator => {
    const left = answers.get(validator);
    if (!left?.length) return validator;
    const { instance } = validator;
    const validate: Validator['instance']['validate'] = (value, args) =>
      left.length && Object.is(left.at(-1)![0], value) ? left.pop()![1] : instance.validate(value, args);
    const defaultMessage = instance.defaultMessage?.bind(instance);
    return { ...validator, instance: { validate, defaultMessage } };
  };
  const { getTargetValidatorConstraints: find } = storage;
  storage.getTargetValidatorConstraints = (target) => find.call(storage, target).map(standIn);
  try {
    return validate();
  } finally {
    storage.getTargetValidatorConstraints = find;
  }
}
