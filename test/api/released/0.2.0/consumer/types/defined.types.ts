import { expectTypeOf } from 'expect-type';
import {
  Integer,
  Property,
  defineModel,
  enumOf,
  min,
  omit,
  parse,
  partial,
  pick,
  type EnTT,
  type TypeSpec,
} from 'entt-models';
import { Customer, Line, Order, Point, input } from './models';

declare function fieldsOf<T>(instance: T): Omit<T, keyof EnTT>;

const Product = defineModel(
  'Product',
  {
    name: String,
    tags: [String],
    maker: () => Customer,
    size: enumOf(['s', 'm']),
    stock: { type: Integer, default: 0, rules: [min(0)] },
    note: { type: String, optional: true },
    soldOut: { type: Date, nullable: true },
    extra: { optional: true },
  },
  {
    methods: {
      label(prefix: string) {
        expectTypeOf(this.stock).toEqualTypeOf<number>();
        return prefix + this.name;
      },
    },
  },
);
type Product = InstanceType<typeof Product>;

// `defineModel` infers the instance.
{
  const product = Product.parse(input);
  expectTypeOf(product).toEqualTypeOf<Product>();
  expectTypeOf(product).toExtend<EnTT>();
  expectTypeOf<Omit<Product, keyof EnTT | 'label'>>().toEqualTypeOf<{
    name: string;
    tags: string[];
    maker: Customer;
    size: 's' | 'm';
    stock: number;
    note?: string;
    soldOut: Date | null;
    extra?: unknown;
  }>();
  expectTypeOf(product.label('')).toEqualTypeOf<string>();
  expectTypeOf(parse([Product], input)).toEqualTypeOf<Product[]>();
  product.watch(({ source }) => expectTypeOf(source).toEqualTypeOf<Product>());
}

// It checks values and props.
{
  new Product({ name: 'Bolt', maker: { name: 'Acme' } });
  Product.create({ soldOut: null });
  // @ts-expect-error: the wrong type
  new Product({ stock: '1' });
  // @ts-expect-error: no such field
  Product.create({ title: 'Bolt' });
  // @ts-expect-error: a name is not a type
  defineModel('Bad', { name: 'string' });
  // @ts-expect-error: the wrong type of option
  defineModel('Bad', { name: { type: String, optional: 'yes' } });
}

// The class can be extended and nested, and its data may take a name of EnTT's.
{
  class Offer extends Product {
    @Property(Number) price!: number;
    @Property([Product]) related: Product[] = [];
  }
  expectTypeOf(Offer.parse(input)).toEqualTypeOf<Offer>();
  Offer.create({ name: 'Bolt', price: 1, related: [{ name: 'Nut' }] });

  const Reply = defineModel('Reply', { errors: [String] });
  expectTypeOf(Reply.parse(input).errors).toEqualTypeOf<string[]>();
  Reply.create({ errors: ['late'] });
}

// A model that names itself needs an annotation, as any recursive constant does.
{
  const Folder = defineModel('Folder', {
    name: String,
    parent: { type: (): TypeSpec => Folder, optional: true },
  });
  expectTypeOf(Folder.parse(input).name).toEqualTypeOf<string>();
  expectTypeOf(Folder.parse(input).parent).toBeUnknown();
}

// Derived classes have the fields that they keep, and no others.
{
  const Summary = pick(Order, ['id', 'lines']);
  expectTypeOf(fieldsOf(Summary.parse(input))).toEqualTypeOf<{ id: number; lines: Line[] }>();
  expectTypeOf(pick(Product, ['note']).parse(input).note).toEqualTypeOf<string | undefined>();

  const draft = omit(Order, ['id']).parse(input);
  expectTypeOf(draft.customer).toEqualTypeOf<Customer>();
  expectTypeOf(draft).not.toHaveProperty('id');
  expectTypeOf(draft).not.toHaveProperty('pay');

  expectTypeOf(fieldsOf(partial(Point).parse(input))).toEqualTypeOf<{ x?: number; y?: number }>();
  expectTypeOf(partial(Summary).parse(input).id).toEqualTypeOf<number | undefined>();

  // @ts-expect-error: no such field
  pick(Order, ['identifier']);
  // @ts-expect-error: a method is not a field
  omit(Order, ['pay']);
  // @ts-expect-error: left out
  Summary.create({ status: 'open' });
}
