import { expect, test, describe } from '@jest/globals';
import { Args, Field, InputType, Int, OmitType, PartialType, Query, Resolver } from '@nestjs/graphql';
import { Integer, minLength, Property, Validate } from 'entt-models';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { start } from './support/app';
import { withGraphql, useGraphql } from './support/graphql';

@InputType()
class Address {
  @Field(() => Int, { nullable: true }) @Property(Integer) floor: number = 0;
}

@InputType()
class Office {
  @Field() @Property(String) name!: string;
  @Field() @Property(Address) address!: Address;
}

@InputType()
class AddressChanges extends PartialType(Address) {
  @Field({ nullable: true }) wing?: string;
}

@InputType()
class OfficeChanges extends PartialType(OmitType(Office, ['name', 'address'])) {
  @Field({ nullable: true }) @Property(String) @Validate(minLength(3)) name?: string;
  @Field({ nullable: true }) address?: AddressChanges;
}

@InputType()
class OfficeUpdate extends PartialType(Office) {
  @Field(() => Int) @Property(Integer) id!: number;
}

@Resolver()
class Offices {
  @Query(() => Int) change(
    @Args('to', new EnTTPipe({ type: Office, patch: true })) _changes: OfficeChanges,
  ) {}
  @Query(() => Int) update(@Args('to') _update: OfficeUpdate) {}
}

test('the start names where a code-first patch and its model disagree, at any depth', async () => {
  const setup = withGraphql({ imports: [EnTTModule.forRoot()], providers: [Offices] });
  expect((await start(setup).catch(({ message }) => message)).split('\n\n')).toEqual([
    expect.stringMatching(/^Offices.change .*default of AddressChanges.floor/),
    expect.stringMatching(/^Offices.change .*Address has no @Property for the GraphQL field wing/),
    expect.stringMatching(/^Offices.update .*OfficeUpdate is made from the model Office.*patch: true/),
    'The rest would not stop the start.',
    expect.stringMatching(/^Offices.change .*the rules of OfficeChanges.name do not run/),
  ]);
});

describe('a schema-first input', () => {
  class Place {
    @Property(Integer) floor!: number;
  }
  class Desk {
    @Property(Place) address!: Place;
  }
  @Resolver()
  class Floors {
    @Query('floor') floor(@Args('office') { address }: Desk) {
      return address.floor;
    }
    @Query('both') both(@Args() _desk: Desk, @Args() _place: Place) {}
  }
  const typeDefs = `input Address { floor: ID }
    input Office { address: Address }
    type Query { floor(office: Office): Int, both(address: Address, floor: Int): Int }`;
  const ask = useGraphql({ imports: [EnTTModule.forRoot()], providers: [Floors] }, { typeDefs });

  test('may be shared by two parameters without a warning', () => {
    expect(ask.server.logs).toEqual([]);
  });

  test('may hold another', async () => {
    expect(await ask('{ floor(office: { address: { floor: 3 } }) }')).toEqual({
      data: { floor: 3 },
    });
  });
});
