import { DefinitionError, type Rule } from 'entt-models';
import { marked } from './origins';
import { recordsOf, validatorsOf, type Arguments, type Recorded, type Validator } from './records';
import { remember, whenAll, type Decorator, type Loose, type Outcome } from './shared';

/**
 * A decorator of class-validator's kind as a rule: `constraint(IsSlug())`, `constraint(Validate(IsFree))`. It sees
 * null and undefined too, and its class comes from the container that `useContainer` named.
 */
export function constraint(decorator: Decorator): Rule {
  // A decorator may keep the name of its field, which a rule learns only when it runs.
  const byField = new Map<string, Recorded[]>();
  const rule = runningRecords((property) => remember(byField, property, () => runnable(decorator, property)));
  return marked(rule, { decorator });
}

/** A rule that asks the constraints of some records. */
export function runningRecords(recordsFor: (property: string) => readonly Recorded[]): Rule {
  return {
    '~rule': true,
    always: true,
    run(value, { instance: object, field: property = 'value', onAsync }) {
      const targetName = (object as object | undefined)?.constructor.name ?? '';
      const outcomes = recordsFor(property)
        .filter((record) => !record.validateIf || record.validateIf(object, value))
        .flatMap((record) => {
          const args = { targetName, property, object, value, constraints: record.constraints };
          return validatorsOf(record)
            .filter((validator) => !validator.async || onAsync !== 'skip')
            .map((validator) => judge(record, validator, args));
        });
      return whenAll(outcomes, (lists) => lists.flat());
    },
  };
}

function runnable(decorator: Decorator, property: string): Recorded[] {
  const records = recordsOf(decorator, property);
  const refusal = (reason: string): Error => new DefinitionError(`${property}: constraint() ${reason}`);
  if (!records.length) throw refusal("needs a decorator that registers one of class-validator's constraints");
  const idle = records.find((record) => !validatorsOf(record).length);
  if (!idle) return records;
  throw refusal(
    idle.constraintCls
      ? 'needs @ValidatorConstraint() on the class of the constraint'
      : `cannot run a ${idle.type}: use the options of @Property, or validateIf()`,
  );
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
