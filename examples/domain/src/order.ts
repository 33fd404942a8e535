import { EnTT, Entity, Integer, Property, Validate, enumOf, min, minLength, rule } from 'entt-models';
import { updatedAt } from './updated-at.ts';

@Entity({ naming: 'snake_case' })
export class Line extends EnTT {
  @Property(String, { readOnly: true }) @Validate(minLength(1)) sku!: string;
  @Property(Integer, { reject: 'throw' }) @Validate(min(1)) quantity = 1;
  @Property(Integer, { readOnly: true }) @Validate(min(0)) unitCents!: number;
}

const withinCredit = rule('overCredit', (order: Order) => order.totalCents <= order.creditCents, {
  fields: ['lines', 'creditCents'],
  message: 'the total is over the credit limit',
});

@Entity({ naming: 'snake_case', rules: [withinCredit], extensions: [updatedAt()] })
export class Order extends EnTT {
  @Property(Integer, { id: true, readOnly: true }) id!: number;
  @Property(enumOf(['draft', 'placed'])) status: 'draft' | 'placed' = 'draft';
  @Property(Integer) @Validate(min(0)) creditCents!: number;
  @Property([Line]) lines: Line[] = [];
  @Property(Date, { optional: true }) updatedAt?: Date;

  @Property(Integer) get totalCents(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.unitCents, 0);
  }

  /** Adds to the line for this product at this price, or starts one. */
  add(sku: string, unitCents: number, quantity = 1): void {
    this.assertDraft();
    const added = new Line({ sku, unitCents, quantity });
    const line = this.lines.find((each) => each.sku === sku && each.unitCents === unitCents);
    if (line) line.quantity += added.quantity;
    else this.lines.push(added);
  }

  /** A draft may break the invariant for a while. A placed order may not. */
  place(): void {
    this.assertDraft();
    if (!this.lines.length) throw new Error(`Order ${this.id} has no lines`);
    this.validate();
    this.status = 'placed';
  }

  private assertDraft(): void {
    if (this.status !== 'draft') throw new Error(`Order ${this.id} is already placed`);
  }
}
