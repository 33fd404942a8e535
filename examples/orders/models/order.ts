import {
  after,
  before,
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
import { label } from './language';
import { Payment, type CardPayment, type InvoicePayment } from './payment';
import { storable, Trimmed } from './text';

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
  @Property(Trimmed, { label: label('Name'), example: 'Harbour Supplies' })
  @Validate(present(), maxLength(100), storable)
  name!: string;

  @Property(Trimmed, { label: label('Email'), optional: true, example: 'purchasing@example.com' })
  @Validate(email())
  email?: string;
}

@Entity({ name: 'Line', naming: 'snake_case' })
export class Line extends EnTT {
  @Property(Trimmed, { label: label('Product'), example: 'Mooring rope' })
  @Validate(present(), maxLength(100), storable)
  product!: string;

  @Property(Integer, { label: label('Quantity') })
  @Validate(min(1), max(1000))
  quantity = 1;

  @Property(Integer, { label: label('Price'), description: 'In cents', example: 2450 })
  @Validate(min(0), max(100_000_000))
  unitPrice!: number;
}

@Entity({ name: 'NewOrder', description: 'What a client may say about an order', naming: 'snake_case' })
export class NewOrder extends EnTT {
  @Property(Trimmed, {
    label: label('Reference'),
    description: 'Unique among orders',
    example: 'PO-1001',
    handlers: [referenceTaken],
  })
  @Validate(pattern(/^[A-Z0-9-]*$/), minLength(3), maxLength(20))
  reference!: string;

  @Property(Customer)
  customer!: Customer;

  @Property([Line], { label: label('Lines') })
  @Validate(minLength(1), maxLength(100))
  lines!: Line[];

  @Property(OrderStatus, { label: label('Status') })
  status: OrderStatus = 'draft';

  // A date input takes a year of two digits as it is, so 27 would be the year 27.
  @Property(DateOnly, { label: label('Delivery'), optional: true, example: '2027-03-01' })
  @Validate(after(new Date('1999-12-31')), before(new Date('2100-01-01')))
  deliverOn?: Date;

  // Swagger UI makes up no valid example for a union that a patch may clear.
  @Property(Payment, { label: label('Payment'), optional: true, example: { kind: 'invoice', days: 30 } })
  payment?: CardPayment | InvoicePayment;

  @Property(String, { label: label('Notes'), optional: true })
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

  @Property(Integer, { description: 'Goes up with each PATCH' })
  @Serializable({ deserialize: false })
  version!: number;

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
