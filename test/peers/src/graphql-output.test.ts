import { describe, expect, test } from '@jest/globals';
import { BadRequestException, ClassSerializerInterceptor, UseInterceptors } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
// prettier-ignore
import { Context, createUnionType, Field, GraphQLSchemaHost, InputType, Int, InterfaceType, ObjectType, OmitType, Parent, Query, ResolveField, Resolver, ResolveReference, Subscription } from '@nestjs/graphql';
import { Expose, Exclude } from 'class-transformer';
import { create, Entity, Integer, Property, Serializable, to, unionOf, Unknown } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { GraphQLScalarType, printSchema, subscribe, parse, GraphQLError } from 'graphql';
import { map } from 'rxjs';
import { start } from './support/app';
import { useGraphql, withGraphql } from './support/graphql';

const imports = [EnTTModule.forRoot()];
const Json = new GraphQLScalarType({ name: 'Json' });

@ObjectType()
@Entity({ naming: 'snake_case' })
class Author {
  @Field() @Property(String) fullName!: string;
  @Field() @Property(Date) joinedAt!: Date;
  @Field({ nullable: true, name: 'pay' })
  @Property(Number)
  @Serializable({ serialize: ['admin'] })
  salary!: number;
  @Property(Number, { optional: true }) @Serializable({ serialize: ['admin'] }) bonus?: number;
  @Field() @Property(String) @to('card', (card: string) => `*${card.slice(-2)}`) card!: string;
  @Field(() => String) @Property(String) get initial() {
    return this.fullName[0];
  }
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

@ObjectType()
class Post {
  @Field(() => Int) @Property(Integer) id!: number;
  @Field(() => [Author], { nullable: true }) @Property([Author], { optional: true }) editors?: Author[];
  @Field(() => Json, { nullable: true }) @Property(Unknown, { optional: true }) meta?: unknown;
}

@ObjectType()
class Profile {
  @Field() fullName!: string;
  @Field({ nullable: true, name: 'code' }) password?: string;
}

@ObjectType()
class Edge {
  @Field(() => Author) node!: Author;
}

const Found = createUnionType({ name: 'Found', types: () => [Author, Post] });
const ROW = { fullName: 'Ops', joinedAt: new Date(0), salary: 9, card: '1234', password: 'secret' };
const author = () => create(Author, ROW);

/** Without `@Serializable` it has no `toJSON`, so only the adapter can write it. */
class Login {
  @Property(String) @Exclude() password = 'secret';
}
const taken = () => new GraphQLError('Taken', { extensions: { author: author() } });

@Resolver(() => Post)
class Posts {
  @Query(() => [Author]) @Returns([Author], { context: ({ headers }: any) => headers['x-role'] }) authors() {
    return [ROW];
  }
  @Query(() => Post) post() {
    return { id: 1 };
  }
  @Query(() => Post) @Returns(Post) edited() {
    return create(Post, { id: 1, editors: [author()], meta: { by: author() } });
  }
  @Query(() => [Author], { nullable: 'items' }) @Returns([Author]) loaded() {
    return [Promise.resolve(ROW), null, Promise.reject(new Error('Gone'))];
  }
  @ResolveField(() => Author) lead(@Parent() { editors }: Post) {
    return editors![0];
  }
  @ResolveField(() => [Edge]) edges(@Parent() { editors }: Post) {
    return editors!.map((node) => ({ node }));
  }
  @Query(() => [Found]) @Returns([unionOf(Author, Post)]) found() {
    return [author(), create(Post, { id: 1 })];
  }
  @Query(() => Found, { nullable: true }) @Returns(unionOf(Post, Author)) guessed() {
    return { __typename: 'Author', id: 1, ...ROW };
  }
  @Query(() => Author) bare() {
    return author();
  }
  @Query(() => Profile) profile() {
    return author();
  }
  @Query(() => Json) json() {
    return { author: author() };
  }
  @Query(() => Json) fails() {
    throw new BadRequestException({ statusCode: 400, login: new Login() });
  }
  @ResolveField(() => Int, { nullable: true }) throwing() {
    throw taken();
  }
  @ResolveField(() => Int, { nullable: true }) returning() {
    return taken();
  }
  @ResolveField(() => [Int], { nullable: 'items' }) loading() {
    return [taken(), Promise.reject(taken())];
  }
  @ResolveField(() => Author) @Returns(Author) author() {
    return author();
  }
}

@Resolver(() => Author)
class Authors {
  @ResolveField(() => Number, { nullable: true }) bonus(@Parent() { salary }: Author) {
    return salary * 12;
  }
  @ResolveField(() => Boolean) hasPassword(@Parent() { password }: Author) {
    return !!password;
  }
}

describe('a code-first schema behind a serializer', () => {
  const ask = useGraphql({
    imports,
    providers: [Posts, Authors],
    prepare: (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector())),
  });

  test('has a query filtered by @Returns, with its names and dates', async () => {
    expect((await ask('{ authors { fullName joinedAt } }')).data.authors).toEqual([
      { fullName: 'Ops', joinedAt: '1970-01-01T00:00:00.000Z' },
    ]);
  });

  test('has the models in a scalar written by their classes', async () => {
    const { data } = await ask('{ json edited { meta } }');
    expect([data.json.author.full_name, data.edited.meta.by.full_name]).toEqual(['Ops', 'Ops']);
    expect(JSON.stringify(data)).not.toMatch(/secret|salary/);
  });
});

