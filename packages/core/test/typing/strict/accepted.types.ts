// What the strict checks must let through.
import { expectTypeOf } from 'expect-type';
import {
  Bytes,
  EnTT,
  Entity,
  Integer,
  Property,
  Unknown,
  Validate,
  create,
  defineModel,
  each,
  email,
  enumOf,
  fileOf,
  instanceOf,
  intersect,
  jsonText,
  mapOf,
  min,
  minLength,
  normalized,
  nullable,
  omit,
  oneOf,
  partial,
  pick,
  present,
  recordOf,
  rule,
  serialize,
  setOf,
  standardSchema,
  trim,
  tupleOf,
  unionOf,
  unique,
  watch,
  when,
  type FieldDecorator,
  type PropertyOptions,
  type RuleSpec,
  type Wire,
  type WireInput,
} from 'entt-models';
import { Customer, Line, Order, Point, input, order } from '../models';

type Id = string & { readonly brand: 'Id' };
enum Size {
  Small = 's',
  Large = 'l',
}
interface Settings {
  theme: string;
}
declare class Decimal {
  toExponential(): string;
}
declare const anyRules: RuleSpec[];
const Text = (options?: Pick<PropertyOptions, 'optional'>) => Property(String, options);
const Annotated = (): FieldDecorator<string> => Property(String, { optional: true });

export class Fields extends EnTT {
  @Property(String) id!: Id;
  @Property([String]) ids!: readonly Id[];
  @Property(setOf(String)) members!: ReadonlySet<Id>;
  @Property(mapOf([String])) byId!: ReadonlyMap<Id, readonly Id[]>;
  @Property(recordOf(String)) names!: Record<string, Id>;
  @Property(tupleOf(String, Number)) pair!: readonly [Id, number];
  @Property(enumOf(Size)) size!: Size;
  @Property(enumOf(['a', 'b'])) wider!: string;
  @Property(Boolean) flag = false;
  @Property(Object) settings!: Settings;
  @Property([Unknown]) many!: Settings[];
  @Property(Unknown) anything: unknown;
  @Property(String, { optional: true, nullable: true }) both?: string | null;
  @Property(nullable(Date)) at!: Date | null;
  @Property([nullable(Line)]) gaps!: (Line | null)[];
  @Property(String, { default: 'x' }) defaulted?: string;
  @Property(String, { default: 'x', optional: true }) alwaysThere!: string;
  @Property(enumOf(['a', 'b']), { default: () => 'a' }) made!: 'a' | 'b';
  @Property(String, { default: (self) => self.id }) copied!: string;
  @Property(String, { default: '' }) branded!: Id;
  @Property([Line], { default: [] }) lines!: Line[];
  @Property(Customer, { default: () => ({ name: 'Acme' }) }) customer!: Customer;
  @Property(mapOf(Line), { default: () => new Map() }) extras!: Map<string, Line>;
  @Property(String, { nullable: true, default: null }) note!: string | null;
  @Text({ optional: true }) wrapped?: string;
  @Annotated() annotated?: string;
}

export class Uploads extends EnTT {
  @Property(fileOf()) f!: File;
  @Property(fileOf({ maxSize: 1 }), { optional: true }) cover?: File;
  @Property([fileOf({ types: ['image/*'] })]) @Validate(minLength(1)) photos!: File[];
  @Property(jsonText([Integer])) @Validate(minLength(1)) ids!: number[];
  @Property(jsonText(nullable(String))) note!: string | null;
}

export class Rules extends EnTT {
  @Property(BigInt) @Validate(min(1)) big!: bigint;
  @Property(instanceOf(Decimal)) @Validate(min(0)) price!: Decimal;
  @Property(unionOf(String, Number)) @Validate(min(1)) either!: string | number;
  @Property(String, { optional: true }) @Validate(present(), email(), oneOf(['a'])) text?: Id;
  @Property([String]) @Validate(minLength(1), each(email(), minLength(3))) list!: readonly string[];
  @Property(mapOf([Number])) @Validate(minLength(1), each(each(min(0)))) deep!: Map<string, number[]>;
  @Property(Object) @Validate(minLength(1), each(email())) settings!: Settings;
  @Property(String) @Validate(each(email()), when((value) => value, email())) single!: string;
  @Property(String) @Validate((value) => value.length > 0, rule('any', (value) => value.ok)) loose!: string;
  @Property(String) @Validate(...anyRules) spread!: string;
  @Property(Bytes) @Validate(minLength(1)) bytes!: Uint8Array;
  @Property([normalized(String, trim)]) @Validate(unique()) distinct!: string[];
  @Property(recordOf(Number, { keys: enumOf(Size) })) @Validate(each(min(0))) stock!: Partial<
    Record<Size, number>
  >;
  @Property(Unknown) @Validate(min(1)) anything: unknown;
}

