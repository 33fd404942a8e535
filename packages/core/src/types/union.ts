import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { entriesOf, isPlain, type Loose } from '../shared/objects';
import { isModelType } from './model';
import { unionReader } from './read-union';
import { type Infer, toType, type TypeSpec } from './spec';
import type { StandIn } from './stand-in';
import { type Describer, isKind, isType, type JsonSchema, type Type, type Union } from './type';

export interface UnionOptions {
  /** Chooses among the options by looking at the input. Undefined means that none fits. */
  pick(input: Loose): TypeSpec | undefined;
}

/** One of several types: the model that a tag field names, or else the first that fits. */
export function unionOf<const S extends readonly TypeSpec[]>(
  ...specs: S
): Type<Infer<S[number]>, StandIn<S[number], 'written'>, StandIn<S[number], 'sent'>>;
/** One of several types, chosen by a function of yours. */
export function unionOf<const S extends readonly TypeSpec[]>(
  ...specs: [...S, UnionOptions]
): Type<Infer<S[number]>, StandIn<S[number], 'written'>, StandIn<S[number], 'sent'>>;
export function unionOf(...specs: readonly unknown[]): Type {
  const last = specs.at(-1);
  const pick = isPlain(last) && !isType(last) ? (last as Partial<UnionOptions>).pick : undefined;
  if (pick) assertOptions(last, /^pick$/);
  if (pick && typeof pick !== 'function') misuse('pick must be a function that gives a type');
  const parts = (pick ? specs.slice(0, -1) : specs).map(toType);
  if (!parts.length) misuse('unionOf needs at least one type');
  return unionType(parts, pick);
}

export function unionType(parts: Type[], pick?: Union['pick']): Union {
  const union: Union = {
    '~kind': 'union',
    get expected() {
      return [...new Set(parts.map((part) => part.expected))].join(' or ');
    },
    get held() {
      return [...new Set(parts.map((part) => part.held ?? part.expected))].join(' or ');
    },
    parts,
    pick,
    is: (value) => parts.some((part) => part.is(value)),
    reader: (mode) => unionReader(union, mode),
    write(value, writer, depth) {
      // Two kinds of list look alike from outside, so the items decide between them.
      const fitting = parts.filter((part) => part.is(value));
      const best = fitting.length > 1 ? fitting.find((part) => holds(part, value)) : undefined;
      return writer.value(best ?? fitting[0]!, value, depth);
    },
    describe: (describer) => describeUnion(union, describer),
  };
  return union;
}

function describeUnion(union: Union, describer: Describer): JsonSchema {
  const options = new Map(union.parts.map((part) => [part, describer.type(part)]));
  const tag = describer.tagOf(union);
  const [key, ...deeper] = tag?.paths[0] ?? [];
  if (!tag || deeper.length) return { anyOf: [...options.values()] };

  const oneOf = union.parts.filter(isModelType).map((part) => options.get(part)!);
  const mapping = Array.from(tag.options, ([value, part]) => [value, options.get(part)!.$ref]);
  // A tag with a default is optional in its own model, but nothing can be chosen without it.
  const tagged: JsonSchema = { type: 'object', required: [key], oneOf };
  if (describer.isOpenApi)
    tagged.discriminator = { propertyName: key, mapping: Object.fromEntries(mapping) as unknown };
  const scalars = [...options.values()].filter((option) => !oneOf.includes(option));
  return scalars.length ? { anyOf: [tagged, ...scalars] } : tagged;
}

function holds(type: Type, value: unknown): boolean {
  const { parts } = type;
  if (!parts || !isKind(type, 'list', 'tuple', 'set', 'map', 'record')) return true;
  return entriesOf(value)!.every(([, item]) => parts.some((part) => part.is(item)));
}
