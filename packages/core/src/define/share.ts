import { runConstructor } from '../construct/construct';
import type { Rule } from '../rules/rule';
import type { Field } from '../schema/field';
import type { ContextOptions } from '../schema/options';
import type { FieldRecord } from '../schema/registry';
import type { Schema } from '../schema/resolve';
import { toList } from '../shared/objects';
import { peekValue, storedValue } from '../state/storage';
import { fieldRule, guardHooks } from './derived-rules';
import type { Gap } from './gaps';
import { type MemberMap, membersOf } from './members';
import { canChangeClass, undecoratedKeys } from './source-state';

/** What a source gives to a derived model. */
export interface Share {
  readonly gap: Gap;
  readonly records: ReadonlyMap<string, FieldRecord>;
  readonly contexts: ReadonlyMap<string, ContextOptions>;
  readonly members: MemberMap;
  /** Its members may use undecorated or #private fields, and its constructor can provide them. */
  readonly hasState: boolean;
  readonly undecorated: readonly PropertyKey[];
}

type IsKept = (name: string) => boolean;

/** `name` is that of the derived model. */
export function shareOf(
  source: Schema,
  name: string,
  fields: readonly Field[],
  { isPartial = false, admitsNull = false } = {},
): Share {
  const isKept: IsKept = (key) => fields.some((field) => field.name === key);
  const members = membersOf(source, isKept);
  // A partial model has no defaults, so the source's constructor matters to it only through the source's code.
  const sample = !isPartial || members.size || source.rules.length ? runConstructor(source) : {};
  const undecorated = undecoratedKeys(source, sample);
  // The faster way will do for a model that has nothing but its declared fields.
  const hasState = canChangeClass(sample) && members.size + undecorated.length > 0;

  const left = source.fields.filter((field) => !fields.includes(field));
  const unreachable = hasState ? [] : undecorated.filter((key) => typeof key === 'string');
  const gap: Gap = {
    source,
    isPartial,
    admitsNull,
    omitted: [...namesOf(left), ...unreachable],
    lost: [...namesOf(left.filter((field) => isAlwaysThere(field, sample))), ...unreachable],
  };
  const adapt = (rule: Rule, field: string): Rule => fieldRule(rule, `${name}.${field}`, gap);

  const records = fields.map((field): [string, FieldRecord] => [
    field.name,
    {
      ...guardHooks(field.options, `${name}.${field.name}`, gap),
      reflected: field.isTyped ? field.options.reflected : undefined,
      after: toList(field.options.after).filter(isKept),
      // The resolved rules include the one for `typeOf`.
      typeOf: undefined,
      rules: field.rules.map((rule) => adapt(rule, field.name)),
      ...(isPartial ? { optional: true, default: undefined } : defaultOf(source, field, sample)),
      ...(admitsNull && { nullable: true }),
    },
  ]);
  const contexts = Array.from(source.contexts, ([key, context]) => {
    const optional = isPartial ? namesOf(fields) : context.optional;
    return [key, narrow({ ...context, optional }, isKept, adapt)] as const;
  });
  return { gap, records: new Map(records), contexts: new Map(contexts), members, hasState, undecorated };
}

function namesOf(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => name);
}

function isAlwaysThere(field: Field, sample: object): boolean {
  const { computed, optional, options } = field;
  return computed || !optional || options.default !== undefined || peekValue(sample, field) !== undefined;
}

/** Only the source's constructor knows its field initializers, so it is run for each default. */
function defaultOf(source: Schema, field: Field, sample: object): FieldRecord {
  if (field.computed || field.hasOwnAccessors || storedValue(sample, field) === undefined) return {};
  return { default: () => storedValue(runConstructor(source), field) };
}

function narrow(
  { include, exclude, optional, rules = {}, nested = {} }: ContextOptions,
  isKept: IsKept,
  adapt: (rule: Rule, field: string) => Rule,
): ContextOptions {
  const kept = <V>(byField: Readonly<Record<string, V>>): [string, V][] =>
    Object.entries(byField).filter(([key]) => isKept(key));
  // In a schema, the rules of a context are resolved.
  const adapted = kept(rules as Record<string, Rule[] | undefined>).map(
    ([key, list]) => [key, list?.map((rule) => adapt(rule, key))] as const,
  );
  return {
    include: include?.filter(isKept),
    exclude: exclude?.filter(isKept),
    optional: optional?.filter(isKept),
    rules: Object.fromEntries(adapted) as ContextOptions['rules'],
    nested: Object.fromEntries(kept(nested)),
  };
}
