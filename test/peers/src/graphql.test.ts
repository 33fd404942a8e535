import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import { Args, ArgsType, Field, HideField, InputType, InterfaceType, ObjectType, PartialType, PickType, Query, Resolver } from '@nestjs/graphql';
import { DefinitionError, Entity, EnTT, minLength, Params, Property, Validate } from 'entt-models';
import { useGraphql } from './support/graphql';
import { declareAbove } from './support/order';
import { MAJOR } from './support/app';
import { instanceToPlain } from 'class-transformer';

@InputType()
@Entity()
class NewTeam extends EnTT {
  @Field() @Property(String) @Validate(minLength(2)) name!: string;
  @Field() @Property(Number) size: number = 3;
}

@InputType()
@Entity()
class TeamChanges extends PartialType(NewTeam) {}

@ObjectType({ isAbstract: true })
@Entity()
class Named extends EnTT {
  @Field() @Property(String) name!: string;
}

@ObjectType()
@Entity()
class Team extends Named {
  @Field() @Property(Number) size!: number;
  @Field(() => String) @Property(String) get label() {
    return `${this.name} (${this.size})`;
  }
}

@InterfaceType()
@Entity()
abstract class Place extends EnTT {
  @Field() @Property(String) city!: string;
}

@ObjectType({ implements: Place })
@Entity()
class Office extends Place {
  @Field() @Property(Number) floor!: number;
}

/** As the CLI plugin leaves a class. */
@ObjectType()
@Entity()
class Account extends EnTT {
  @Field() @Property(Number) id: number = 1;
  @Property(String) login = 'ops';
  @HideField() @Property(String) password = 'secret';
  static _GRAPHQL_METADATA_FACTORY() {
    // Before version 14, the plugin itself leaves a hidden field out.
    return { login: { type: () => String }, ...(MAJOR === 12 && { password: { type: () => String } }) };
  }
}

/** Both an object and an input. */
@ObjectType()
@InputType('PointInput')
class Point extends EnTT {
  @Field() @Property(Number) x!: number;
}

@ObjectType()
@InputType('PinInput')
@Entity()
class Pin extends Point {
  @Field() @Property(String) title!: string;
}

@ObjectType()
class TeamView extends PickType(Team, ['name']) {}

@ArgsType()
@Entity()
class Search extends EnTT {
  @Field() @Property(String) text!: string;
}

@Resolver()
class Teams {
  @Query(() => Team) @Params(NewTeam) draft(@Args('team') { name, size }: NewTeam) {
    return new Team({ name, size });
  }
  @Query(() => String) changed(@Args('team') changes: TeamChanges) {
    return changes.name;
  }
  @Query(() => Place) place() {
    return new Office({ city: 'Oslo', floor: 2 });
  }
  @Query(() => Office) office() {
    return this.place();
  }
  @Query(() => TeamView) view() {
    return { name: 'Ops' };
  }
  @Query(() => Account) account() {
    return new Account();
  }
  @Query(() => Pin) pin(@Args('pin') pin: Pin) {
    return pin;
  }
  @Params(Search) @Query(() => Boolean) search(@Args() search: Search) {
    return search instanceof Search && search.text === 'ops';
  }
}

describe("@Entity() below GraphQL's class decorators", () => {
  const ask = useGraphql({ providers: [Teams] });

  test('keeps the fields of inputs and objects, with defaults, inherited fields and getters', async () => {
    expect(await ask('{ draft(team: { name: "Ops" }) { name size label } }')).toEqual({
      data: { draft: { name: 'Ops', size: 3, label: 'Ops (3)' } },
    });
  });

  test('keeps the fields of arguments and of mapped types', async () => {
    expect(await ask('{ search(text: "ops") changed(team: { name: "Sales" }) }')).toEqual({
      data: { search: true, changed: 'Sales' },
    });
  });

  test('resolves an interface, and adds no type to the schema', async () => {
    const { data } = await ask(
      '{ place { city ... on Office { floor } } view { name } __schema { types { name } } }',
    );
    expect([data.place, data.view]).toEqual([{ city: 'Oslo', floor: 2 }, { name: 'Ops' }]);
    const names = data.__schema.types.map(({ name }: { name: string }) => name);
    expect(names).toContain('Office');
    expect(names.filter((name: string) => name.endsWith('Base'))).toEqual([]);
  });

  test('keeps the fields of a class that is both an object and an input', async () => {
    expect(await ask('{ pin(pin: { x: 1, title: "Here" }) { x title } }')).toEqual({
      data: { pin: { x: 1, title: 'Here' } },
    });
  });

  test('keeps the fields that the CLI plugin lists, but for a hidden one', async () => {
    expect(await ask('{ account { id login } }')).toEqual({ data: { account: { id: 1, login: 'ops' } } });
    expect((await ask('{ account { password } }')).errors![0]!.message).toContain(
      'Cannot query field "password"',
    );
  });

  test('checks an input that goes through @Params', async () => {
    const { errors } = await ask('{ draft(team: { name: "O" }) { name } }');
    expect(errors![0]!.message).toContain('[0].name: must have a length of at least 2');
  });
});

test.each(Object.entries({ InputType, ObjectType, ArgsType, InterfaceType }))(
  '@Entity() above %s is refused, with the fix',
  (_, theirs: () => ClassDecorator) => {
    const declare = () => declareAbove(theirs());
    expect(declare).toThrow(DefinitionError);
    expect(declare).toThrow("Lost: put @Entity() of entt-models below GraphQL's class decorator");
  },
);

test('class-transformer can walk the ancestors of a class that has @Entity() and @Field()', () => {
  expect(instanceToPlain(new Team({ name: 'Ops', size: 2 }))).toEqual({ name: 'Ops', size: 2 });
});
