// The models that the stored files of every release were written with. Add models here, and change none.
import { Decimal } from 'decimal.js';
// prettier-ignore
import {
  Bytes, codec, coerced, DateOnly, dateTime, defineModel, delimited, Entity, EnTT, enumOf, from, Integer, intersect, mapOf,
  normalized, nullable, omit, Property, recordOf, Serializable, setOf, timestamp, to, trim, tupleOf, unionOf, Unknown,
  type EntityOptions,
} from 'entt-models';

enum Level {
  Low = 1,
  High = 2,
}

export const Scalars = defineModel('Scalars', {
  texts: [String],
  numbers: [Number],
  integer: Integer,
  flags: [Boolean],
  bigints: [BigInt],
  dates: [Date],
  local: dateTime({ assume: '+01:00' }),
  day: DateOnly,
  size: enumOf(['s', 'm']),
  level: enumOf(Level),
  cleared: { type: String, nullable: true },
  absent: { type: String, optional: true },
  object: Object,
  anything: [Unknown],
});

const Amount = codec({
  name: 'amount',
  wire: String,
  is: Decimal.isDecimal,
  decode: (text) => new Decimal(text),
  encode: (amount: Decimal) => amount.toFixed(2),
});

const UnixTime = codec({
  name: 'Unix time',
  wire: Integer,
  is: (value) => value instanceof Date,
  decode: (seconds) => new Date(seconds * 1000),
  encode: (date: Date) => date.getTime() / 1000,
});

export const Codecs = defineModel('Codecs', { price: Amount, byRegion: mapOf(Amount), seenAt: [UnixTime] });

export class Category extends EnTT {
  @Property(String) name!: string;
  @Property([() => Category]) children: Category[] = [];
}

export const Containers = defineModel('Containers', {
  grid: [[nullable(Number)]],
  pair: tupleOf(DateOnly, BigInt),
  set: setOf(String),
  record: recordOf(Date),
  map: mapOf(setOf(Integer)),
  either: [unionOf(Date, Number, Category)],
  tree: Category,
});

export const named = (naming: EntityOptions['naming']) =>
  defineModel(
    'Named',
    { displayName: String, homeURL: String, line2Text: String, userID: Integer },
    { naming },
  );

@Entity({ naming: 'snake_case' })
export class Shop extends EnTT {
  @Property(String) @Serializable({ alias: '@id' }) id!: string;
  @Property(String) @from(['address.city', 'town']) @to('place.city') cityName!: string;
  @Property(String) @from('address.zip') @to('place.zip') zipCode!: string;
  @Property(String) @from('a\\.b') @to('a\\.b') dotted!: string;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) apiKey?: string;

  @Property([String])
  @Serializable({ serialize: (tags) => tags.join(','), deserialize: (text) => text.split(',') })
  tagList!: string[];

  @Property(String) get label() {
    return `${this.zipCode} ${this.cityName}`;
  }
}

@Entity({ subtypes: () => [Card, Transfer] })
export abstract class Payment extends EnTT {
  @Property(Number) amount!: number;
}

export class Card extends Payment {
  @Property(enumOf(['card'])) method = 'card' as const;
}

export class Transfer extends Payment {
  @Property(enumOf(['transfer'])) method = 'transfer' as const;
  @Property(String) iban!: string;
}

export const Open = defineModel('Open', { name: String }, { unknownKeys: 'keep' });

@Entity({ contexts: { card: { include: ['name'] } } })
export class Product extends EnTT {
  @Property(String) name!: string;
  @Property(Number) price!: number;
  @Property(Number, { optional: true }) @Serializable({ serialize: ['staff'] }) cost?: number;
}

@Entity({ naming: 'snake_case' })
export class Order extends EnTT {
  @Property(BigInt) orderId!: bigint;
  @Property(Date) dueAt!: Date;
  @Property(String, { optional: true }) giftNote?: string;
  @Property(Product) product!: Product;
  @Property([Payment]) payments!: Payment[];
  @Property(recordOf(Integer)) counts!: Record<string, number>;
}

export const Binary = defineModel('Binary', { lengths: [Bytes], everyByte: Bytes, byName: mapOf(Bytes) });

export const Timestamps = defineModel('Timestamps', {
  seconds: [timestamp('s')],
  milliseconds: [timestamp('ms')],
});

export const Converted = defineModel('Converted', {
  name: normalized(String, trim),
  count: coerced(Integer),
  ids: delimited(Integer),
  bySize: recordOf(Integer, { keys: enumOf(['s', 'm']) }),
  byYear: mapOf(String, { keys: Integer }),
});

const splitName = ({ name, ...rest }: any) => ({
  ...rest,
  first: name.split(' ')[0],
  last: name.split(' ')[1],
});
const listTag = ({ tag, ...rest }: any) => ({ ...rest, tags: [tag] });

export const ContactV1 = defineModel('Contact', { name: String, tag: String });
export const ContactV2 = defineModel(
  'Contact',
  { first: String, last: String, tag: String },
  { migrations: [splitName] },
);

@Entity({ migrations: [splitName, listTag] })
export class Contact extends EnTT {
  @Property(String) first!: string;
  @Property(String) last!: string;
  @Property([String]) tags!: string[];
}

@Entity({
  naming: 'snake_case',
  versionKey: 'schemaVersion',
  migrations: [(old) => old],
  unknownKeys: 'keep',
})
export class AddressBook extends EnTT {
  @Property([Contact]) allContacts!: Contact[];
  @Property(timestamp('ms')) savedAt!: Date;
  @Property(Bytes, { optional: true }) @Serializable({ serialize: false }) secretKey?: Uint8Array;
}

@Entity({ subtypes: () => [Circle], migrations: [(old) => ({ ...old, kind: 'circle' })] })
export abstract class Shape extends EnTT {}

export class Circle extends Shape {
  @Property(enumOf(['circle'])) kind = 'circle' as const;
  @Property(Number) radius!: number;
}

@Entity({ construct: ({ cents, currency }) => new Money(cents, currency) })
export class Money {
  @Property(Integer) readonly cents: number;
  @Property(String) readonly currency: string;

  constructor(cents: number, currency: string) {
    this.cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }
}

export class Wallet extends EnTT {
  private held = 0;

  @Property(Integer) get points(): number {
    return this.held;
  }

  set points(points: number) {
    this.held = points;
  }

  @Property(Money) balance!: Money;
}

export const Listing = intersect(omit(Product, ['cost']), defineModel('Stocked', { inStock: Integer }));

export const Playlist = defineModel('Playlist', {
  tracks: [defineModel('Track', { id: { type: Integer, id: true }, title: String })],
});