describe('a code-first schema', () => {
  const ask = useGraphql({ imports, providers: [Posts, Authors] });
  const FIELDS = '{ fullName joinedAt pay card initial hasPassword }';
  const SHOWN = {
    fullName: 'Ops',
    joinedAt: '1970-01-01T00:00:00.000Z',
    pay: null,
    card: '*34',
    initial: 'O',
    hasPassword: true,
  };

  test('has a query filtered by @Returns, with its names, dates and parents as they were', async () => {
    expect(await ask(`{ authors ${FIELDS} }`)).toEqual({ data: { authors: [SHOWN] } });
    expect((await ask('{ authors { pay } }', { 'x-role': 'admin' })).data.authors).toEqual([{ pay: 9 }]);
  });

  test('has a field resolver filtered too', async () => {
    expect(await ask(`{ post { author ${FIELDS} } }`)).toEqual({ data: { post: { author: SHOWN } } });
  });

  test("has a field of another context null, whatever its resolver makes of the parent's value", async () => {
    expect((await ask('{ authors { bonus } }')).data.authors).toEqual([{ bonus: null }]);
    expect((await ask('{ authors { bonus } }', { 'x-role': 'admin' })).data.authors).toEqual([
      { bonus: 108 },
    ]);
  });

  test('refuses a row that GraphQL takes for another model than it was filtered as', async () => {
    expect(await ask('{ guessed { ... on Author { fullName } } }')).toMatchObject({
      data: { guessed: null },
      errors: [{ message: expect.stringContaining('another model than Author') }],
    });
  });

  test('warns once of a mapping that no @Returns applies', async () => {
    for (const query of ['{ authors { card } }', '{ bare { card } }', '{ bare { card } }']) await ask(query);
    expect(ask.server.logs.filter((text) => text.includes('mapping'))).toEqual([
      expect.stringMatching(/^Author.card goes out/),
    ]);
  });

  test('keeps filtered what a field resolver hands on of its parent', async () => {
    expect((await ask('{ edited { lead { fullName pay } } }')).data.edited).toEqual({
      lead: { fullName: 'Ops', pay: null },
    });
  });

  test('keeps it filtered inside other objects too', async () => {
    expect((await ask('{ edited { edges { node { pay } } } }')).data.edited).toEqual({
      edges: [{ node: { pay: null } }],
    });
  });

  test('waits for the items of a list under @Returns, each of which may fail', async () => {
    expect(await ask('{ loaded { pay } }')).toMatchObject({
      data: { loaded: [{ pay: null }, null, null] },
      errors: [{ message: 'Gone', path: ['loaded', 2] }],
    });
  });

  test('tells the members of a union apart under @Returns', async () => {
    expect((await ask('{ found { ... on Author { pay } ... on Post { id } } }')).data.found).toEqual([
      { pay: null },
      { id: 1 },
    ]);
  });

  test("does not send a model's hidden field through another type, a scalar or an error", async () => {
    const answers = await Promise.all(
      ['{ profile { fullName code } }', '{ json }', '{ fails }'].map((query) => ask(query)),
    );
    expect(answers[0]).toMatchObject({
      data: { profile: { fullName: 'Ops', code: null } },
      errors: [{ message: 'Profile.code is hidden' }],
    });
    expect(answers[1]!.data.json.author.full_name).toBe('Ops');
    expect(JSON.stringify(answers)).not.toContain('secret');
  });

  test.each(['throwing', 'returning', 'loading'])('has the models in an error written: %s', async (field) => {
    const { errors } = await ask(`{ post { ${field} } }`);
    expect(errors![0]!.extensions.author.full_name).toBe('Ops');
    expect(JSON.stringify(errors)).not.toContain('secret');
  });

  test('has nothing of what the adapter proves its reads on', () => {
    expect(printSchema(ask.server.app.get(GraphQLSchemaHost).schema)).not.toMatch(/Probe|Pick/i);
  });
});

