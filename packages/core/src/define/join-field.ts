import { areEqual } from '../compare/equal';
import { misuse } from '../issues/errors';
import { asWritten, type Field } from '../schema/field';
import type { FieldRecord } from '../schema/registry';
import { wireName } from '../schema/wire-names';
import { override, toList } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import { isKind, type Type, type Union } from '../types/type';
import { optionsOf } from './derived-model';
import type { Share } from './share';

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
export function joinField(name: string, owners: readonly Share[]): FieldRecord {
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
    parts.length === otherParts.length &&
    parts.every((part, index) => isSameType(part, otherParts[index]!, [...outer, one]))
  );
}
