import * as z from 'zod';
import { isOnSale, isPaidIfGift, services, upperCase } from '../callbacks.ts';
import type { Modules, Operation } from '../contract.ts';
import { parser } from './common.ts';
import { customer, line, parse, schema as order } from './order.ts';

const { sku, quantity, price } = line.shape;

export const skuOnSale = sku.refine((text) => isOnSale(text, services));

export const taggedLine = (
  sku: z.ZodString,
  object: (shape: z.ZodRawShape) => z.ZodObject = z.object,
): z.ZodType =>
  z.discriminatedUnion('kind', [
    object({ kind: z.literal('goods'), sku, quantity, price }),
    object({ kind: z.literal('work'), sku, hours: quantity, price }),
  ]);

/** Gives each line an own, enumerable accessor in the cheapest way: one shared pair of functions over a private field. */
function guardedLine(load: (sku: string) => string, assign: (sku: string) => string): z.ZodType {
  class GuardedLine {
    static descriptor: PropertyDescriptor & ThisType<GuardedLine> = {
      get() {
        return this.#sku;
      },
      set(value: string) {
        this.#sku = assign(value);
      },
      enumerable: true,
      configurable: true,
    };

    #sku: string;
    quantity: number;
    price: number;

    constructor(values: z.output<typeof line>) {
      this.#sku = load(values.sku);
      this.quantity = values.quantity;
      this.price = values.price;
      Object.defineProperty(this, 'sku', GuardedLine.descriptor);
    }
  }
  return line.transform((values) => new GuardedLine(values));
}

function refuse(): never {
  throw new TypeError('sku is read-only');
}

const parsing = (schema: z.ZodType): Operation => ({ run: parser(schema) });
const withLines = (item: z.ZodType): Operation => parsing(order.extend({ lines: z.array(item) }));
const plain = (): Operation => ({ run: parse });

export const operations: Modules['features']['operations'] = {
  none: plain,
  services: plain,
  context: () => parsing(order.omit({ id: true })),
  default: () => parsing(order.extend({ gift: z.boolean().default(false) })),
  union: () => withLines(taggedLine(sku)),
  rule: () => withLines(line.extend({ sku: skuOnSale })),
  'model-rule': () => parsing(order.refine(isPaidIfGift)),
  reject: () =>
    parsing(order.extend({ customer: customer.strict(), lines: z.array(line.strict()) }).strict()),
  'read-only': () => withLines(guardedLine((text) => text, refuse)),
  set: () => withLines(guardedLine(upperCase, upperCase)),
  // zod cannot compile `z.coerce`.
  query: () =>
    parsing(
      z.object({
        search: z.string(),
        page: z.string().transform(Number).pipe(quantity),
        gift: z.stringbool(),
      }),
    ),
  valid: plain,
  create: plain,
  patch: plain,
};
