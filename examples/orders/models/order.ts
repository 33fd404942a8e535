import {
  DateOnly,
  email,
  Entity,
  EnTT,
  enumOf,
  Integer,
  max,
  maxLength,
  min,
  minLength,
  pattern,
  present,
  Property,
  Serializable,
  Validate,
  type Handler,
} from 'entt-models';
import { Attachment } from './attachment';
import { Payment, type CardPayment, type InvoicePayment } from './payment';
import { storable } from './storable';

export const ORDER_STATUSES = ['draft', 'placed', 'shipped', 'cancelled'] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

/** Its name makes it one type in a client that is generated from the OpenAPI document. */
export const OrderStatus = enumOf(ORDER_STATUSES, { name: 'OrderStatus' });

/** Claims PostgreSQL's `unique_violation` on the reference column. */
const referenceTaken: Handler = {
  code: 'taken',
  message: 'is already used by another order',
  test: (error) => error?.code === '23505' && error.constraint === 'orders_reference_key',
};

export class Customer extends EnTT {
  @Property(String, { example: 'Harbour Supplies' })
  @Validate(present(), maxLength(100), storable)
  name!: string;

  @Property(String, { optional: true, example: 'purchasing@example.com' })
  @Validate(email())
  email?: string;
}

@Entity({ name: 'Line', naming: 'snake_case' })
export class Line extends EnTT {
  @Property(String, { example: 'Mooring rope' })
  @Validate(present(), maxLength(100), storable)
  product!: string;

  @Property(Integer)
  @Validate(min(1), max(1000))
  quantity = 1;

  @Property(Integer, { description: 'In cents', example: 2450 })
  @Validate(min(0), max(100_000_000))
  unitPrice!: number;
}

@Entity({ name: 'NewOrder', description: 'What a client may say about an order', naming: 'snake_case' })
export class NewOrder extends EnTT {
  @Property(String, { description: 'Unique among orders', example: 'PO-1001', handlers: [referenceTaken] })
  @Validate(pattern(/^[A-Z0-9-]*$/), minLength(3), maxLength(20))
  reference!: string;

  @Property(Customer)
  customer!: Customer;

  @Property([Line])
  @Validate(minLength(1), maxLength(100))
  lines!: Line[];

  @Property(OrderStatus)
  status: OrderStatus = 'draft';

  @Property(DateOnly, { optional: true, example: '2027-03-01' })
  deliverOn?: Date;

  @Property(Payment, { optional: true })
  payment?: CardPayment | InvoicePayment;

  @Property(String, { optional: true })
  @Validate(maxLength(500), storable)
  notes?: string;

  @Property(Integer, { description: 'In cents' })
  get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.unitPrice, 0);
  }
}

/** Its own fields are written out and never read from a request. */
@Entity({ name: 'Order', description: 'A stored order' })
export class Order extends NewOrder {
  @Property(Integer, { id: true })
  @Serializable({ deserialize: false })
  id!: number;

  @Property(Date)
  @Serializable({ deserialize: false })
  createdAt!: Date;

  @Property([Attachment])
  @Serializable({ deserialize: false })
  attachments!: Attachment[];

  @Property(Integer, { optional: true, description: 'What it costs to fill, in cents. Sent to staff only' })
  @Serializable({ serialize: ['staff'], deserialize: false })
  cost?: number;
}

@Entity({ name: 'OrderCost', description: 'What only staff may say about an order' })
export class OrderCost extends EnTT {
  @Property(Integer, { description: 'In cents', example: 3100 })
  @Validate(min(0), max(1_000_000_000))
  cost!: number;
}
