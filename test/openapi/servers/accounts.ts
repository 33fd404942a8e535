import { Body, Controller, Module, Patch, Post } from '@nestjs/common';
import { Entity, enumOf, Integer, Property, Serializable } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';

// The kinds of field that the orders example has no use for.

@Entity({ subtypes: () => [Card, Invoice] })
abstract class Payment {}

class Card extends Payment {
  @Property(enumOf(['card'])) kind!: 'card';
  @Property(String) last4!: string;
}

class Invoice extends Payment {
  @Property(enumOf(['invoice'])) kind!: 'invoice';
  @Property(Integer) days!: number;
}

class Address {
  @Property(String) city!: string;
}

class Account {
  @Property(Integer) @Serializable({ deserialize: false }) id!: number;
  @Property(String, { readOnly: true }) login!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
  @Property(String, { optional: true, deprecated: true }) fax?: string;
  @Property(Object) settings!: object;
  @Property(Address, { nullable: true }) address!: Address | null;
  @Property(Payment) payment!: Payment;
}

@Controller('accounts')
class AccountsController {
  @Post() @Returns(Account) create(@Body(new EnTTPipe({ type: Account })) _account: Account): void {}
  @Patch() @Returns(Account) change(
    @Body(new EnTTPipe({ type: Account, patch: true })) _changes: object,
  ): void {}
}

@Module({ imports: [EnTTModule.forRoot()], controllers: [AccountsController] })
export class AccountsModule {}
