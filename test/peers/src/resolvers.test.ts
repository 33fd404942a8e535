import { describe, expect, test } from '@jest/globals';
import { DefaultValuePipe, Inject, Injectable, Scope, ValidationPipe } from '@nestjs/common';
// prettier-ignore
import { Args, ArgsType, CONTEXT, Field, ID, InputType, Int, Mutation, ObjectType, OmitType, Parent, PartialType, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { MinLength } from 'class-validator';
// prettier-ignore
import { create, DateOnly, Entity, Integer, max, minLength, nullable, Property, rule, Serializable, timestamp, Validate } from 'entt-models';
import { EnTTModule, EnTTPipe, Validator, type RequestValidator, type Services } from 'entt-models/nestjs';
import { start, type Setup } from './support/app';
import { useGraphql, withGraphql, type Ask } from './support/graphql';

@Injectable({ scope: Scope.REQUEST })
class Caller {
  constructor(@Inject(CONTEXT) readonly context: any) {}
}

const isFree = rule('taken', async (name, _team, { services }: { services: Services }) => {
  return name !== (await services.resolve(Caller)).context.req.headers['x-taken'];
});

@InputType()
@Entity({ naming: 'snake_case' })
class Seat {
  @Field(() => ID) @Property(Integer) userId!: number;
  @Field({ name: 'title' }) @Property(String) @Validate(minLength(2)) roleName!: string;
}

@InputType()
@Entity({ naming: 'snake_case', contexts: { draft: { rules: { fullName: [] } } } })
class NewTeam {
  @Field() @Property(String) @Validate(minLength(2), isFree) fullName!: string;
  @Field(() => Int, { nullable: true }) @Property(Integer) size: number = 3;
  @Field({ nullable: true }) @Property(String, { optional: true }) note?: string;
  @Field(() => String, { nullable: true }) @Property(nullable(String), { optional: true }) motto?:
    string | null;
  @Field({ nullable: true }) @Property(timestamp('s'), { optional: true }) since?: Date;
  @Field({ nullable: true }) @Property(DateOnly, { optional: true }) day?: Date;
  @Field(() => [Seat], { nullable: true }) @Property([Seat], { optional: true }) seats?: Seat[];
}

@InputType()
class TeamChanges extends PartialType(OmitType(NewTeam, ['size'])) {
  @Field(() => Int, { nullable: true }) size?: number;
}

@ArgsType()
@Entity({ unknownKeys: 'reject' })
class Paging {
  @Field(() => Int) @Property(Integer) @Validate(max(50)) take: number = 10;
  @Field(() => Int, { name: 'page_size', nullable: true })
  @Property(Integer, { optional: true })
  pageSize?: number;
}

@InputType()
class OldDto {
  @Field() @MinLength(2) name!: string;
}

@ObjectType()
@Entity({ naming: 'snake_case' })
class Team {
  @Field() @Property(String) fullName!: string;
  @Field() @Property(Date) since: Date = new Date(0);
}

let received: any;
const receive = (value: unknown) => ((received = value), true);
const byId = { transform: (id: string) => ({ fullName: `Team ${id}` }) };

@Resolver(() => Team)
class Teams {
  @Mutation(() => Boolean) add(@Args('team') team: NewTeam) {
    return receive(team);
  }
  @Mutation(() => Boolean) maybe(@Args('team', { nullable: true }) team?: NewTeam) {
    return receive(team);
  }
  @Mutation(() => Boolean) orNull(
    @Args('team', { type: () => NewTeam, nullable: true }) team: NewTeam | Seat | null,
  ) {
    return receive(team);
  }
  @Mutation(() => Boolean) ids(
    @Args('ids', { type: () => [ID] }, new EnTTPipe({ type: [Integer] })) ids: number[],
  ) {
    return receive(ids);
  }
  @Mutation(() => Boolean) filled(@Args('team', new DefaultValuePipe({})) team: NewTeam) {
    return receive(team);
  }
  @Mutation(() => Boolean) seat(@Args('seats', { type: () => [Seat] }) seats: Seat[]) {
    return receive(seats);
  }
  @Mutation(() => Boolean) draft(@Args('team', new EnTTPipe({ context: 'draft' })) team: NewTeam) {
    return receive(team);
  }
  @Mutation(() => Boolean) async change(
    @Args('changes', new EnTTPipe({ type: NewTeam, patch: true })) changes: TeamChanges,
    @Validator() validator: RequestValidator,
  ) {
    const team = create(NewTeam, { fullName: 'Ops', size: 9, motto: 'Onward' }, { validate: false });
    return receive(await validator.patch(team, changes));
  }
  @Query(() => Boolean) list(@Args() paging: Paging, @Args('text') text: string) {
    return receive([paging, text]);
  }
  @Query(() => Boolean) old(@Args('dto') dto: OldDto) {
    return receive(dto);
  }
  @Query(() => Team) team() {
    return create(Team, { fullName: 'Ops' });
  }
  @Query(() => Team) find(@Args('id', { type: () => ID }, byId) team: Team) {
    return team;
  }
  @ResolveField(() => Int) count(@Parent() _team: Team, @Args() { take }: Paging) {
    return take;
  }
}

async function refusals(ask: Ask, query: string, headers?: object) {
  const { errors } = await ask(query, headers);
  expect(errors?.map(({ extensions }) => extensions.code)).toEqual(['BAD_USER_INPUT']);
  return errors![0]!.extensions.issues.map(({ path, code }: any) => `${path.join('.')}: ${code}`);
}

describe.each<[string, ValidationPipe[]]>([
  ['alone', []],
  ['beside a ValidationPipe', [new ValidationPipe({ whitelist: true, transform: true })]],
])('a model in @Args, %s', (_name, pipes) => {
  const messagesFor = ({ headers }: any) => (headers['x-german'] ? { isTooShort: 'ist zu kurz' } : undefined);
  const ask = useGraphql({
    imports: [EnTTModule.forRoot({ messagesFor })],
    providers: [Teams, Caller],
    prepare: (app) => app.useGlobalPipes(...pipes),
  });
  const given = async (query: string) => {
    expect((await ask(query)).errors).toBeUndefined();
    return received;
  };

  test('is an instance, whatever its wire names, with its scalars and ids', async () => {
    const team = await given(`mutation { add(team: {
      fullName: "Ops", since: "2027-01-05T10:00:00Z", day: "2027-01-05", seats: [{ userId: 7, title: "Lead" }]
    }) }`);
    expect([team instanceof NewTeam, team.seats[0] instanceof Seat]).toEqual([true, true]);
    expect(team).toEqual({
      fullName: 'Ops',
      size: 3,
      since: new Date('2027-01-05T10:00:00Z'),
      day: new Date('2027-01-05'),
      seats: [{ userId: 7, roleName: 'Lead' }],
    });
  });

  test("is refused as the user's input, in the names of the schema, and not logged", async () => {
    const query = 'mutation { add(team: { fullName: "O", seats: [{ userId: "x", title: "L" }] }) }';
    expect(await refusals(ask, query)).toEqual([
      'team.fullName: isTooShort',
      'team.seats.0.userId: wrongType',
      'team.seats.0.title: isTooShort',
    ]);
    expect(ask.server.logs).toEqual([]);
  });

  test('takes null as absent, unless the field is nullable', async () => {
    const team = await given(
      'mutation { add(team: { fullName: "Ops", size: null, note: null, motto: null }) }',
    );
    expect(team).toEqual({ fullName: 'Ops', size: 3, motto: null });
  });

  test('may be absent or null if the schema says so', async () => {
    expect([await given('mutation { maybe }'), await given('mutation { maybe(team: null) }')]).toEqual([
      undefined,
      null,
    ]);
  });

  test.each(['orNull', 'filled'])('is checked behind an erased type or a pipe: %s', async (name) => {
    expect(await refusals(ask, `mutation { ${name}(team: { fullName: "O" }) }`)).toEqual([
      'team.fullName: isTooShort',
    ]);
    expect(await given(`mutation { ${name}(team: { fullName: "Ops" }) }`)).toBeInstanceOf(NewTeam);
  });

  test('is read as a number if it is an ID', async () => {
    expect(await given('mutation { ids(ids: [7, "8"]) }')).toEqual([7, 8]);
  });

  test('has its renamed arguments', async () => {
    expect((await given('{ list(text: "a", page_size: 5) }'))[0].pageSize).toBe(5);
  });

  test('is checked in a list that only GraphQL knows the type of', async () => {
    expect((await given('mutation { seat(seats: [{ userId: 1, title: "Lead" }]) }'))[0]).toBeInstanceOf(Seat);
    expect(await refusals(ask, 'mutation { seat(seats: [{ userId: 1, title: "L" }]) }')).toEqual([
      'seats.0.title: isTooShort',
    ]);
  });

  test('is checked as all arguments, beside others, and in a field resolver', async () => {
    expect(await given('{ list(text: "a") }')).toEqual([{ take: 10 }, 'a']);
    expect(await refusals(ask, '{ team { count(take: 51) } }')).toEqual(['take: notLessThanOrEqualTo']);
  });

  test("has the request's providers and language", async () => {
    const query = (name: string) => `mutation { add(team: { fullName: "${name}" }) }`;
    expect(await refusals(ask, query('Ops'), { 'x-taken': 'Ops' })).toEqual(['team.fullName: taken']);
    expect((await ask(query('O'), { 'x-german': '1' })).errors![0]!.message).toContain(
      'team.fullName: ist zu kurz',
    );
  });

  test('is read in a context, or as a patch in which null clears', async () => {
    expect((await given('mutation { draft(team: { fullName: "O" }) }')).fullName).toBe('O');
    expect(await given('mutation { change(changes: { fullName: "Sales", motto: null }) }')).toEqual({
      fullName: 'Sales',
      size: 9,
      motto: null,
    });
    expect(await refusals(ask, 'mutation { change(changes: { size: null }) }')).toEqual([
      'changes.size: cantBeNull',
    ]);
  });

  test('leaves results, other classes and what a pipe looks up as they are', async () => {
    expect((await ask('{ team { fullName since } find(id: 7) { fullName } }')).data).toEqual({
      team: { fullName: 'Ops', since: '1970-01-01T00:00:00.000Z' },
      find: { fullName: 'Team 7' },
    });
    expect((await ask('{ old(dto: { name: "O" }) }')).errors?.[0]!.extensions.code).toBe(
      pipes.length ? 'BAD_REQUEST' : undefined,
    );
  });
});

describe('a schema-first resolver that a factory makes', () => {
  class Line {
    @Property(Integer) id!: number;
    @Property(String) @Validate(minLength(2)) @Serializable({ alias: 'item_code' }) code!: string;
  }
  @Resolver()
  class Lines {
    @Query('line') line(@Args('line') line: Line) {
      return line instanceof Line && line.id === 7;
    }
  }
  const ask = useGraphql(
    {
      imports: [EnTTModule.forRoot()],
      providers: [
        {
          provide: 'lines',
          useFactory: () => new Promise((resolve) => setTimeout(resolve, 20, new Lines())),
        },
      ],
    },
    { typeDefs: 'input Line { id: ID!, item_code: String! } type Query { line(line: Line!): Boolean }' },
  );

  test('is checked too, by wire names', async () => {
    expect(await ask('{ line(line: { id: 7, item_code: "ab" }) }')).toEqual({ data: { line: true } });
    expect(await refusals(ask, '{ line(line: { id: 7, item_code: "a" }) }')).toEqual([
      'line.item_code: isTooShort',
    ]);
  });
});

describe('the start', () => {
  const refusalOf = (setup: Setup) =>
    start(withGraphql({ imports: [EnTTModule.forRoot()], ...setup })).then(
      ({ app }) => app.close(),
      ({ message }) => message,
    );

  test('stops at a ValidationPipe that would empty the instances', async () => {
    const pipe = new ValidationPipe({ whitelist: true, validateCustomDecorators: true });
    expect(await refusalOf({ providers: [Teams], prepare: (app) => app.useGlobalPipes(pipe) })).toMatch(
      /^Teams.add @Args\('team'\),[^]*validateCustomDecorators/,
    );
  });

  test('holds a schema-first input to its model, at any depth', async () => {
    class Address {
      @Property(Integer) @Serializable({ alias: 'floor_number' }) floor = 0;
    }
    class Office {
      @Property(Address) address!: Address;
      @Property([Address]) former!: Address[];
    }
    @Resolver()
    class Offices {
      @Query('add') add(@Args() _office: Office) {}
      @Query('change') change(@Args('to', new EnTTPipe({ type: Office, patch: true })) _changes: object) {}
    }
    const typeDefs = `input Address { floor_number: Int = 0 }
      input Office { former: [Address], address: Address }
      type Query { add(address: Address, note: String): Int, change(to: Office): Int }`;
    const setup = withGraphql({ imports: [EnTTModule.forRoot()], providers: [Offices] }, { typeDefs });
    expect((await start(setup).catch(({ message }) => message)).split('\n\n')).toEqual([
      expect.stringMatching(/^Offices.change .*default of Address.floor_number/),
      'The rest would not stop the start.',
      expect.stringMatching(/^Offices.add .*no @Property for the GraphQL field note/),
    ]);
  });

  // Last, because GraphQL keeps its types for the whole process.
  test('lists in one message all that would go unchecked, be overwritten or be sent', async () => {
    @InputType()
    class Half {
      @Field() @Property(String) name!: string;
      @Field() role!: string;
    }
    @ArgsType()
    class Holder {
      @Field(() => [Seat]) seats!: Seat[];
    }
    @InputType()
    class WithDefaults extends PartialType(NewTeam) {}
    @ObjectType()
    class Login {
      @Field() @Property(String) @Serializable({ serialize: false }) password!: string;
    }
    @Resolver()
    class Faulty {
      @Query(() => Login) a(@Args('half') _half: Half) {}
      @Query(() => Login) b(@Args() _holder: Holder) {}
      @Query(() => Login) c(@Args('changes') _changes: TeamChanges) {}
      @Query(() => Login) d(
        @Args('changes', new EnTTPipe({ type: NewTeam, patch: true })) _changes: WithDefaults,
      ) {}
    }
    expect((await refusalOf({ providers: [Faulty] })).split('\n\n')).toEqual([
      expect.stringMatching(/^Faulty.a @Args\('half'\): Half has no @Property for the GraphQL field role/),
      expect.stringMatching(/^Faulty.b @Args\(\): Holder.seats holds the model Seat/),
      expect.stringMatching(/^Faulty.c .*TeamChanges is made from the model NewTeam.*patch: true/),
      expect.stringMatching(/^Faulty.c .*TeamChanges.seats holds the model Seat/),
      expect.stringMatching(/^Faulty.d .*default of WithDefaults.size/),
      expect.stringMatching(/^Login.password: the model hides it/),
    ]);
  });
});
