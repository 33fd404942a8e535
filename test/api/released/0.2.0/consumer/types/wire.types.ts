import { expectTypeOf } from 'expect-type';
import {
  Bytes,
  EnTT,
  Integer,
  Property,
  codec,
  coerced,
  defineModel,
  delimited,
  enumOf,
  intersect,
  mapOf,
  normalized,
  nullable,
  partial,
  pick,
  recordOf,
  setOf,
  timestamp,
  trim,
  tupleOf,
  unionOf,
  type Wire,
  type WireInput,
} from 'entt-models';
import { Customer, Order, Point } from './models';

declare function wireOf<S>(spec: S): Wire<S>;

class Cents {
  constructor(readonly count: number) {}
}
const cents = codec({
  name: 'amount',
  wire: Integer,
  is: (value) => value instanceof Cents,
  decode: (count) => new Cents(count),
  encode: (value) => value.count,
});

// A class has its data fields, each in its JSON form.
{
  type Line = { quantity: number; price: number };
  expectTypeOf<Wire<Order>>().toEqualTypeOf<{
    id: number;
    createdAt: string;
    status: 'open' | 'paid';
    note: string | null;
    customer: { name: string; email?: string };
    lines: Line[];
    extras: Record<string, Line>;
    total: number;
  }>();
  expectTypeOf<Wire<typeof Order>>().toEqualTypeOf<Wire<Order>>();
  expectTypeOf<Wire<Point[]>>().toEqualTypeOf<{ x: number; y: number }[]>();
  expectTypeOf<WireInput<Order>['total']>().toEqualTypeOf<number | undefined>();

  class Folder extends EnTT {
    @Property(() => [Folder]) children!: Folder[];
    @Property(BigInt) size!: bigint;
    @Property(Object) labels!: { addedAt: Date };
  }
  expectTypeOf<Wire<Folder>['children'][0]['children'][0]['size']>().toEqualTypeOf<string>();
  expectTypeOf<Wire<Folder, 'snake_case'>['labels']>().toEqualTypeOf<{ addedAt: string }>();
}

// Names are spelt as at run time.
{
  interface Names {
    userID: 1;
    parseHTMLText: 1;
    line2Total: 1;
    x: 1;
  }
  expectTypeOf<keyof Wire<Names, 'snake_case'>>().toEqualTypeOf<
    'user_id' | 'parse_html_text' | 'line2_total' | 'x'
  >();
  expectTypeOf<keyof Wire<Names, 'kebab-case'>>().toEqualTypeOf<
    'user-id' | 'parse-html-text' | 'line2-total' | 'x'
  >();
  expectTypeOf<keyof Wire<Names, 'PascalCase'>>().toEqualTypeOf<
    'UserID' | 'ParseHTMLText' | 'Line2Total' | 'X'
  >();
  expectTypeOf<keyof Wire<Order, 'PascalCase'>['Customer']>().toEqualTypeOf<'Name' | 'Email'>();
}

// A class can say what its decorators do.
{
  class User extends EnTT {
    declare readonly '~hints'?: {
      naming: 'snake_case';
      fields: {
        password: { serialize: false };
        zip: { from: 'address.zip'; default: true };
        credit: { written: number; sent: number };
        isOpen: { local: true };
      };
    };
    firstName!: string;
    password!: string;
    zip = '';
    credit!: Cents;
    isOpen = false;
  }
  expectTypeOf<Wire<User>>().toEqualTypeOf<{ first_name: string; zip: string; credit: number }>();
  expectTypeOf<WireInput<User>>().toEqualTypeOf<{
    first_name: string;
    password: string;
    address?: { zip?: string };
    credit: number;
  }>();
}

