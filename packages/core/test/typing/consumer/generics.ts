// Generic helpers in a package that is compiled with `declaration: true`, with the strict checks and without them.
import { expectTypeOf } from 'expect-type';
import {
  EnTT,
  Integer,
  Property,
  coerced,
  defineModel,
  intersect,
  mapOf,
  minLength,
  nullable,
  partial,
  standardSchema,
  timestamp,
  unionOf,
  type Props,
  type Rule,
  type Type,
  type TypeSpec,
  type Wire,
  type WireInput,
} from 'entt-models';

export class Order extends EnTT {
  @Property(Integer) id!: number;
}

export function pageOf<const Item extends TypeSpec>(item: Item, name = 'Page') {
  return defineModel(name, { items: [item], count: Integer });
}
export const okOf = <const Item extends TypeSpec>(item: Item) => defineModel('Ok', { value: item });
export const replyOf = <const Item extends TypeSpec>(item: Item) =>
  defineModel('Reply', { page: pageOf(item), first: { type: item, optional: true } });
export const batchOf = <const Item extends TypeSpec>(item: Item) =>
  defineModel('Batch', { items: { type: [item], default: [], rules: minLength(1) } });
export const settingOf = <T>(type: Type<T>, preset: T, rules: Rule<T>) =>
  defineModel('Setting', { value: { type, default: preset, rules } });
export const modelOf = <const P extends Props>(props: P) => defineModel('Model', props);
export const rowOf = <const P extends Props>(props: P) => defineModel('Row', { ...props, id: Integer });

export const withId = <Model extends new () => object>(model: Model) => intersect(model, Order);
export const draftOf = <const Item extends TypeSpec>(item: Item) => partial(pageOf(item));
export const loadPage = <const Item extends TypeSpec>(item: Item, input: unknown) =>
  pageOf(item).parse(input);
export const schemaFor = <const S extends TypeSpec>(type: S) => standardSchema(type);
export const wrappersOf = <const S extends TypeSpec>(type: S) =>
  [coerced(type), nullable(type), mapOf(type), unionOf(type, String)] as const;
export const written = <T extends EnTT>(model: T) => model.serialize();
export const writtenIn = <T extends EnTT, C extends string>(model: T, context: C) =>
  [model.serialize({ context }), model.serialize({ context: 'card' })] as const;
export const cardOf = <const Item extends TypeSpec>(item: Item) =>
  defineModel(
    'Card',
    { item, id: Integer },
    { contexts: { card: { include: ['item'], rules: { id: () => true } } } },
  );
export const inCard = <T>(received: Wire<T, undefined, 'card'>) => ({ received });
export const members = [Order.parse, Order.parsePatch, new Order().validate] as const;
export const exchange = <T>(sent: WireInput<T>, received: Wire<T>) => ({ sent, received });

expectTypeOf(pageOf(Order).parse({}).items).toEqualTypeOf<Order[]>();
expectTypeOf(okOf(Order).parse({}).value).toEqualTypeOf<Order>();
expectTypeOf(replyOf(Date).parse({}).first).toEqualTypeOf<Date | undefined>();
expectTypeOf(rowOf({ name: String }).parse({}).name).toEqualTypeOf<string>();
expectTypeOf(withId(okOf(String)).parse({}).value).toEqualTypeOf<string>();

export const Times = pageOf(timestamp('s'));
expectTypeOf<Wire<typeof Times>>().toEqualTypeOf<{ items: number[]; count: number }>();
