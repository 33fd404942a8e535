// The order's classes with parts swapped. They are not subclasses, whose extra constructors would be timed too.
import { EnTT, Integer, Property, Validate, enumOf, min, minLength, unionOf } from 'entt-models';
import type { PropertyOptions, RuleSpec, TypeSpec } from 'entt-models';
import { statuses } from '../../data/order.ts';
import { Customer, Line } from './order.ts';

type Options = PropertyOptions & { nullable?: false };

export const newOrder = { contexts: { create: { exclude: ['id'] } } };

export function lineWith(options: Options, ...rules: RuleSpec[]): typeof Line {
  class Line extends EnTT {
    @Property(String, options) @Validate(minLength(1), ...rules) sku!: string;
    @Property(Integer) @Validate(min(1)) quantity!: number;
    @Property(Number) @Validate(min(0)) price!: number;
  }
  return Line;
}

export function taggedLine(...rules: RuleSpec[]): TypeSpec {
  class Goods extends EnTT {
    @Property(enumOf(['goods'])) kind!: 'goods';
    @Property(String) @Validate(minLength(1), ...rules) sku!: string;
    @Property(Integer) @Validate(min(1)) quantity!: number;
    @Property(Number) @Validate(min(0)) price!: number;
  }
  class Work extends EnTT {
    @Property(enumOf(['work'])) kind!: 'work';
    @Property(String) @Validate(minLength(1), ...rules) sku!: string;
    @Property(Integer) @Validate(min(1)) hours!: number;
    @Property(Number) @Validate(min(0)) price!: number;
  }
  return unionOf(Goods, Work);
}

interface Parts {
  id?: Options;
  gift?: Options;
  customer?: typeof Customer;
  line?: TypeSpec;
}

export function orderWith({ id, gift, customer = Customer, line = Line }: Parts = {}): typeof EnTT {
  class Order extends EnTT {
    @Property(Integer, id) id!: number;
    @Property(enumOf(statuses)) status!: (typeof statuses)[number];
    @Property(Boolean, gift) gift!: boolean;
    @Property(Date) createdAt!: Date;
    @Property(customer) customer!: Customer;
    @Property([line]) lines!: unknown[];
  }
  return Order;
}
