import { EnTT, Integer, Property, Serializable, Validate, email, from, min, minLength } from 'entt-models';

export class Customer extends EnTT {
  @Property(String) @Validate(minLength(1)) name!: string;
  @Property(String, { optional: true }) @Validate(email()) email?: string;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) password?: string;
}

export class Line extends EnTT {
  @Property(Integer) @Validate(min(1)) quantity = 1;
  @Property(Number) price!: number;
}

export class Order extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(Date) @from('created_at') createdAt!: Date;
  @Property(() => Customer) customer!: Customer;
  @Property([Line]) lines: Line[] = [];
  @Property(Number) get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
  }
}

export function orderJson() {
  return {
    id: 7,
    created_at: '2027-01-05T10:00:00Z',
    customer: { name: 'Acme', email: 'orders@example.com', password: 'hunter2' },
    lines: [{ quantity: 2, price: 5 }, { price: 1.5 }],
  };
}
