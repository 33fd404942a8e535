// The order with one feature added, and with most of them at once, stated apart from every library.
import assert from 'node:assert/strict';
import { type Order, customerFields, lineFields, orderFields, orderInputs, orderShape } from './order.ts';
import { Random } from './random.ts';
import { type Shape, boolean, but, choice, list, object, optional } from './shape.ts';
import { type Wire, overTheWire } from './wire.ts';

export interface Feature {
  title: string;
  shape: Shape;
  inputs?: (count: number) => unknown[];
  /** Checks what a line of the result does when it is assigned to. */
  checkLine?: (line: Order['lines'][number]) => void;
}

/** Gives the keys to put over an order's own. One that is undefined is removed. */
type Edit = (order: Order<string>) => Wire;

const edited =
  (...edits: Edit[]) =>
  (count: number): unknown[] =>
    overTheWire(
      orderInputs(count).map((order) => Object.assign({}, order, ...edits.map((edit) => edit(order)))),
    );

const withoutTrace: Edit = () => ({ trace: undefined });
const omittingFalse: Edit = ({ gift }) => ({ gift: gift || undefined });
const paidGifts: Edit = ({ gift, status }) => ({ status: gift ? 'paid' : status });
const taggedLines: Edit = ({ id, lines }) => ({
  lines: lines.map(({ sku, quantity, price }, index) =>
    (id + index) % 2
      ? { kind: 'goods', sku, quantity, price }
      : { kind: 'work', sku, hours: quantity, price },
  ),
});

const spoilt = (shape: Shape, spoil: (sent: Wire) => Wire): Shape => ({
  ...shape,
  spoilers: [...(shape.spoilers ?? []), spoil],
});
const closed = (fields: Record<string, Shape>): Shape =>
  spoilt(object(fields), (sent) => ({ ...sent, other: 1 }));
const noUnpaidGift = (shape: Shape): Shape =>
  spoilt(shape, (sent) => ({ ...sent, gift: true, status: 'pending' }));
const orderWith = (fields: Record<string, Shape>): Shape => object({ ...orderFields, ...fields });
const linesWith = (sku: Shape): Shape => orderWith({ lines: list(object({ ...lineFields, sku })) });
const fromText = (convert: (text: string) => unknown, ...refuses: unknown[]): Shape => ({
  kind: 'value',
  refuses,
  convert: (sent) => convert(String(sent)),
});

function unionLines(sku: Shape, make = object): Shape {
  const { quantity, price } = lineFields;
  const [goods, work] = ['quantity', 'hours'].map((key) =>
    make({ kind: choice, sku, [key]: quantity, price }),
  );
  return list({ ...object({}), choose: ({ kind }) => (kind === 'goods' ? goods : work) });
}

const { id: _, ...newOrderFields } = orderFields;
const falseByDefault: Shape = { ...optional(boolean), convert: (sent) => sent ?? false };
const skuOnSale = but(lineFields.sku, 'retired');

function queryInputs(count: number): unknown[] {
  const random = new Random(6);
  const query = (): Wire => ({
    search: random.word(),
    page: `${random.integer(1, 99)}`,
    gift: `${random.oneIn(2)}`,
  });
  return overTheWire(Array.from({ length: count }, query));
}

export const features = {
  none: { title: 'Parse', shape: orderShape },
  services: { title: 'Parse with `services`, which no rule reads', shape: orderShape },
  context: { title: 'Parse in a context that leaves out the id', shape: object(newOrderFields) },
  default: {
    title: 'Parse with the `default` option',
    shape: orderWith({ gift: falseByDefault }),
    inputs: edited(omittingFalse),
  },
  union: {
    title: 'Parse with a tagged union of lines',
    shape: orderWith({ lines: unionLines(lineFields.sku) }),
    inputs: edited(taggedLines),
  },
  rule: { title: 'Parse with a function rule on each line', shape: linesWith(skuOnSale) },
  'model-rule': {
    title: 'Parse with a rule on the whole order',
    shape: noUnpaidGift(orderShape),
    inputs: edited(paidGifts),
  },
  reject: {
    title: "Parse with `unknownKeys: 'reject'`",
    shape: closed({ ...orderFields, customer: closed(customerFields), lines: list(closed(lineFields)) }),
    inputs: edited(withoutTrace),
  },
  'read-only': {
    title: 'Parse with `readOnly` on a field of each line',
    shape: orderShape,
    checkLine(line) {
      const { sku } = line;
      assert.throws(() => (line.sku = 'another'), TypeError);
      assert.equal({ ...line }.sku, sku);
    },
  },
  set: {
    title: 'Parse with `set` on a field of each line',
    shape: linesWith(fromText((sku) => sku.toUpperCase(), 7, '')),
    checkLine(line) {
      line.sku = 'another';
      assert.equal({ ...line }.sku, 'ANOTHER');
    },
  },
  query: {
    title: 'Parse a query of three keys',
    shape: object({
      search: fromText(String, ['twice', 'sent']),
      page: fromText(Number, '0', '1.5', '12abc'),
      gift: fromText((text) => text === 'true', 'perhaps'),
    }),
    inputs: queryInputs,
  },
  valid: { title: 'Read `valid`', shape: orderShape },
  create: { title: '`create` from values', shape: orderShape },
  patch: { title: '`patch` one field', shape: orderShape },
} satisfies Record<string, Feature>;

export type FeatureId = keyof typeof features;

export const realisticShape = noUnpaidGift(
  closed({
    ...newOrderFields,
    gift: falseByDefault,
    customer: closed({ ...customerFields, name: fromText((name) => name.trim(), 7, '', '  ') }),
    lines: unionLines(skuOnSale, closed),
  }),
);

export const realisticInputs = edited(
  withoutTrace,
  omittingFalse,
  paidGifts,
  taggedLines,
  ({ id, customer }) => ({
    id: undefined,
    customer: { ...customer, name: id % 4 ? customer.name : `${customer.name} ` },
  }),
);