export class Page<Item, Cursor extends string> extends EnTT {
  @Property([Unknown]) @Validate(minLength(1)) items!: Item[];
  @Property(Unknown) first!: Item;
  @Property(String) @Validate(minLength(1)) cursor!: Cursor;
}

// `create` asks only for what has no other way to get a value.
{
  class Cart extends EnTT {
    declare readonly '~hints'?: { fields: { lines: { default: true }; isOpen: { local: true } } };
    @Property(Integer) readonly id!: number;
    @Property(Customer) customer!: Customer;
    @Property([Line]) lines: Line[] = [];
    isOpen = false;
    get count(): number {
      return this.lines.length;
    }
  }
  Cart.create({ id: 1, customer: { name: 'Acme', email: undefined } });
  Cart.create({ customer: new Customer(), lines: [new Line()] });
  Cart.create({}, { validate: false });
  create(Point, undefined, { validate: false });
  omit(Cart, ['customer']).create();
  partial(Cart).create();

  const Product = defineModel('Product', {
    name: String,
    stock: { type: Integer, default: () => 0, rules: min(0) },
  });
  Product.create({ name: 'Bolt' });
  new Product({ name: 'Bolt' });
  pick(Product, ['stock']).create({});
  intersect(Product, Cart).create({ name: 'Bolt', customer: { name: 'Acme' } });
}

// Paths lead through lists, Maps and optional models, and text that is not a literal is not checked.
{
  const index = Number(input);
  order.watch('lines.0.price', () => {});
  order.watch(`lines.${index}.price`, () => {});
  order.watch('lines.length', () => {});
  order.watch('extras.gift.price', () => {});
  order.watch(String(input), () => {});
  order.watch(String(input).split('.'), () => {});
  order.watch(({ source }) => expectTypeOf(source).toEqualTypeOf<Order>());
  watch(order, ['lines', index, 'price'], ({ source }) => expectTypeOf(source).toEqualTypeOf<Order>());
  watch(new Fields(), 'anything.at.all', () => {});
  watch(new Fields(), 'gaps.1.price', () => {});
  watch(input as object, 'name', () => {});

  order.serialize({ exclude: ['id', 'total'] });
  serialize({ orders: [order] }, { exclude: ['id'] });
  serialize(input, { exclude: ['id'] });
  serialize(order, { exclude: String(input).split(',') });
}

@Entity({ contexts: { summary: { exclude: ['note'], nested: { lines: false } } } })
export class Watching extends Order {
  start(): string {
    this.watch('customer.name', () => {});
    this.serialize({ exclude: ['note'] });
    return this.serialize().createdAt;
  }
}

@Entity({ construct: ({ cents }) => new Money(cents), contexts: { bare: { include: ['cents'] } } })
export class Money {
  @Property(Integer) readonly cents: number;
  private constructor(cents: number) {
    this.cents = cents;
  }
}
expectTypeOf(create(Money, { cents: 1 })).toEqualTypeOf<Money>();

// `serialize` and a Standard Schema have real types, unless an option changes the shape.
{
  expectTypeOf(order.serialize()).toEqualTypeOf<Wire<Order>>();
  expectTypeOf(serialize([order])).toEqualTypeOf<Wire<Order>[]>();
  expectTypeOf(serialize(input)).toBeAny();
  expectTypeOf(order.serialize({ context: 'summary' })).toBeAny();
  expectTypeOf(standardSchema(Order)['~standard'].types!.input).toEqualTypeOf<WireInput<Order>>();
  expectTypeOf(standardSchema(Order, { source: 'query' })['~standard'].types!.input).toBeAny();
}
