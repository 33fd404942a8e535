import 'entt-models/bridge';
import { describe, expect, test } from '@jest/globals';
import { ValidationPipe } from '@nestjs/common';
import { Args, Field, InputType, Mutation, ObjectType, PartialType, Query, Resolver } from '@nestjs/graphql';
import { minLength, Property, Serializable, Validate } from 'entt-models';
import { Bridged } from 'entt-models/bridge';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { start } from './support/app';
import { useGraphql, withGraphql } from './support/graphql';

@InputType('LoginInput')
@ObjectType()
@Bridged({ whitelist: true })
class Login {
  @Field() @Property(String) @Validate(minLength(3)) name!: string;
  @Field({ nullable: true })
  @Property(String, { optional: true })
  @Serializable({ serialize: false })
  token?: string;
}

@InputType()
class LoginChanges extends PartialType(Login, InputType) {}

@Resolver()
class Logins {
  @Query(() => Login) login(): Login {
    return Object.assign(new Login(), { name: 'buyer', token: 'shown' });
  }
  @Mutation(() => Boolean) add(@Args('login') _login: Login) {
    return true;
  }
  @Mutation(() => Boolean) change(@Args('login') _changes: LoginChanges) {
    return true;
  }
  @Mutation(() => Boolean) read(@Args('login', new EnTTPipe()) _login: Login) {
    return true;
  }
}

const setup = { imports: [EnTTModule.forRoot()], providers: [Logins] };

describe('a class with @Bridged() in GraphQL', () => {
  const ask = useGraphql({ ...setup, prepare: (app) => app.useGlobalPipes(new ValidationPipe()) });
  const refusalOf = async (field: string) =>
    (await ask(`mutation { ${field}(login: { name: "a" }) }`)).errors?.[0]?.extensions;

  test.each(['add', 'change'])("is left to the app's pipe: %s", async (field) => {
    expect((await refusalOf(field)).originalError.message).toEqual([
      'name must be longer than or equal to 3 characters',
    ]);
  });

  test('is read as a model by an EnTTPipe', async () => {
    expect((await refusalOf('read')).issues).toMatchObject([{ path: ['login', 'name'], code: 'isTooShort' }]);
  });

  test('goes out as a class with @Exclude() does where there is no serializer', async () => {
    expect((await ask('{ login { name token } }')).data).toEqual({
      login: { name: 'buyer', token: 'shown' },
    });
  });

  test('stops the start without a pipe', async () => {
    await expect(start(withGraphql(setup))).rejects.toThrow(
      /Logins.add @Args\('login'\): .*no ValidationPipe checks it/,
    );
  });
});

describe('a model that holds one', () => {
  @ObjectType()
  class Session {
    @Field() @Property(Login) login!: Login;
  }
  @Resolver()
  class Sessions {
    @Query(() => Session) session() {}
  }

  test('stops the start if GraphQL would send its hidden field', async () => {
    await expect(start(withGraphql({ ...setup, providers: [Sessions] }))).rejects.toThrow(
      'Login.token: the model hides it',
    );
  });
});
