import { EnTT, Entity, Integer, type LoadOptions, Property, Validate, min, rule } from 'entt-models';
import type { Wire } from '../../data/wire.ts';
import { isOnSale, isPaidIfGift, services, upperCase } from '../callbacks.ts';
import type { Modules, Operation } from '../contract.ts';
import { readWithPlatform } from '../hand/dates.ts';
import { Order } from './order.ts';
import { lineWith, newOrder, orderWith, taggedLine } from './variants.ts';

const parsing = (model: typeof EnTT, options?: LoadOptions): Operation => ({
  run: (input) => model.parse(input, options),
});

function query(): Operation {
  class Search extends EnTT {
    @Property(String) search!: string;
    @Property(Integer) @Validate(min(1)) page!: number;
    @Property(Boolean) gift!: boolean;
  }
  return parsing(Search, { source: 'query' });
}

/** `cast` keeps what is wrong, so the refusals are those of `valid`. */
const valid = (): Operation<Order> => ({
  prepare: (input) => Order.cast(input),
  run(order) {
    if (!order.valid) throw new Error('invalid');
    return order;
  },
});

const create = (): Operation<object> => ({
  prepare: (input: Wire) => ({
    ...input,
    createdAt: typeof input.createdAt === 'string' ? readWithPlatform(input.createdAt) : input.createdAt,
  }),
  run: (values) => Order.create(values),
});

/** The order starts with the opposite of the `gift` that was sent, and each patch flips it. */
const patch = (): Operation<{ order: Order; gift: unknown }> => ({
  prepare: (input: Wire) => ({
    order: Order.parse('gift' in input ? { ...input, gift: !input.gift } : input),
    gift: input.gift,
  }),
  run(subject) {
    const { order, gift } = subject;
    subject.gift = !gift;
    return order.patch({ gift });
  },
});

export const operations: Modules['features']['operations'] = {
  none: () => parsing(Order),
  services: () => parsing(Order, { services }),
  context: () => parsing(Entity(newOrder)(orderWith()), { context: 'create' }),
  default: () => parsing(orderWith({ gift: { default: false } })),
  union: () => parsing(orderWith({ line: taggedLine() })),
  rule: () => parsing(orderWith({ line: lineWith({}, (sku: string) => isOnSale(sku, services)) })),
  'model-rule': () => parsing(Entity({ rules: [rule('unpaidGift', isPaidIfGift)] })(orderWith())),
  reject: () => parsing(Order, { unknownKeys: 'reject' }),
  'read-only': () => parsing(orderWith({ line: lineWith({ readOnly: true }) })),
  set: () => parsing(orderWith({ line: lineWith({ set: upperCase }) })),
  query,
  valid,
  create,
  patch,
};
