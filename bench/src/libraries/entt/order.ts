import { EnTT, Integer, Property, Validate, email, enumOf, min, minLength } from 'entt-models';
import { statuses } from '../../data/order.ts';
import './common.ts';

export class Customer extends EnTT {
  @Property(Integer) id!: number;
  @Property(String) @Validate(minLength(1)) name!: string;
  @Property(String) @Validate(email()) email!: string;
}

export class Line extends EnTT {
  @Property(String) @Validate(minLength(1)) sku!: string;
  @Property(Integer) @Validate(min(1)) quantity!: number;
  @Property(Number) @Validate(min(0)) price!: number;
}

export class Order extends EnTT {
  @Property(Integer) id!: number;
  @Property(enumOf(statuses)) status!: (typeof statuses)[number];
  @Property(Boolean) gift!: boolean;
  @Property(Date) createdAt!: Date;
  @Property(Customer) customer!: Customer;
  @Property([Line]) lines!: Line[];
}

export const parse = (input: unknown): Order => Order.parse(input);
export const serialize = (order: Order): unknown => order.serialize();

export function messages(input: unknown): string[] {
  const result = Order.safeParse(input);
  return result.ok ? [] : result.issues.map((issue) => issue.message);
}
