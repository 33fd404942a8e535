import { areEqual } from '../compare/equal';
import { wireName } from '../declare/entity';
import type { EnTT } from '../entt';
import { defining, misuse } from '../issues/errors';
import { asWritten, usesPrivateState, type Field } from '../schema/field';
import type { ContextOptions } from '../schema/options';
import type { FieldRecord } from '../schema/registry';
import { schemaFor, type Schema } from '../schema/schema';
import { override, toList, type Class } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import { isKind, type Type, type Union } from '../types/type';
import type { SpeltHints } from '../typing/keys';
import type { ModelClass } from './define-model';
import { deriveFamily, optionsOf, versioningOf, type Derivation } from './derive';
import { functionOf, shareOf, type Share } from './share';

/** What an instance has of its own. A data field may take the name of a member of `EnTT`. */
type OwnMembers<T> = {
  [K in keyof T as K extends keyof EnTT ? (T[K] extends EnTT[K] ? never : K) : Exclude<K, '~hints'>]: T[K];
};

export type Intersection<Models> = Models extends readonly [Class<infer T>, ...infer Rest]
  ? OwnMembers<T> & Intersection<Rest>
  : unknown;

export type FieldHints<Models> = Models extends readonly [Class<infer T>, ...infer Rest]
  ? SpeltHints<T> & FieldHints<Rest>
  : unknown;

/** A new model with the fields, rules and methods of all of these. A field that several have must suit each. */
export function intersect<const Models extends readonly [Class, Class, ...Class[]]>(
  ...models: Models
): ModelClass<Intersection<Models>, { fields: FieldHints<Models> }>;
export function intersect(...models: Class[]): unknown {
  if (models.length < 2) misuse('intersect needs two or more models');
  const sources = models.map((model) => schemaFor(model));
  const [family = sources[0]!, another] = sources.filter(({ subtypes }) => subtypes);
  if (another)
    misuse(`${family.name} and ${another.name} both have subtypes: hold one of them in a field instead`);
  return deriveFamily(family, (member) => join(sources.map((each) => (each === family ? member : each))));
}

function join(sources: readonly Schema[]): Derivation {
  const name = sources.map((source) => source.name).join('And');
  const shares = sources.map((source) => shareOf(source, name, source.fields));
  const keys = new Set(shares.flatMap(({ records }) => [...records.keys()]));
  const records = Array.from(keys, (key) => {
    const owners = shares.filter((share) => share.records.has(key));
    return [key, defining(`${name}.${key}`, () => joinField(key, owners))] as const;
  });
  defining(name, () => assertMembersAgree(shares));

  const all = sources.map(optionsOf);
  const unknownKeys = (['reject', 'keep'] as const).find((policy) =>
    sources.some((source) => source.unknownKeys === policy),
  );
  const contexts = [...new Set(shares.flatMap((share) => [...share.contexts.keys()]))];
  return {
    name,
    shares: defining(name, () => builderFirst(shares)),
    records: new Map(records),
    options: {
      ...versioningOf(shares),
      // For the fields that a subclass adds. Those of the sources keep their wire names in any case.
      naming: all.every(({ naming }) => naming === all[0]!.naming) ? all[0]!.naming : undefined,
      unknownKeys,
      ...(unknownKeys === 'keep' && restAmong(sources)),
      extensions: all.flatMap(({ extensions = [] }) => extensions),
      contexts: Object.fromEntries(contexts.map((context) => [context, joinContext(context, shares)])),
    },
  };
}

function restAmong(sources: readonly Schema[]): { rest: Type } | undefined {
  const [first, ...others] = sources.filter(({ rest }) => rest);
  const other = others.find(({ rest }) => !isSameType(first!.rest!.type, rest!.type));
  if (other) misuse(`${first!.name} and ${other.name} give their other keys different types`);
  return first && { rest: first.rest!.type };
}

/** The code of one source would otherwise call the method of another, or read its field. */
function assertMembersAgree(shares: readonly Share[]): void {
  const owners = new Map<PropertyKey, { source: Schema; meaning: unknown }>();
  for (const { gap, members, records, undecorated } of shares) {
    const { source } = gap;
    for (const key of [...members.keys(), ...records.keys(), ...undecorated]) {
      const member = members.get(key);
      const meaning = member ? functionOf(member) : records.has(key as string);
      const first = owners.get(key) ?? { source, meaning };
      if (first.meaning !== meaning && first.source !== source)
        misuse(
          `${first.source.name} and ${source.name} define "${String(key)}" in different ways: rename one`,
        );
      owners.set(key, first);
    }
  }
}

