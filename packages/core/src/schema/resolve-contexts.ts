import { assertOptions } from '../issues/call-options';
import { defining } from '../issues/errors';
import { toList } from '../shared/objects';
import { type Field, rulesOn } from './field';
import type { ContextOptions } from './options';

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
      assertOptions(context, /^(include|exclude|optional|rules|nested|inherit)$/);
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
