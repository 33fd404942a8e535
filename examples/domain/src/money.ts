import { Entity, Integer, Property, enumOf } from 'entt-models';

export type Currency = 'EUR' | 'CHF';

/** A value object. Every load and copy goes through `construct`, so none gets past the constructor's check. */
@Entity({ construct: ({ cents, currency }: Money) => new Money(cents, currency) })
export class Money {
  @Property(Integer) readonly cents: number;
  @Property(enumOf(['EUR', 'CHF'])) readonly currency: Currency;

  constructor(cents: number, currency: Currency) {
    if (cents < 0) throw new RangeError('must not be negative');
    this.cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  plus(other: Money): Money {
    if (other.currency !== this.currency) throw new Error(`Cannot add ${other.currency} to ${this.currency}`);
    return new Money(this.cents + other.cents, this.currency);
  }

  times(count: number): Money {
    return new Money(this.cents * count, this.currency);
  }

  toString(): string {
    return `${(this.cents / 100).toFixed(2)} ${this.currency}`;
  }
}