/** Only a class's own constructor can make its #private fields, and an instance has one constructor. */
function builderFirst(shares: readonly Share[]): readonly Share[] {
  const usersIn = ({ members }: Share): unknown[] =>
    [...members.values()].map(functionOf).filter(usesPrivateState);
  const [builder, ...others] = shares.filter((share) => usersIn(share).length);
  // Sources that come from one class have its #private fields in common.
  const another = others.find((other) => !usersIn(other).every((each) => usersIn(builder!).includes(each)));
  if (builder && another) {
    misuse(
      `${builder.gap.source.name} and ${another.gap.source.name} both have #private or accessor fields, ` +
        'and only one can: make those of the other ordinary fields',
    );
  }
  return builder ? [builder, ...shares.filter((share) => share !== builder)] : shares;
}

/** A source that lacks the context takes part as it is. A field is left out if any source leaves it out. */
function joinContext(name: string, shares: readonly Share[]): ContextOptions {
  const parts = shares.map(({ contexts, records }) => ({ ...contexts.get(name), records }));
  const having = (key: string): typeof parts => parts.filter(({ records }) => records.has(key));
  const rulesOf = (key: string): unknown[] =>
    having(key).flatMap(({ rules, records }) => toList(rules?.[key] ?? records.get(key)!.rules));
  const replaced = parts.flatMap(({ rules = {} }) => Object.keys(rules));
  return {
    exclude: parts.flatMap(({ include, exclude = [], records }) =>
      include ? [...records.keys()].filter((key) => !include.includes(key)) : exclude,
    ),
    optional: parts
      .flatMap(({ optional = [] }) => optional)
      .filter((key) =>
        having(key).every(({ optional, records }) => optional?.includes(key) || records.get(key)!.optional),
      ),
    // The cast: the records of a share hold resolved rules.
    rules: Object.fromEntries(replaced.map((key) => [key, rulesOf(key)])) as ContextOptions['rules'],
    nested: Object.assign({}, ...parts.map(({ nested }) => nested)) as ContextOptions['nested'],
  };
}

/** The options that cannot both hold if they differ. Of the others, such as a default, the last one given counts. */
const EXCLUSIVE = [
  'serialize',
  'deserialize',
  'get',
  'set',
  'readOnly',
  'fromMap',
  'toMap',
  'equals',
] as const;

/** One field of an intersection, from all the sources that have it. */
function joinField(name: string, owners: readonly Share[]): FieldRecord {
  const sources = owners.map(({ gap }) => gap.source);
  const fields = sources.map(({ byName }) => byName.get(name)!);
  const records = owners.map((share) => share.records.get(name)!);
  fields.forEach((field, index) =>
    fields.slice(0, index).forEach((earlier, at) => {
      const clash = clashOf(earlier, field);
      if (clash)
        misuse(`${sources[at]!.name} and ${sources[index]!.name} differ in its ${clash}: omit it from one`);
    }),
  );
  const joined = records.reduce(override);
  joined.alias ??= wireName(name, optionsOf(sources[0]!).naming);
  // Sources that inherit the field from one class say the same of it.
  if (fields.every(({ declaration }) => declaration && declaration === fields[0]!.declaration))
    return { ...joined, rules: records[0]!.rules };

  const typed = fields.find(({ isTyped }) => isTyped);
  return {
    ...joined,
    ...(typed && { type: withoutNull(typed.type) }),
    optional: fields.every(({ optional }) => optional),
    nullable: fields.every(({ nullable }) => nullable),
    rules: [...new Set(records.flatMap(({ rules = [] }) => rules))],
    handlers: records.flatMap(({ handlers = [] }) => handlers),
    tag: [...new Set(fields.flatMap(({ tags }) => tags))],
    after: records.flatMap(({ after }) => toList(after)),
  };
}

function clashOf(one: Field, other: Field): string | undefined {
  if (one.isTyped && other.isTyped && !isSameType(withoutNull(one.type), withoutNull(other.type)))
    return 'type';
  if (!areEqual([one.from, one.to], [other.from, other.to])) return 'wire name';
  const option = EXCLUSIVE.find((key) => {
    const [first, second] = [one.options[key], other.options[key]];
    return first !== undefined && second !== undefined && !areEqual(asWritten(first), asWritten(second));
  });
  return option && `${option.replace('Map', '')} option`;
}

/** Types are made anew by each declaration, so those that are nothing but their values or parts are compared by these. */
function isSameType(one: Type, other: Type, outer: readonly Type[] = []): boolean {
  if (one === other || outer.includes(one)) return true;
  const kind = one['~kind'];
  // A wrapper looks like the type that it wraps, and reads in a way of its own.
  if (kind !== other['~kind'] || 'wrapped' in one || 'wrapped' in other) return false;
  const { values } = one;
  if (values) return areEqual(new Set(values), new Set(other.values));
  const [parts = [], otherParts = []] = [one.parts, other.parts];
  return (
    isKind(one, 'list', 'set', 'map', 'record', 'tuple', 'nullable', 'union') &&
    (one as Union).pick === (other as Union).pick &&
    !(one.rest ?? (one as Union).otherwise) === !(other.rest ?? (other as Union).otherwise) &&
    parts.length === otherParts.length &&
    parts.every((part, index) => isSameType(part, otherParts[index]!, [...outer, one]))
  );
}
