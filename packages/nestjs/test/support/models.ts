import {
  email,
  Entity,
  EnTT,
  enumOf,
  from,
  Integer,
  max,
  min,
  minLength,
  Property,
  Serializable,
  Validate,
} from 'entt-models';

export class Customer extends EnTT {
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property(String, { optional: true }) @Validate(email()) email?: string;
}

@Entity({ naming: 'snake_case' })
export class Line extends EnTT {
  @Property(Integer) @Validate(min(1), max(99)) quantity = 1;
  @Property(Number) unitPrice!: number;
}

export class Order extends EnTT {
  @Property(Date) @from('placed_at') placedAt!: Date;
  @Property(Customer) customer!: Customer;
  @Property([Line]) lines: Line[] = [];
  @Property(enumOf(['open', 'paid'])) status = 'open';
  @Property(String, { optional: true, nullable: true }) note?: string | null;
  @Property(Number) get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.unitPrice, 0);
  }
}

export const ORDER = {
  placed_at: '2027-01-05T10:00:00Z',
  customer: { name: 'Harbour Supplies' },
  lines: [{ quantity: 2, unit_price: 4 }],
};

/** It has no base class, and so no `toJSON` that would hide its password without the adapter. */
export class Account {
  @Property(Integer) @Serializable({ deserialize: false }) id!: number;
  @Property(String) @Serializable({ alias: 'user_name' }) userName!: string;
  @Property(String) @Validate(minLength(12)) @Serializable({ serialize: false }) password!: string;
  @Property(String, { optional: true })
  @Serializable({ serialize: ['admin'], deserialize: ['admin'] })
  role?: string;
}

export class Search extends EnTT {
  @Property(Integer, { description: 'Counted from one' }) @Validate(min(1)) page = 1;
  @Property(Boolean, { optional: true }) @from('is_archived') archived?: boolean;
  @Property([Integer], { optional: true }) sizes?: number[];
  @Property(String, { optional: true }) sort?: string;
  @Property(Customer, { optional: true }) customer?: Customer;
}

@Entity({ subtypes: () => [Card, Invoice] })
export abstract class Payment extends EnTT {}

export class Card extends Payment {
  @Property(enumOf(['card'])) kind = 'card';
  @Property(String) last4!: string;
}

export class Invoice extends Payment {
  @Property(enumOf(['invoice'])) kind = 'invoice';
  @Property(Integer) days!: number;
}
