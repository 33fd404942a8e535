import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { type FieldPlace, PASS, type Rule } from '../rules/rule';
import { assertRuleOptions, type RuleOptions } from '../rules/simple';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { isObject } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelType } from '../types/model';
import type { JsonSchema } from '../types/type';

type Names = [string, string, ...string[]];

/** A rule on a model: one of these fields has a value, and the others are undefined or null. */
export function exactlyOneOf(...names: Names | [...Names, RuleOptions]): Rule {
  return alternatives('exactlyOneOf', 'exactly', 'oneOf', (count) => count === 1, names);
}

/** A rule on a model: not all of these fields are undefined or null. */
export function atLeastOneOf(...names: Names | [...Names, RuleOptions]): Rule {
  return alternatives('atLeastOneOf', 'at least', 'anyOf', (count) => count > 0, names);
}

function alternatives(
  code: string,
  words: string,
  keyword: string,
  allows: (count: number) => boolean,
  args: readonly unknown[],
): Rule {
  const options = isObject(args.at(-1)) ? (args.at(-1) as RuleOptions) : undefined;
  assertRuleOptions(options);
  const names = (options ? args.slice(0, -1) : args) as readonly string[];
  if (new Set(names).size < Math.max(names.length, 2) || names.some((name) => typeof name !== 'string'))
    misuse(`${code} takes the names of two or more different fields, as in ${code}('email', 'phone')`);

  const fieldsOf = (instance: object): Field[] => {
    const { byName, name: model } = schemaOfInstance(instance);
    return names.map((name) => byName.get(name) ?? misuse(`${model} has no field "${name}" for ${code}`));
  };
  const test = (instance: object): boolean =>
    allows(fieldsOf(instance).filter((field) => storedValue(instance, field) != null).length);
  const problemOf = (instance: object): Problem => {
    const fields = fieldsOf(instance);
    const keys = fields.map(({ from }) => from[0]!.join('.'));
    const labels = fields.map(({ label, name }) => (typeof label === 'function' ? label() : label) || name);
    return {
      code: options?.code ?? code,
      message: options?.message ?? `must have ${words} one of ${keys.join(', ')}`,
      params: { fields: names, labels, ...(options?.message && { hasOwnMessage: true }) },
    };
  };
  const rule: Rule = {
    '~rule': true,
    fields: names,
    isPathless: true,
    test,
    run: (instance: object) => (test(instance) ? PASS : [problemOf(instance)]),
    forType: (type, place) =>
      isModelType(type) ? rule : misuse(`${place}: ${code} is a rule on a model, for @Entity({ rules })`),
    describeModel(byName) {
      const places = names.map((name) => byName.get(name));
      // As in a load, it has no say in a view that lacks one of its fields.
      return places.every((place) => !!place) ? { [keyword]: places.map(hasValue) } : {};
    },
  };
  return rule;
}

/** The schema of an object in which a field has a value. */
function hasValue({ paths, field, initial }: FieldPlace): JsonSchema {
  const at = ([key, ...deeper]: readonly string[]): JsonSchema => {
    const inner = deeper.length
      ? { ...(initial == null && { type: 'object' }), ...at(deeper) }
      : field.nullable && { not: { enum: [null] } };
    return {
      ...(initial == null && { required: [key] }),
      ...(inner && { properties: { [key!]: inner } }),
    };
  };
  return paths.length > 1 ? { anyOf: paths.map(at) } : at(paths[0]!);
}
