import { DefinitionError, type Rule } from 'entt-models';
import { whenAll, type Loose, type Outcome, type Problem } from './shared';

interface Arguments {
  readonly targetName: string;
  readonly property: string;
  readonly object: Loose;
  readonly value: unknown;
  readonly constraints: unknown[] | undefined;
}

/** What one of class-validator's decorators recorded. */
interface Recorded {
  readonly type: string;
  readonly constraintCls?: object;
  readonly constraints?: unknown[];
  readonly each?: boolean;
  readonly context?: Problem['params'];
  readonly message?: string | ((args: Arguments) => string);
  validateIf?(object: unknown, value: unknown): boolean;
}

interface Validator {
  readonly name?: string;
  readonly async?: boolean;
  readonly instance: {
    validate(value: unknown, args: Arguments): unknown;
    defaultMessage?(args: Arguments): string;
  };
}

interface Storage {
  getTargetValidationMetadatas(target: object, schema: string, always: boolean, strict: boolean): Recorded[];
  getTargetValidatorConstraints(constraint: object | undefined): Validator[];
}

type Decorator = (prototype: Loose, name: string) => unknown;

/**
 * A decorator of class-validator's kind as a rule: `constraint(IsSlug())`, `constraint(Validate(IsFree))`. It sees
 * null and undefined too, and its class comes from the container that `useContainer` named.
 */
export function constraint(decorator: Decorator): Rule {
  // A decorator may keep the name of its field, which a rule learns only when it runs.
  const byField = new Map<string, [Recorded, Validator][]>();
  return {
    '~rule': true,
    always: true,
    run(value, { instance: object, field: property = 'value', onAsync }) {
      if (!byField.has(property)) byField.set(property, validatorsOf(decorator, property));
      const targetName = (object as object | undefined)?.constructor.name ?? '';
      const outcomes = byField
        .get(property)!
        .filter(([recorded]) => !recorded.validateIf || recorded.validateIf(object, value))
        .filter(([, validator]) => !validator.async || onAsync !== 'skip')
        .map(([recorded, validator]) =>
          judge(recorded, validator, {
            targetName,
            property,
            object,
            value,
            constraints: recorded.constraints,
          }),
        );
      return whenAll(outcomes, (lists) => lists.flat());
    },
  };
}

/** The package keeps its records in a global, so it need not be imported here. */
function validatorsOf(decorator: Decorator, property: string): [Recorded, Validator][] {
  class Holder {}
  decorator(Holder.prototype, property);
  const storage = (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;
  const records = storage?.getTargetValidationMetadatas(Holder, '', true, false) ?? [];
  const refusal = (reason: string): Error => new DefinitionError(`${property}: constraint() ${reason}`);
  if (!records.length) throw refusal("needs a decorator that registers one of class-validator's constraints");
  return records.flatMap((recorded) => {
    const validators = storage!.getTargetValidatorConstraints(recorded.constraintCls);
    if (validators.length) return validators.map((each): [Recorded, Validator] => [recorded, each]);
    throw refusal(
      recorded.constraintCls
        ? 'needs @ValidatorConstraint() on the class of the constraint'
        : `cannot run a ${recorded.type}: use the options of @Property, or validateIf()`,
    );
  });
}

function judge(recorded: Recorded, { name, instance }: Validator, args: Arguments): Outcome {
  const { value } = args;
  const hasItems = recorded.each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
  const verdicts = (hasItems ? [...value.values()] : [value]).map((item) => {
    const verdict: Loose = instance.validate(item, args);
    // An ORM's query is a promise of another class.
    return typeof verdict?.then === 'function' ? Promise.resolve(verdict) : verdict;
  });
  return whenAll(verdicts, (settled) => {
    if (settled.every(Boolean)) return [];
    const template = recorded.message || instance.defaultMessage?.(args) || 'is invalid';
    const message = fill(typeof template === 'string' ? template : template(args), args);
    return [{ code: name || recorded.type, message, params: recorded.context }];
  });
}

function fill(template: string, { constraints = [], value, property, targetName }: Arguments): string {
  return template.replace(/\$(?:constraint(\d+)|value|property|target)/g, (token, position?: string) => {
    if (position)
      return +position > constraints.length ? token : [constraints[+position - 1]].flat().join(', ');
    if (token === '$value') return /string|number|boolean/.test(typeof value) ? String(value) : token;
    return token === '$property' ? property : targetName;
  });
}
