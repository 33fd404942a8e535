import {
  DateOnly,
  email,
  Entity,
  EnTT,
  enumOf,
  Integer,
  min,
  minLength,
  Property,
  Serializable,
  Validate,
} from 'entt-models';

export class Customer extends EnTT {
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property(String, { optional: true }) @Validate(email()) email?: string;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) password?: string;
}

@Entity({ naming: 'snake_case' })
export class Line extends EnTT {
  @Property(Integer) @Validate(min(1)) quantity = 1;
  @Property(Number) unitPrice!: number;
}

@Entity({ naming: 'snake_case' })
export class Order extends EnTT {
  @Property(Integer, { id: true }) @Serializable({ deserialize: false }) id!: number;
  @Property(String) reference!: string;
  @Property(Customer) customer!: Customer;
  @Property([Line]) lines: Line[] = [];
  @Property(enumOf(['draft', 'placed'])) status: 'draft' | 'placed' = 'draft';
  @Property(DateOnly, { optional: true }) deliverOn?: Date;

  @Property(Number) get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.unitPrice, 0);
  }
}

export function anOrder() {
  return Order.create({
    id: 7,
    reference: 'PO-7',
    customer: { name: 'Acme', email: 'orders@example.com' },
    lines: [
      { quantity: 2, unitPrice: 5 },
      { quantity: 1, unitPrice: 1.5 },
    ],
  });
}
