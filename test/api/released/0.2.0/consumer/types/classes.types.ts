import { expectTypeOf } from 'expect-type';
import {
  EnTT,
  Entity,
  Property,
  clone,
  create,
  enumOf,
  parse,
  parsePatch,
  pick,
  watch,
  type Change,
  type Values,
} from 'entt-models';
import { Order, Point, input, order } from './models';

// Private members and private state stay out of the way, and out of `create`.
class Account extends EnTT {
  @Property(String) name!: string;
  @Property(String) private secret = '';
  @Property(Number) protected attempts = 0;
  #visits = 0;

  describe(): string {
    return `${this.secret} ${this.attempts} ${this.#visits++}`;
  }
}
expectTypeOf(Account.parse(input)).toEqualTypeOf<Account>();
expectTypeOf(Account.create({ name: 'Acme' })).toEqualTypeOf<Account>();
expectTypeOf(clone(new Account())).toEqualTypeOf<Account>();
// @ts-expect-error: not public
Account.create({ secret: '' });

// An abstract class is a type, and parses to itself.
@Entity({ subtypes: () => [Card, Transfer] })
abstract class Payment extends EnTT {
  @Property(Number) amount!: number;
  abstract fee(): number;
}
class Card extends Payment {
  @Property(enumOf(['card'])) kind = 'card' as const;
  fee = (): number => 1;
}
class Transfer extends Payment {
  @Property(enumOf(['transfer'])) kind = 'transfer' as const;
  fee = (): number => 0;
}
class Ledger extends EnTT {
  @Property([Payment]) payments: Payment[] = [];
}
expectTypeOf(Payment.parse(input)).toEqualTypeOf<Payment>();
expectTypeOf(parse([Payment], input)).toEqualTypeOf<Payment[]>();
Ledger.create({ payments: [new Card()] });
// @ts-expect-error: the decorator leaves it abstract
new Payment();

// Models may refer to themselves and to each other.
class Team extends EnTT {
  @Property(() => [Member]) members: Member[] = [];
  @Property(() => Team, { optional: true }) parent?: Team;
}
class Member extends EnTT {
  @Property(() => Team, { nullable: true }) team!: Team | null;
  @Property([() => Member]) reports: Member[] = [];
}
expectTypeOf(Team.parse(input).members[0]!.team!.parent).toEqualTypeOf<Team | undefined>();
expectTypeOf(Team.parsePatch(input).parent!.parent!.members).toEqualTypeOf<Member[] | undefined>();
Team.create({ members: [{ team: { parent: { members: [] } } }] });
// @ts-expect-error: checked at any depth
Team.create({ members: [{ team: { parent: { member: [] } } }] });

// Data may take the names `valid` and `errors` on a class with no base.
class Verdict {
  @Property(Boolean) valid!: boolean;
  @Property([String]) errors!: string[];
}
expectTypeOf(parse(Verdict, input).errors).toEqualTypeOf<string[]>();

// A watcher knows its instance.
{
  const cancel = order.watch((change) => expectTypeOf(change).toEqualTypeOf<Change<Order>>());
  expectTypeOf(cancel).toEqualTypeOf<() => void>();
  order.watch('customer.name', ({ source }) => expectTypeOf(source).toEqualTypeOf<Order>());
  order.watch(['lines', 0], ({ newValue }) => expectTypeOf(newValue).toBeUnknown(), {
    signal: AbortSignal.abort(),
  });
  watch(new Point(), ({ source }) => expectTypeOf(source).toEqualTypeOf<Point>());
  order.update((draft) => expectTypeOf(draft).toEqualTypeOf<Order>());
  // @ts-expect-error: a path needs a listener
  order.watch('status');
  // @ts-expect-error: a listener for another model
  order.watch((change: Change<Point>) => change.source.x);
  // @ts-expect-error: validity is computed
  order.valid = true;
}

// A constructor may be private, and may take arguments.
{
  @Entity({ construct: ({ amount }) => new Money(amount) })
  class Money extends EnTT {
    @Property(Number) readonly amount: number;
    private constructor(amount: number) {
      super();
      this.amount = amount;
    }
  }
  class Weight {
    @Property(Number) readonly grams: number;
    protected constructor(grams: number) {
      this.grams = grams;
    }
  }
  class Parcel extends EnTT {
    @Property(Money) price!: Money;
    @Property(() => [Weight]) weights!: Weight[];
    // @ts-expect-error: still checked
    @Property(Money) weight!: Weight;
  }
  expectTypeOf(Money.parse(input)).toEqualTypeOf<Money>();
  expectTypeOf(Money.create({ amount: 1 })).toEqualTypeOf<Money>();
  expectTypeOf(Money.cast(input)).toEqualTypeOf<Money>();
  expectTypeOf(parse([Weight], input)).toEqualTypeOf<Weight[]>();
  expectTypeOf(create(Weight, { grams: 1 })).toEqualTypeOf<Weight>();
  expectTypeOf(parsePatch(Weight, input)).toEqualTypeOf<{ grams?: number }>();
  expectTypeOf(pick(Weight, ['grams']).parse(input).grams).toEqualTypeOf<number>();
  Parcel.create({ price: { amount: 1 } });
  // @ts-expect-error: the decorator leaves it private
  new Money(1);
  // @ts-expect-error: a function has a prototype too, and is no class
  parse((text: string) => text, input);
}

// A private field is given to `create` by naming it.
{
  Account.create<Account, { secret: string }>({ name: 'Acme', secret: 'x' });
  const values: Values<Account> & { secret: string } = { secret: 'x' };
  create(Account, values);
  // @ts-expect-error: the wrong type
  Account.create<Account, { secret: string }>({ secret: 1 });
}