const SDL = `
  type Author { fullName: String, full_name: String, joinedAt: String, password: String }
  type Box { data: Author }
  type Query { author: Author, row: Author, box: Box, boxedRow: Box }
  type Subscription { joined: Author }`;

describe.each<[string, object[]]>([
  ['alone', []],
  ['behind a serializer', [new ClassSerializerInterceptor(new Reflector())]],
])('a schema-first schema, %s', (_name, interceptors) => {
  const boxing = {
    intercept: (context: any, next: any) =>
      next.handle().pipe(map((data) => (context.getHandler().name.startsWith('box') ? { data } : data))),
  };

  @Resolver()
  class Resolvers {
    @Query('author') author() {
      return author();
    }
    @Query('box') box() {
      return author();
    }
    @Query('boxedRow') @Returns(Author) boxedRow() {
      return ROW;
    }
    @Query('row') @Returns(Author) row() {
      return ROW;
    }
  }
  const ask = useGraphql(
    {
      imports,
      providers: [Resolvers],
      prepare: (app) => app.useGlobalInterceptors(boxing, ...(interceptors as [])),
    },
    { typeDefs: SDL },
  );

  test('refuses a field that the instance hides, and sends the rest', async () => {
    const { data, errors } = await ask('{ author { fullName password } box { data { password } } }');
    expect([data, errors?.length]).toEqual([
      { author: { fullName: 'Ops', password: null }, box: { data: { password: null } } },
      2,
    ]);
    expect(String(ask.server.logs)).toContain('Author.password: the model hides it');
  });

  test('has a row filtered before an interceptor wraps it', async () => {
    expect((await ask('{ boxedRow { data { fullName password } } }')).data).toEqual({
      boxedRow: { data: { fullName: 'Ops', password: null } },
    });
  });

  test('has a row filtered by @Returns, by property names and by wire names', async () => {
    expect(await ask('{ row { fullName full_name joinedAt password } }')).toEqual({
      data: {
        row: { fullName: 'Ops', full_name: 'Ops', joinedAt: '1970-01-01T00:00:00.000Z', password: null },
      },
    });
  });
});

describe('a subscription', () => {
  @Resolver()
  class Joining {
    @Subscription('joined') @Returns(Author) async *joined() {
      yield { joined: ROW };
    }
  }
  const ask = useGraphql({ imports, providers: [Joining] }, { typeDefs: SDL });

  test('has each event filtered by @Returns', async () => {
    const { schema } = ask.server.app.get(GraphQLSchemaHost);
    const events: any = await subscribe({
      schema,
      document: parse('subscription { joined { fullName password } }'),
      contextValue: {},
    });
    expect((await events.next()).value).toEqual({ data: { joined: { fullName: 'Ops', password: null } } });
  });
});

describe('the start stops at a hidden field', () => {
  const refusalOf = (resolver: new () => object, options?: object) =>
    start(withGraphql({ imports, providers: [resolver] }, options)).then(
      ({ app }) => app.close(),
      ({ message }) => message,
    );

  test('in a mapped type of a model', async () => {
    @InputType()
    class NewLogin {
      @Field() @Property(String) name!: string;
      @Field() @Property(String) note!: string;
      @Field() @Property(String) @Serializable({ serialize: false }) password!: string;
    }
    @ObjectType()
    class Visit extends OmitType(NewLogin, ['note'], ObjectType) {}
    @Resolver()
    class Logins {
      @Query(() => Visit) login() {}
    }
    expect(await refusalOf(Logins)).toMatch(
      /^NewLogin.password: the model hides it, and GraphQL would send it in Visit/,
    );
  });

  test('that only a serializer hides, which would get a row and not the model', async () => {
    class Card {
      @Property(String) @Expose() fullName!: string;
      @Property(String) password!: string;
    }
    @Resolver()
    @UseInterceptors(new ClassSerializerInterceptor(new Reflector(), { excludeExtraneousValues: true }))
    class Cards {
      @Query(() => Profile) @Returns(Card) card() {
        return ROW;
      }
    }
    expect(await refusalOf(Cards)).toMatch(/^Cards.card: Card.password would be sent/);
  });

  test('that an interface brings', async () => {
    @InterfaceType()
    abstract class Keyed {
      @Field() key!: string;
    }
    @ObjectType({ implements: Keyed })
    class Door {
      @Field() @Property(String) name!: string;
      @Property(String) @Serializable({ serialize: false }) key!: string;
    }
    @Resolver()
    class Doors {
      @Query(() => Door) door() {}
    }
    expect(await refusalOf(Doors)).toMatch(/^Door.key: the model hides it/);
  });

  test('that a reference resolver would not filter, and at a pipe that would check nothing', async () => {
    @Resolver('Author')
    class References {
      @ResolveReference() @Returns(Author) find(@Context(new EnTTPipe({ type: Post })) _key: object) {}
    }
    expect(
      await refusalOf(References, {
        typeDefs: SDL,
        resolverValidationOptions: { requireResolversToMatchSchema: 'ignore' },
      }),
    ).toMatch(/EnTTPipe reads only @Args[^]*@Returns would filter nothing/);
  });

  test('in the SDL type of a resolver that is typed with the model', async () => {
    @Resolver()
    class Typed {
      @Query('author') author(): Author {
        return author();
      }
    }
    expect(await refusalOf(Typed, { typeDefs: SDL })).toMatch(/^Author.password: the model hides it/);
  });
});

