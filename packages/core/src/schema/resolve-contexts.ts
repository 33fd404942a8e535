import { assertOptions } from '../issues/call-options';
import { defining } from '../issues/errors';
import { toRule } from '../rules/providers';
import { rulesFor, type Rule } from '../rules/rule';
import { toList } from '../shared/objects';
import type { Field } from './field';
import type { ContextOptions } from './options';

/** A field's own rules, or those of a context, as they apply to the field's type. */
export function rulesOn(field: Field, specs: readonly unknown[], modelName: string): readonly Rule[] {
  const rules = specs.map((spec) => toRule(spec, !field.isTyped));
  return field.isTyped ? rulesFor(rules, field.type, `${modelName}.${field.name}`) : rules;
}

/** A context exists if the model declares it, or if a field lists it. */
export function resolveContexts(
  modelName: string,
  declared: Readonly<Record<string, ContextOptions>>,
  fields: readonly Field[],
  fieldNamed: (name: string) => Field,
): Map<string, ContextOptions> {
  const listed = fields.flatMap(({ options }) =>
    [options.serialize, options.deserialize].filter(Array.isArray).flat(),
  );
  const contexts = new Map<string, ContextOptions>(listed.map((name) => [name as string, {}]));
  for (const [name, context] of Object.entries(declared)) {
    defining(`context "${name}"`, () => {
      assertOptions(context, /^(include|exclude|optional|rules|nested)$/);
      const { include, exclude, optional, rules, nested } = context;
      [...toList(include ?? exclude), ...toList(optional), ...Object.keys({ ...rules, ...nested })].forEach(
        fieldNamed,
      );
      const replaced = Object.entries(rules ?? {}).map(
        ([key, specs]) => [key, specs && rulesOn(fieldNamed(key), toList(specs), modelName)] as const,
      );
      contexts.set(name, { ...context, rules: Object.fromEntries(replaced) });
    });
  }
  return contexts;
}
