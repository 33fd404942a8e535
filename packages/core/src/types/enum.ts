import { assertNoMore, assertOptions, misuse } from '../issues/errors';
import { listValues } from '../issues/issue';
import { isObject, isPlain } from '../shared/objects';
import { floatType, stringType } from './primitives';
import { scalar } from './scalar';
import type { JsonSchema, Type } from './type';

type Literal = string | number | boolean;

type MemberOf<M> = M extends readonly unknown[] ? M[number] : M[keyof M];

interface EnumOptions {
  /** The name of its definition in JSON Schema and OpenAPI. */
  name?: string | undefined;
  open?: false | undefined;
}

type Widened<T> = T extends string ? string & {} : T extends number ? number & {} : never;

/** The members, or any other string or number, which is kept as it is. */
export function enumOf<const M extends readonly Literal[] | Readonly<Record<string, Literal>>>(
  members: M,
  options: Omit<EnumOptions, 'open'> & { open: true },
): Type<MemberOf<M> | Widened<MemberOf<M>>>;
/** One of a list of values, or of the members of a TypeScript enum, as one named definition in a schema. */
export function enumOf<const M extends readonly Literal[] | Readonly<Record<string, Literal>>>(
  members: M,
  options: EnumOptions,
): Type<MemberOf<M>>;
/** One of a list of values, or of the members of a TypeScript enum. With one value, it tags a subtype. */
export function enumOf<const M extends readonly Literal[] | Readonly<Record<string, Literal>>>(
  members: M,
): Type<MemberOf<M>>;
export function enumOf(members: object, ...rest: unknown[]): Type {
  if (!isObject(members)) misuse(`enumOf takes a list or an enum, such as ['a', 'b']`);
  const options = isPlain(rest[0]) ? (rest.shift() as { name?: unknown; open?: unknown }) : {};
  assertNoMore('enumOf', rest);
  assertOptions(options, /^(name|open)$/);
  const { name, open } = options;
  if (name !== undefined && (typeof name !== 'string' || !name)) misuse('the name of an enum must be text');
  const values = [...new Set<unknown>(Array.isArray(members) ? members : valuesOfEnum(members))];
  if (!values.length || !values.every(isLiteral))
    misuse('enumOf needs one or more strings, numbers or booleans');
  const allowed = new Set<unknown>(values);
  const kinds = new Set(values.map((value) => typeof value));
  const describe = (): JsonSchema => ({
    ...(kinds.size === 1 && { type: [...kinds][0] }),
    enum: [...values],
  });
  const closed = scalar({
    expected: values.length === 1 ? listValues(values) : `one of ${listValues(values)}`,
    params: { kind: 'enum', values },
    values,
    is: (value) => allowed.has(value),
    fromText: (text) => values.find((value) => String(value).trim() === text),
    // The key is text, so that an enum which several fields spell out is still one definition.
    describe: name
      ? (describer) => describer.named(JSON.stringify([name, values]), name, describe)
      : describe,
  });
  return open ? opened(closed, values) : closed;
}

function opened(closed: Type, known: readonly unknown[]): Type {
  const base =
    [stringType, floatType].find((type) => known.every(type.is)) ??
    misuse('an open enum has only strings or only numbers');
  const describe: Type['describe'] = (describer) => {
    const any = base.describe(describer);
    return { ...any, anyOf: [closed.describe(describer), any] };
  };
  return { ...base, known, describe };
}

function isLiteral(value: unknown): value is Literal {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** A numeric enum also maps each number back to its name. Those entries are not members. */
function valuesOfEnum(members: object): unknown[] {
  const entries = new Map<unknown, unknown>(Object.entries(members));
  const isReverse = (key: unknown, value: unknown): boolean =>
    typeof entries.get(value) === 'number' && String(entries.get(value)) === key;
  return [...entries].filter(([key, value]) => !isReverse(key, value)).map(([, value]) => value);
}