// `defineModel` needs no hints.
{
  const Invoice = defineModel(
    'Invoice',
    {
      invoiceId: { type: BigInt, deserialize: false },
      dueAt: { type: Date, nullable: true, alias: 'due' },
      netAmounts: mapOf([nullable(cents)]),
      pageCount: { type: Integer, default: 1 },
      secretCode: { type: String, serialize: false },
      margin: { type: Number, serialize: ['admin'] },
      city: { type: String, from: ['address.city', 'town'], to: 'address.city' },
      zip: { type: String, optional: true, from: 'zip\\.code', to: 'address.zip' },
      isPaid: {
        type: Boolean,
        serialize: (paid) => (paid ? 1 : 0),
        deserialize: (flag: 0 | 1) => flag === 1,
      },
      billedTo: () => Customer,
      grossTotal: cents,
    },
    {
      naming: 'snake_case',
      methods: {
        get grossTotal(): Cents {
          return new Cents(0);
        },
        get label(): string {
          return '';
        },
      },
    },
  );
  type Invoice = InstanceType<typeof Invoice>;
  expectTypeOf<Wire<Invoice>>().toEqualTypeOf<{
    invoice_id: string;
    due: string | null;
    net_amounts: Record<string, (number | null)[]>;
    page_count: number;
    margin?: number;
    address: { city: string; zip?: string };
    is_paid: 0 | 1;
    billed_to: { name: string; email?: string };
    gross_total: number;
  }>();
  expectTypeOf<WireInput<typeof Invoice>>().toEqualTypeOf<{
    due: string | null;
    net_amounts: Record<string, (number | null)[]>;
    page_count?: number;
    secret_code: string;
    margin: number;
    address: { city: string };
    'zip.code'?: string;
    is_paid: 0 | 1;
    billed_to: { name: string; email?: string };
  }>();

  // What is made from it keeps its spelling.
  class Reminder extends Invoice {
    @Property(Date) sentAt!: Date;
  }
  expectTypeOf<Wire<Reminder>['sent_at' | 'invoice_id']>().toEqualTypeOf<string>();
  const Due = partial(pick(Invoice, ['dueAt', 'pageCount']));
  expectTypeOf<Wire<typeof Due>>().toEqualTypeOf<{ due?: string | null; page_count?: number }>();
  const Batch = defineModel('Batch', { allDue: [Due] });
  expectTypeOf<Wire<typeof Batch>>().toEqualTypeOf<{ allDue: Wire<typeof Due>[] }>();
  const Both = intersect(Due, Batch);
  expectTypeOf(wireOf(Both)).toEqualTypeOf<{
    due?: string | null;
    page_count?: number;
    allDue: Wire<typeof Due>[];
  }>();

  const Stored = defineModel('Stored', { name: String }, { migrations: [(old) => ({ name: old.title })] });
  expectTypeOf<Wire<typeof Stored>>().toEqualTypeOf<{ name: string; _v: number }>();
  expectTypeOf<WireInput<typeof Stored>>().toEqualTypeOf<{ name: string; _v?: number }>();
  const Named = pick(Stored, ['name']);
  expectTypeOf(wireOf(Named)).toEqualTypeOf<{ name: string }>();

  const Shouted = defineModel('Shouted', { name: String }, { naming: (name) => name.toUpperCase() });
  expectTypeOf(wireOf(Shouted)).toEqualTypeOf<Record<string, unknown>>();
}

// So does any type.
{
  const mixed = tupleOf(setOf(cents), unionOf(cents, Date));
  expectTypeOf(wireOf(mixed)).toEqualTypeOf<[number[], number | string]>();
  const converted = tupleOf(Bytes, normalized(String, trim), coerced(Integer), delimited(timestamp('s')));
  expectTypeOf(wireOf(converted)).toEqualTypeOf<[string, string, number, number[]]>();
  expectTypeOf<WireInput<typeof converted>>().toEqualTypeOf<[string, string, number | string, number[]]>();
  const keyed = recordOf(mapOf(cents, { keys: enumOf(['eur']) }), { keys: enumOf(['net']) });
  expectTypeOf(wireOf(keyed)).toEqualTypeOf<{ net?: { eur?: number } }>();
}
