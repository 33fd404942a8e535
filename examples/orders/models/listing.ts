import { DateOnly, Entity, EnTT, Integer, max, maxLength, min, Property, Validate } from 'entt-models';
import { Order, OrderStatus } from './order';
import { storable, Trimmed } from './text';

/** The query string of the order list. */
@Entity({ name: 'OrderQuery', naming: 'snake_case' })
export class OrderQuery extends EnTT {
  @Property([OrderStatus], { optional: true, description: 'Any of these' })
  status?: OrderStatus[];

  @Property(Trimmed, { optional: true, description: "Part of the reference or of the customer's name" })
  @Validate(maxLength(100), storable)
  search?: string;

  @Property(DateOnly, { optional: true, description: 'To be delivered on this day or earlier' })
  deliverBy?: Date;

  @Property(Integer)
  @Validate(min(1), max(1_000_000))
  page = 1;

  @Property(Integer)
  @Validate(min(1), max(100))
  pageSize = 20;
}

/** One page of orders, newest first. */
@Entity({ name: 'OrderPage', naming: 'snake_case' })
export class OrderPage extends EnTT {
  @Property([Order])
  items!: Order[];

  @Property(Integer, { description: 'How many orders match, on all pages' })
  count!: number;

  @Property(Integer)
  page!: number;

  @Property(Integer)
  pageSize!: number;
}
