import { IsDefined } from 'class-validator';
import { recordsOf, type Arguments, type Recorded, type Validator } from '../../records';
import { remember, type Class, type Loose } from '../../shared';
import { isSkipped, recordsByProperty, storage, type ValidatorOptions } from '../peers/validator';
import { hasOwnProperty, isBinary, isThenable, itemsOf } from './data';
import type { Answers, Visit } from './replay';

// `validate`, with the records of each class sorted once. It calls the constraints themselves, in class-validator's
// order, and stops at the first thing that is not plainly good. It words no error: that is for the pipe.

type Condition = (object: unknown, value: unknown) => unknown;

interface Constraint {
  readonly validator: Validator;
  /** The package made its class around an object. That has no state, and nothing injects into it. */
  readonly isWrapper: boolean;
  /** Kept for a wrapper only: the app's container may give another instance for each use. */
  validate: Validator['instance']['validate'] | undefined;
}

interface Test {
  readonly condition: Condition | undefined;
  readonly each: boolean;
  readonly parameters: Loose[] | undefined;
  readonly constraints: readonly Constraint[];
}

interface Step {
  readonly targetName: string;
  readonly name: string;
  readonly conditions: readonly Condition[];
  /** Those of `@IsDefined()`, which no option skips. */
  readonly demands: readonly Test[];
  readonly tests: readonly Test[];
  /** Each `@ValidateNested()` goes through the value. */
  readonly nestings: number;
}

interface Plan {
  readonly obstacle: string | undefined;
  readonly steps: readonly Step[];
  readonly names: ReadonlySet<string>;
}

const KNOWN = /^(custom|nested|conditional|whitelist)Validation$|^isDefined$/;

const SAMPLE = recordsOf(IsDefined({ validateIf: Boolean }), 'value')[0]!;
const WRAPPER = String(SAMPLE.constraintCls);
/** 0.14 ignores the option, even where a copy of 0.15 has recorded it. */
const HAS_VALIDATE_IF = !!SAMPLE.validateIf;

export class Checker {
  private readonly plans = new Map<Class, Plan>();

  constructor(private readonly options: ValidatorOptions) {}

  obstacleIn(type: Class): string | undefined {
    return this.planOf(type).obstacle;
  }

  /** Whether an object plainly passes. If not, class-validator has to judge it. */
  passes(object: Loose, answers: Answers): boolean {
    const { options } = this;
    const type: unknown = object.constructor;
    if (typeof type !== 'function') return false;
    const plan = this.plans.get(type as Class) ?? this.planOf(type as Class);
    if (plan.obstacle || (!plan.steps.length && options.forbidUnknownValues !== false)) return false;
    if (options.whitelist && !this.stripsUnknownKeys(object, plan)) return false;
    const { steps } = plan;
    const visit: Visit = { object, steps, values: new Array(steps.length) };
    answers.push(type, visit);
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index]!;
      const value: unknown = (visit.values[index] = object[step.name]);
      let applies = true;
      for (const condition of step.conditions) if (!meets(condition, object, value, answers)) applies = false;
      if (!applies) continue;
      for (const test of step.demands) if (!holds(test, step, object, value, answers)) return false;
      if (isSkipped(value, options)) continue;
      for (const test of step.tests) if (!holds(test, step, object, value, answers)) return false;
      if (step.nestings && !this.passesInside(value, step.nestings, answers)) return false;
    }
    return true;
  }

  /** False if there is one that the package has to deal with. */
  private stripsUnknownKeys(object: Loose, { steps, names }: Plan): boolean {
    let index = 0;
    for (const key in object) {
      if (key === steps[index++]?.name || names.has(key) || !hasOwnProperty.call(object, key)) continue;
      if (this.options.forbidNonWhitelisted || key in Object.prototype) return false;
      delete object[key];
    }
    return true;
  }

  private passesInside(value: Loose, times: number, answers: Answers): boolean {
    if (value === undefined || isSkipped(value, this.options)) return true;
    // The package throws at some keys of a Map.
    if (!(value instanceof Object) || isBinary(value) || value instanceof Map) return false;
    const items = itemsOf(value);
    for (let time = 0; time < times; time++) {
      if (!(items ? this.allPass(items, times, answers) : this.passes(value, answers))) return false;
    }
    return true;
  }

  private allPass(items: readonly unknown[], times: number, answers: Answers): boolean {
    return items.every((item) => this.passesInside(item, times, answers));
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
        obstacle: other && `${String(other.propertyName)} has a ${other.type}`,
        steps: names.map((name) => stepOf(type, name, byProperty.get(name)!)),
        names: new Set(names),
      };
    });
  }
}

function stepOf(type: Class, name: string, records: readonly Recorded[]): Step {
  const ofType = (wanted: string): Recorded[] => records.filter((record) => record.type === wanted);
  return {
    targetName: type.name,
    name,
    conditions: ofType('conditionalValidation').map(({ constraints }) => constraints![0]),
    demands: ofType('isDefined').map(testOf),
    tests: ofType('customValidation').map(testOf),
    nestings: ofType('nestedValidation').length,
  };
}

function testOf(record: Recorded): Test {
  return {
    condition: HAS_VALIDATE_IF ? record.validateIf : undefined,
    each: !!record.each,
    parameters: record.constraints,
    constraints: storage.getTargetValidatorConstraints(record.constraintCls).map((validator) => ({
      validator,
      isWrapper: String(validator.target) === WRAPPER,
      validate: undefined,
    })),
  };
}

function meets(condition: Condition, object: unknown, value: unknown, answers: Answers): unknown {
  const answer = condition(object, value);
  answers.push(condition, answer);
  return answer;
}

function holds(test: Test, step: Step, object: unknown, value: unknown, answers: Answers): boolean {
  if (test.condition && !meets(test.condition, object, value, answers)) return true;
  for (const constraint of test.constraints) {
    const { targetName, name: property } = step;
    const args = { targetName, property, object, value, constraints: test.parameters };
    const items = test.each ? itemsOf(value) : undefined;
    if (!(items ? acceptsAll(constraint, items, args, answers) : accepts(constraint, value, args, answers)))
      return false;
  }
  return true;
}

/** A closure in its caller would cost an allocation at every check, and not only for a list. */
function acceptsAll(
  constraint: Constraint,
  items: readonly unknown[],
  args: Arguments,
  answers: Answers,
): boolean {
  return items.every((item) => accepts(constraint, item, args, answers));
}

/** A promise is no plain yes. The words and the order of its errors depend on the moment at which it settles. */
function accepts(constraint: Constraint, value: unknown, args: Arguments, answers: Answers): boolean {
  const { validator, isWrapper } = constraint;
  const answer = isWrapper
    ? (constraint.validate ??= validator.instance.validate)(value, args)
    : validator.instance.validate(value, args);
  answers.push(validator, answer);
  return answer === true || (!!answer && !isThenable(answer));
}
