import {
  EnTT,
  Entity,
  Integer,
  type LoadOptions,
  Property,
  Validate,
  email,
  minLength,
  normalized,
  rule,
  trim,
} from 'entt-models';
import { isOnSale, isPaidIfGift, services } from '../callbacks.ts';
import { newOrder, orderWith, taggedLine } from './variants.ts';

class Customer extends EnTT {
  @Property(Integer) id!: number;
  @Property(normalized(String, trim)) @Validate(minLength(1)) name!: string;
  @Property(String) @Validate(email()) email!: string;
}

const onSale = rule('discontinued', (sku: string, _, context) => isOnSale(sku, context.services));

const Order = Entity({ ...newOrder, rules: [rule('unpaidGift', isPaidIfGift)] })(
  orderWith({ gift: { default: false }, customer: Customer, line: taggedLine(onSale) }),
);

const options: LoadOptions = { context: 'create', services, unknownKeys: 'reject' };

export const parse = (input: unknown): unknown => Order.parse(input, options);
