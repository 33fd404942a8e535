import { assertOptions, defining, misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import { type Field, rulesOn } from '../schema/field';
import type { ContextOptions, ModelInfo } from '../schema/options';
import type { Declaration, FieldChanges } from '../schema/registry';
import { contextsFrom, modelsIn } from '../schema/related';
import { member, toList } from '../shared/objects';

/** The contexts that a class and its ancestors declare, with their rules resolved. */
export function contextsOf(
  lineage: readonly Declaration[],
  modelName: string,
  fieldNamed: (name: string) => Field,
): [string, ContextOptions][] {
  let contexts: Contexts = {};
  const names: string[] = [];
  for (const { options, fields, managed = [] } of lineage) {
    contexts = withContexts(contexts, options.contexts, names);
    names.push(...fields.keys(), ...managed);
  }
  return Object.entries(contexts).map(([name, context]) =>
    defining(`context "${name}"`, () => {
      assertOptions(context, /^(include|exclude|optional|rules|nested|inherit)$/);
      const { include, exclude, optional, rules, nested } = context;
      [...toList(include ?? exclude), ...toList(optional), ...Object.keys({ ...rules, ...nested })].forEach(
        fieldNamed,
      );
      const replaced = Object.entries(rules ?? {}).map(
        ([key, specs]) => [key, specs && rulesOn(fieldNamed(key), toList(specs), modelName)] as const,
      );
      return [name, { ...context, rules: Object.fromEntries(replaced) }];
    }),
  );
}

export function changesIn(
  context: string | undefined,
  model: ModelInfo,
  field: Field,
): FieldChanges | undefined {
  const { name } = field;
  const options = model.contexts.get(context!) ?? {};
  if (!(options.include?.includes(name) ?? !options.exclude?.includes(name))) return undefined;
  const own = <T>(byField: Readonly<Record<string, T>> = {}): T | undefined =>
    Object.hasOwn(byField, name) ? byField[name] : undefined;
  const replaced = own(options.rules);
  const nested = own(options.nested);
  if (nested && !contextsFrom(modelsIn(field.type)).has(nested))
    misuse(`${model.name}.${name} holds no model with the context "${nested}"`);
  return {
    rules: replaced ? toList(replaced).map((rule) => toRule(rule, !field.isTyped)) : undefined,
    isRelaxed: options.optional?.includes(name),
    nested,
  };
}

type Contexts = Readonly<Record<string, ContextOptions>>;

/** A context takes the place of an earlier one of its name, but goes on hiding what that hid of the fields in `names`. */
export function withContexts(
  earlier: Contexts = {},
  later: Contexts = {},
  names: readonly string[],
): Contexts {
  const merged = Object.entries(later).map(([name, own]): [string, ContextOptions] => {
    const base = own?.inherit !== false && (member(earlier, name) as ContextOptions | undefined);
    if (!base) return [name, own];
    const hidden = base.include
      ? names.filter((each) => !base.include!.includes(each))
      : toList(base.exclude);
    const inner = Object.entries(base.nested ?? {}).filter(([, context]) => context);
    const nested = { ...Object.fromEntries(inner), ...own.nested };
    const include = own.include ?? (own.exclude ? undefined : base.include);
    return [
      name,
      { ...own, nested, ...(include ? { include } : { exclude: [...hidden, ...toList(own.exclude)] }) },
    ];
  });
  return { ...earlier, ...Object.fromEntries(merged) };
}