describe('what is below a filtered result', () => {
  @ObjectType()
  class Item {
    @Field() @Property(Number) @to('price', (cents: number) => cents / 100) cents!: number;
    @Field({ nullable: true }) @Property(Number) @Serializable({ serialize: ['admin'] }) cost?: number;
    @Field({ nullable: true }) margin?: number;
  }
  class Row {
    #rate = 2;
    cents = 1000;
    @Expose() cost = 3;
    @Expose() margin = 4;
    kind = 'item';
    gross() {
      return this.cents * this.#rate;
    }
  }
  const Listed = createUnionType({
    name: 'Listed',
    types: () => [Item, Profile],
    resolveType: ({ kind }) => (kind === 'item' ? Item : Profile),
  });
  @Resolver(() => Item)
  class Items {
    @Query(() => Listed) @Returns(Item) listed() {
      return new Row();
    }
    @ResolveField(() => Int) gross(@Parent() row: Row) {
      return row.gross() + row.cost;
    }
    @ResolveField(() => [Item]) @Returns([Item], { context: 'admin' }) again(@Parent() row: Row) {
      return [row];
    }
  }

  describe.each([
    ['alone', []],
    ['beside a serializer', [new ClassSerializerInterceptor(new Reflector())]],
  ])('%s', (_name, interceptors) => {
    const ask = useGraphql({
      imports,
      providers: [Items],
      prepare: (app) => app.useGlobalInterceptors(...interceptors),
    });
    const select = async (fields: string) =>
      (await ask(`{ listed { ... on Item { ${fields} } } }`)).data.listed;

    test('sends nothing that only the class of the row exposes', async () => {
      expect(await select('cents cost margin')).toEqual({ cents: 10, cost: null, margin: null });
    });

    test("has the row's methods and other fields", async () => {
      expect(await select('gross')).toEqual({ gross: 2003 });
    });

    test('is written from the row by another @Returns', async () => {
      expect(await select('again { cents cost }')).toEqual({ again: [{ cents: 10, cost: 3 }] });
    });
  });
});

describe('a field that a context leaves out', () => {
  @ObjectType()
  @Entity({ contexts: { guest: { exclude: ['phone'] }, card: { include: ['name'] } } })
  class Contact {
    @Field() @Property(String) name!: string;
    @Property(String, { optional: true }) phone?: string;
  }
  @ObjectType()
  @Entity({ contexts: { guest: {}, own: {} } })
  class Heir extends Contact {}

  @Resolver(() => Contact)
  class Contacts {
    @Query(() => Contact) @Returns(Contact, { context: ({ headers }: any) => headers['x-role'] }) contact() {
      return { name: 'Ops' };
    }
    @Query(() => Contact)
    @Returns(Heir, { context: ({ headers }: any) => headers['x-role']?.split(',') })
    heir() {
      return { name: 'Ops' };
    }
    @ResolveField(() => String, { nullable: true }) phone() {
      return '555';
    }
  }
  const ask = useGraphql({ imports, providers: [Contacts] });

  test.each([
    ['contact', undefined, '555'],
    ['contact', 'guest', null],
    ['contact', 'card', null],
    ['heir', 'guest', null],
    ['heir', 'guest,own', '555'],
  ])('is not loaded by its resolver: %s as %s', async (query, role, phone) => {
    expect((await ask(`{ ${query} { phone } }`, role ? { 'x-role': role } : {})).data[query]).toEqual({
      phone,
    });
  });
});
