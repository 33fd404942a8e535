import {
  DateOnly,
  EnTT,
  enumOf,
  instanceOf,
  Integer,
  min,
  Property,
  setOf,
  unionOf,
  Validate,
} from 'entt-models';

export const ROOMS = ['single', 'double'] as const;
export const FLOORS = [1, 2, 3];

class Card extends EnTT {
  @Property(enumOf(['card'])) kind = 'card' as const;
  @Property(String, { optional: true }) payer?: string;
  @Property(String) last4!: string;
}

class Invoice extends EnTT {
  @Property(enumOf(['invoice'])) kind = 'invoice' as const;
  @Property(String, { optional: true }) payer?: string;
  @Property(Integer) days = 30;
}

export class Guest extends EnTT {
  @Property(Integer) @Validate(min(1)) age!: number;
}

export class Booking extends EnTT {
  @Property(Number, { optional: true }) discount?: number;
  @Property(Integer, { optional: true }) stars?: number;
  @Property(DateOnly, { optional: true }) arrival?: Date;
  @Property(Boolean, { optional: true }) breakfast?: boolean;
  @Property(enumOf(ROOMS), { nullable: true }) room: (typeof ROOMS)[number] | null = null;
  @Property(setOf(Integer), { optional: true }) floors?: Set<number>;
  @Property(instanceOf(File), { optional: true }) passport?: File;
  @Property([Guest]) guests: Guest[] = [];
  @Property(unionOf(Card, Invoice), { optional: true }) payment?: Card | Invoice;
}

export class Line extends EnTT {
  @Property(String) title = 'Tea';
  @Property(Integer, { optional: true }) boxes?: number;
  @Property(Number) price = 1.5;
  @Property(Number) weight = 0.25;
  @Property(DateOnly, { optional: true }) due?: Date;

  get total(): string {
    return this.price.toFixed(2);
  }
}
