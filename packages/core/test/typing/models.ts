// The files in this folder are compiled, in both decorator modes, and never run.
import { EnTT, Entity, Integer, Property, enumOf, mapOf } from 'entt-models';

export class Customer extends EnTT {
  @Property(String) name!: string;
  @Property(String, { optional: true }) email?: string;
}

export class Line extends EnTT {
  @Property(Integer) quantity = 1;
  @Property(Number) price!: number;
}

@Entity()
export class Order extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(Date) createdAt!: Date;
  @Property(enumOf(['open', 'paid'])) status!: 'open' | 'paid';
  @Property(String, { nullable: true }) note!: string | null;
  @Property(() => Customer) customer!: Customer;
  @Property([Line]) lines: Line[] = [];
  @Property(mapOf(Line)) extras = new Map<string, Line>();
  @Property(Number) get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
  }

  pay(): void {
    this.status = 'paid';
  }
}

/** A model with no base class. */
export class Point {
  @Property(Number) x!: number;
  @Property(Number) y!: number;
}

export declare const input: unknown;
export declare const order: Order;
