// What each stored file holds. `npm run release` writes the files from these. Add samples, and change none.
import { Decimal } from 'decimal.js';
import * as devalue from 'devalue';
// prettier-ignore
import {
  applyDiff, changesOf, commit, diff, parse, parseJson, serialize, stringify,
  type LoadOptions, type SerializeOptions, type TypeSpec,
} from 'entt-models';
import { modelPayload } from 'entt-models/vue';
import jsonPatch from 'fast-json-patch';
// prettier-ignore
import {
  AddressBook, Binary, Card, Category, Circle, Codecs, Contact, ContactV1, ContactV2, Containers, Converted, Listing, Money,
  named, Open, Order, Payment, Playlist, Product, Scalars, Shape, Shop, Timestamps, Transfer, Wallet,
} from './models';

export interface Sample {
  value: unknown;
  write(value: any): string;
  open(text: string): unknown;
}

function stored(type: TypeSpec, value: unknown, writing?: SerializeOptions, loading?: LoadOptions): Sample {
  return { value, write: (each) => stringify(each, writing), open: (text) => parseJson(type, text, loading) };
}

function namedBy(naming: Parameters<typeof named>[0]) {
  const Named = named(naming);
  return stored(Named, Named.create({ displayName: 'Acme', homeURL: '/', line2Text: 'Rear', userID: 7 }));
}

const moment = new Date('2027-01-05T10:00:00.120Z');
const day = new Date('2027-01-05');
const payments = () => [Card.create({ amount: 5 }), Transfer.create({ amount: 7.5, iban: 'NO93' })];
const shop = { id: 's1', cityName: 'Oslo', zipCode: '0150', dotted: 'one key', tagList: ['a', 'b'] };
const lamp = { name: 'Lamp', price: 30 };

const order = () =>
  Order.create({
    orderId: 9007199254740993n,
    dueAt: moment,
    giftNote: 'Fragile',
    product: lamp,
    payments: payments(),
    counts: { 'a/b~c': 1 },
  });

function editedOrder() {
  const edited = Object.assign(commit(order()), {
    dueAt: day,
    giftNote: undefined,
    counts: { 'a/b~c': 2, new: 1 },
  });
  edited.product.price = 25;
  edited.payments.shift();
  return edited;
}

const contact = () => Contact.create({ first: 'Acme', last: 'Support', tags: ['vip'] });
const book = { allContacts: [contact()], savedAt: moment };
const playlist = (...ids: number[]) =>
  Playlist.create({ tracks: ids.map((id) => ({ id, title: `Track ${id}` })) });

const { reducers, revivers } = modelPayload({ Order, Shop });

