import {
  EnTT,
  Entity,
  Integer,
  Params,
  Property,
  Serializable,
  Unknown,
  Validate,
  enumOf,
  from,
  mapOf,
  min,
  minLength,
  nullable,
  setOf,
  to,
  unionOf,
  type FieldDecorator,
} from 'entt-models';
import { Customer, Line, Point } from './models';

type Sku = string & { readonly brand: 'Sku' };

export class Agreeing extends EnTT {
  @Property(String) text!: string;
  @Property(String, { optional: true }) optional?: string;
  @Property(String, { nullable: true }) nullable!: string | null;
  @Property(nullable(Date), { optional: true }) both?: Date | null;
  @Property({ type: Integer, nullable: true }) inOptions!: number | null;
  @Property(String) literal!: 'a' | 'b';
  @Property(String) branded!: Sku;
  @Property(enumOf(['a', 'b'])) wider!: string;
  @Property(Boolean) inferred = false;
  @Property([Line]) frozen: readonly Line[] = [];
  @Property([String]) skus: readonly Sku[] = [];
  @Property([[String]]) axes: readonly (readonly ('x' | 'y')[])[] = [];
  @Property(setOf(String)) unique: ReadonlySet<Sku> = new Set();
  @Property(mapOf([String])) bySku: ReadonlyMap<Sku, readonly Sku[]> = new Map();
  @Property(unionOf(String, Number)) either!: string | number;
  @Property(Object) settings!: { theme: string };
  @Property(Unknown) anything!: { theme: string };
  @Property(String) readonly fixed: string = '';
  @Property() reflected!: string;
  @Property({ optional: true }) reflectedOptional?: string;
  @Property(Number) get computed(): number {
    return 1;
  }
}

export class Contradicting extends EnTT {
  // @ts-expect-error: text for a number
  @Property(String) age!: number;
  // @ts-expect-error: the same, in the options
  @Property({ type: String }) size!: number;
  // @ts-expect-error: the same, on an optional field
  @Property(String, { optional: true }) weight?: number;
  // @ts-expect-error: the same, on an inferred field
  @Property(String) count = 0;
  // @ts-expect-error: a Date is not text once it is parsed
  @Property(Date) createdAt!: string;
  // @ts-expect-error: a list for one
  @Property([Line]) line!: Line;
  // @ts-expect-error: one for a list
  @Property(Line) lines!: Line[];
  // @ts-expect-error: another model
  @Property(() => Customer) product!: Line;
  // @ts-expect-error: other items
  @Property([String]) sizes!: number[];
  // @ts-expect-error: a Map for a record
  @Property(mapOf(Number)) stock!: Record<string, number>;
  // @ts-expect-error: the field hides the null
  @Property(String, { nullable: true }) note!: string;
  // @ts-expect-error: the same, by the type
  @Property(nullable(String)) remark!: string;
  // @ts-expect-error: other members
  @Property(enumOf(['a', 'b'])) grade!: 'a' | 'c';
  // @ts-expect-error: a getter is checked too
  @Property(String) get total(): number {
    return 1;
  }
}

export class Options extends EnTT {
  @Property(String, { set: (value: string) => value.trim(), default: () => '' })
  @Serializable({ alias: 'Code', serialize: ['admin'], deserialize: (value: string) => value.toUpperCase() })
  @Validate((value: string, self: Options) => value !== self.other || 'must differ')
  code!: string;
  @Validate({ type: 'number', provider: [min(1)] }) @from(['a.b', 'c']) @to('d') other: unknown;
  // @ts-expect-error: a misspelt option
  @Property(String, { optinal: true }) first?: string;
  // @ts-expect-error: the same, with no type
  @Property({ optinal: true }) second?: string;
  // @ts-expect-error: the same, on the wire
  @Serializable({ name: 'third' }) third = '';
  // @ts-expect-error: a rule that was not called
  @Validate(min) fourth = 0;

  @Params(Point, Number) move(point: Point, by: number): number {
    return point.x + by;
  }
}

// @ts-expect-error: there is no such naming
@Entity({ naming: 'SCREAMING' })
export class Named extends EnTT {}

// A decorator can be kept, replaced, and written by hand.
export const asLegacy: PropertyDecorator & MethodDecorator = Property(String);
export const byHand: FieldDecorator<string> = (target: unknown, member: unknown): void =>
  void [target, member];
export const decorators = [Property(String)];
decorators.push(Property(String, { optional: true }));
export const rules = [min(1)];
rules.push(minLength(1));
