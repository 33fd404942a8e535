import {
  EnTT,
  Entity,
  Integer,
  Property,
  Validate,
  email,
  enumOf,
  equals,
  min,
  minLength,
  rule,
} from 'entt-models';
import { migrations } from './migrations.ts';
import { Money } from './money.ts';
import { updatedAt } from './updated-at.ts';

type Status = 'draft' | 'placed';

@Entity({ naming: 'snake_case' })
export class Line extends EnTT {
  @Property(String, { id: true, readOnly: true }) @Validate(minLength(1)) sku!: string;
  @Property(Integer, { reject: 'throw' }) @Validate(min(1)) quantity = 1;
  @Property(Money, { readOnly: true }) unitPrice!: Money;
}

const oneCurrency = ({ lines, credit }: Order): boolean =>
  lines.every(({ unitPrice }) => unitPrice.currency === credit.currency);

const rules = [
  rule('mixedCurrencies', oneCurrency, {
    fields: ['lines', 'credit'],
    message: 'a line is in another currency than the credit',
  }),
  rule('overCredit', (order: Order) => !oneCurrency(order) || order.total.cents <= order.credit.cents, {
    fields: ['lines', 'credit'],
    message: 'the total is over the credit limit',
  }),
];

@Entity({ naming: 'snake_case', rules, migrations, extensions: [updatedAt()] })
export class Order extends EnTT {
  #status: Status = 'draft';

  @Property(Integer, { id: true, readOnly: true }) id!: number;
  @Property(String) @Validate(minLength(1)) customerName!: string;
  @Property(String) @Validate(email()) customerEmail!: string;
  @Property(Money) credit!: Money;
  @Property([Line]) lines: Line[] = [];
  @Property(Date, { optional: true }) updatedAt?: Date;

  /** The setter guards the private state against every assignment, load, patch and undo. */
  @Property(enumOf(['draft', 'placed'])) get status(): Status {
    return this.#status;
  }
  set status(next: Status) {
    if (next !== this.#status) this.assertDraft();
    this.#status = next;
  }

  get total(): Money {
    const nothing = new Money(0, this.credit.currency);
    return this.lines.reduce((sum, line) => sum.plus(line.unitPrice.times(line.quantity)), nothing);
  }

  /** Adds to the line for this product, or starts one. */
  add(sku: string, unitPrice: Money, quantity = 1): void {
    this.assertDraft();
    if (unitPrice.currency !== this.credit.currency)
      throw new Error(`Order ${this.id} is in ${this.credit.currency}`);
    const added = new Line({ sku, unitPrice, quantity });
    const line = this.lines.find((each) => each.sku === sku);
    if (!line) this.lines.push(added);
    else if (equals(line.unitPrice, unitPrice)) line.quantity += added.quantity;
    else throw new Error(`Order ${this.id} has ${sku} at another price`);
  }

  /** A draft may break the invariant for a while. A placed order may not. */
  place(): void {
    this.assertDraft();
    if (!this.lines.length) throw new Error(`Order ${this.id} has no lines`);
    this.validate();
    // Watchers hear of private state that changes inside `update`.
    this.update(() => (this.#status = 'placed'));
  }

  private assertDraft(): void {
    if (this.#status !== 'draft') throw new Error(`Order ${this.id} is already placed`);
  }
}