export const samples: Record<string, Sample> = {
  scalars: stored(
    Scalars,
    Scalars.create({
      texts: ['', ' spaced ', 'Größe 🐛', '"\\\n\u2028', '\ud800', '2027-01-05'],
      numbers: [0, -1.5, 0.1 + 0.2, 1e21, 5e-324],
      integer: Number.MAX_SAFE_INTEGER,
      flags: [true, false],
      bigints: [0n, -(2n ** 200n)],
      dates: [moment, day, new Date('0001-01-01T00:00:00Z'), new Date('9999-12-31T23:59:59.999Z')],
      local: moment,
      day,
      size: 'm',
      level: 2,
      cleared: null,
      object: { nested: { list: [1, null] } },
      anything: ['text', 1, { a: [] }],
    }),
  ),
  containers: stored(
    Containers,
    Containers.create({
      grid: [[1, null], []],
      pair: [day, 7n],
      set: new Set(['b', 'a']),
      record: { start: moment, '': day },
      map: new Map([
        ['sizes', new Set([9, 8])],
        ['__proto__', new Set<number>()],
      ]),
      either: [moment, 3, Category.create({ name: 'Leaf' })],
      tree: { name: 'Root', children: [{ name: 'Branch', children: [{ name: 'Leaf' }] }] },
    }),
  ),
  codecs: stored(
    Codecs,
    Codecs.create({
      price: new Decimal('19.99'),
      byRegion: new Map([['eu', new Decimal('0.1')]]),
      seenAt: [day],
    }),
  ),
  'snake-case': namedBy('snake_case'),
  'kebab-case': namedBy('kebab-case'),
  'pascal-case': namedBy('PascalCase'),
  'naming-function': namedBy((name) => `$${name}`),
  'output-form': stored(Shop, Shop.create(shop), {}, { io: 'output' }),
  'input-form': stored(Shop, Shop.create({ ...shop, apiKey: 'hidden' }), { io: 'input', hidden: true }),
  subtypes: stored([Payment], payments()),
  'kept-keys': stored(Open, Open.parse({ colour: 'red', name: 'Acme', more: { list: [1, null] } })),
  'wider-context': stored(
    Product,
    Product.create({ ...lamp, cost: 12 }),
    { context: 'staff' },
    { context: 'staff' },
  ),
  'narrower-context': stored(
    Product,
    Product.create(lamp, { context: 'card' }),
    { context: 'card' },
    { context: 'card' },
  ),
  'to-json': { ...stored(Order, order()), write: JSON.stringify },
  changes: {
    value: editedOrder(),
    write: (edited) => JSON.stringify(changesOf(edited)),
    open: (text) => commit(order()).patch(JSON.parse(text)),
  },
  diff: {
    value: editedOrder(),
    write: (edited) => JSON.stringify(diff(order(), edited)),
    open: (text) => parse(Order, jsonPatch.applyPatch(serialize(order()), JSON.parse(text)).newDocument),
  },
  'vue-payload': {
    value: { orders: [order()], byId: new Map([['s1', Shop.create(shop)]]) },
    write: (state) => devalue.stringify(state, reducers),
    open: (text) => devalue.parse(text, revivers),
  },
  bytes: stored(
    Binary,
    Binary.create({
      // Each amount of padding, and both characters in which base64url differs.
      lengths: [[], [251], [251, 255], [251, 255, 254]].map((bytes) => new Uint8Array(bytes)),
      everyByte: Uint8Array.from({ length: 256 }, (_, index) => index),
      byName: new Map([['zero', new Uint8Array(1)]]),
    }),
  ),
  timestamps: stored(
    Timestamps,
    Timestamps.create({
      seconds: [day, new Date(0), new Date('0000-01-01T00:00:00Z'), new Date('9999-12-31T23:59:59Z')],
      milliseconds: [moment, new Date(-1), new Date('9999-12-31T23:59:59.999Z')],
    }),
  ),
  'converted-types': stored(
    Converted,
    Converted.create({
      name: 'Lamp',
      count: 7,
      ids: [1, 2],
      bySize: { m: 3 },
      byYear: new Map([['2027', 'new'] as const]),
    }),
  ),
  'current-version': stored(Contact, contact()),
  'earlier-version': {
    ...stored(Contact, contact()),
    write: ({ first, last, tags: [tag] }) => stringify(ContactV2.create({ first, last, tag })),
  },
  'no-version': {
    ...stored(Contact, contact()),
    write: ({ first, last, tags: [tag] }) => stringify(ContactV1.create({ name: `${first} ${last}`, tag })),
  },
  'nested-versions': stored(
    AddressBook,
    AddressBook.parse({ ...serialize(AddressBook.create(book)), colour: 'red' }),
  ),
  'versioned-input-form': stored(
    AddressBook,
    AddressBook.create({ ...book, secretKey: new Uint8Array([1, 2]) }),
    {
      io: 'input',
      hidden: true,
    },
  ),
  'versioned-subtypes': stored([Shape], [Circle.create({ radius: 2 })]),
  'setters-and-constructors': stored(Wallet, Wallet.create({ points: 5, balance: new Money(250, 'EUR') })),
  derived: stored(Listing, Listing.create({ ...lamp, inStock: 4 })),
  'diff-with-moves': {
    value: playlist(3, 1, 4),
    write: (edited) => JSON.stringify(diff(playlist(1, 2, 3), edited, { moves: true })),
    open: (text) => applyDiff(playlist(1, 2, 3), JSON.parse(text)),
  },
};
