import fc from 'fast-check';
import * as entt from 'entt-models';
import { leaves, Money, type Leaf } from '../properties/leaves';

/** Texts that each get past the type, and are then refused by one kind of check. */
export const BAD = {
  field: 'spoilt',
  function: 'vetoed',
  model: 'banana',
  setter: 'thrown',
  sibling: 'meddle',
};

const leaf = (type: entt.TypeSpec, valid: unknown[], ...rules: entt.RuleSpec[]): Omit<Leaf, 'json'> => ({
  type,
  rules,
  valid: fc.constantFrom(...valid),
  preset: valid[0],
});

const isText: Parameters<typeof entt.propType>[0] = (props, name) =>
  typeof props[name] === 'string' ? null : new Error('must be text');

const textFile = (text: string) => new File([text], `${text}.txt`, { type: 'text/plain' });

/** The types with no parts: those of the properties that vary the data, and the few that they have no use for. */
export const LEAVES = {
  text: leaf(String, ['plain', 'other ', ' padded ', ''], entt.noneOf([BAD.field])),
  ...leaves,
  lowered: leaf(entt.normalized(String, entt.lowerCase), ['low', 'HIGH']),
  forbidden: leaf(entt.nullable(String), [null], entt.forbidden()),
  propType: leaf(String, ['a', 'b'], entt.propType(isText)),
  instance: leaf(entt.instanceOf(Money), [new Money(1), new Money(2)]),
  file: leaf(entt.fileOf({ maxSize: 2, types: ['text/*'] }), [textFile('a'), textFile('bc')]),
};

/** The leaves that have no form in JSON. */
export const UNSENDABLE = ['instance', 'file'] as const;

export const isUnsendable = (core: unknown) => UNSENDABLE.some((name) => name === core);

/** What a wrapper needs to make data: how many items a collection has, and a way to make each. */
export interface Filling {
  isWire: boolean;
  keys: string[];
  item(key?: string): unknown;
}

interface Wrapper {
  type(inner: any): entt.TypeSpec;
  data(filling: Filling): unknown;
  canBeEmpty?: boolean;
}

const items = ({ keys, item }: Filling) => keys.map((key) => item(key));
const entries = ({ keys, item }: Filling) => keys.map((key) => [key, item(key)] as const);
const record = (filling: Filling) => Object.fromEntries(entries(filling));
const map = (filling: Filling) => (filling.isWire ? record(filling) : new Map(entries(filling)));
const around = (type: Wrapper['type']): Wrapper => ({ type, data: ({ item }) => item() });
const collection = (type: Wrapper['type'], data: Wrapper['data']): Wrapper => ({
  type,
  data,
  canBeEmpty: true,
});

export const WRAPPERS = {
  list: collection((inner) => [inner], items),
  set: collection(entt.setOf, (filling) => (filling.isWire ? items(filling) : new Set(items(filling)))),
  map: collection(entt.mapOf, map),
  record: collection(entt.recordOf, record),
  delimitedList: collection((inner) => entt.delimited([inner]), items),
  tuple: { type: (inner) => entt.tupleOf(inner, Boolean), data: ({ item }) => [item(), true] } as Wrapper,
  openTuple: {
    type: (inner) => entt.tupleOf(Boolean, { rest: inner }),
    data: (filling) => [true, ...items(filling)],
  } as Wrapper,
  skippingList: collection((inner) => entt.skipInvalid([inner]), items),
  skippingMap: collection((inner) => entt.skipInvalid(entt.mapOf(inner)), map),
  // The name says that it admits null.
  nullableTypeWithFallback: around((inner) => entt.fallback(inner, null)),
  nullableType: around(entt.nullable),
  union: around((inner) => entt.unionOf(entt.enumOf(['rival']), inner)),
  coercedType: around(entt.coerced),
  jsonTextType: around(entt.jsonText),
  normalizedType: around((inner) => entt.normalized(inner, (value: unknown) => value)),
  lazy: around((inner) => () => inner),
};

export type LeafName = keyof typeof LEAVES;
export type WrapperName = keyof typeof WRAPPERS;
