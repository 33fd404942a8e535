// The model file that every toolchain compiles.
import {
  DateOnly,
  EnTT,
  Entity,
  Integer,
  Params,
  Property,
  Serializable,
  Validate,
  defineModel,
  email,
  enumOf,
  from,
  mapOf,
  min,
  minLength,
  rule,
  setOf,
  to,
} from 'entt-models';

const trim = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);

export enum Status {
  Open = 'open',
  Paid = 'paid',
}

export class Party extends EnTT {
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property(String, { optional: true }) @Validate(email()) email?: string;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) password?: string;
}

export class Company extends Party {
  @Validate((name: string) => name.endsWith('Ltd') || 'must end with Ltd') override name = 'Acme Ltd';
  @Property(BigInt) @from('registry.number') @to('number') number!: bigint;
}

/** No base class. */
export class Line {
  @Property(Integer) @Validate(min(1)) quantity = 1;
  @Property(Number) price!: number;
}

@Entity({ subtypes: () => [Card, Transfer] })
export abstract class Payment extends EnTT {}

export class Card extends Payment {
  @Property(enumOf(['card'])) kind!: 'card';
}

export class Transfer extends Payment {
  @Property(enumOf(['transfer'])) kind!: 'transfer';
  @Property(DateOnly) due!: Date;
}

export const Address = defineModel('Address', { city: String, floor: { type: Integer, default: 0 } });

const paidHasPayment = rule('unpaid', (order: Order) => order.status === Status.Open || !!order.payment, {
  fields: ['status', 'payment'],
  path: 'payment',
});

@Entity({ name: 'Order', naming: 'snake_case', rules: [paidHasPayment] })
export class Order extends EnTT {
  @Property(Date) createdAt!: Date;
  @Property(enumOf(Status)) status: Status = Status.Open;
  @Property(() => Company) customer!: Company;
  @Property([Line]) lines: Line[] = [];
  @Property(Payment, { optional: true }) payment?: Payment;
  @Property(mapOf(Address)) addresses = new Map<string, InstanceType<typeof Address>>();
  @Property(setOf(String)) tags = new Set<string>();
  @Property(() => [Order]) parts: Order[] = [];
  isSelected = false;

  @Property(Number) get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
  }

  reorder(): Order {
    return Order.create({ createdAt: this.createdAt, customer: this.customer, lines: this.lines });
  }

  @Params(Line) add(line: Line): void {
    this.lines.push(line);
  }
}

@Entity()
export class Coupon extends EnTT {
  @Property(String, { set: trim }) code = ' WELCOME ';
  @Property(String, { optional: true, set: trim }) note?: string;
  @Property(Integer, { reject: true }) @Validate(min(1)) uses = 1;
  @Property(Integer, { readOnly: true }) serial = 7;
  @Property(Date, { optional: true, cast: true }) expires?: Date;
}

@Entity()
export class GiftCoupon extends Coupon {
  @Property(String, { set: trim }) sender = ' Acme ';
}

export class Managed extends EnTT {
  constructor() {
    super();
    super.entt();
  }

  plain = 'kept';
  @Property({ set: trim }) label = ' first ';
  @Serializable({ alias: 'n' }) @Validate({ type: 'number' }) count: unknown = 1;
}

export class ManagedChild extends Managed {
  constructor() {
    super();
    super.entt();
  }

  @Property({ set: false }) fixed = true;
}

/** It needs an accessor, and has neither `@Entity()` nor `super.entt()`. */
export class Unwrapped extends EnTT {
  @Property(String, { set: trim }) code = ' bare ';
}

export class Inferred extends EnTT {
  @Property() title!: string;
  @Property() pages!: number;
  @Property() published!: Date;
  @Property() author!: Party;
}

/** No compiler records what a list holds. */
export class Vague extends EnTT {
  @Property() titles!: string[];
}
