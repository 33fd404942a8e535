import { expect, test } from '@jest/globals';
import { Body, Controller, Post, Query } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { enumOf, Property, Serializable, jsonText } from 'entt-models';
import { EnTTModule, Returns, EnTTPipe } from 'entt-models/nestjs';
import { useServer } from './support/app';

// The NestJS 10 here has Swagger 7, which takes a component in another way than the later ones.

class Account {
  @Property(enumOf(['user', 'admin'], { name: 'Role' })) role!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

@Controller()
class Accounts {
  @Post() @Returns(Account) add(
    @Body() _account: Account,
    @Query('ids', new EnTTPipe({ type: jsonText([Number]) })) _ids: number[],
  ) {}
}

const server = useServer({ imports: [EnTTModule.forRoot()], controllers: [Accounts] });

const document = () =>
  JSON.parse(JSON.stringify(SwaggerModule.createDocument(server.app, new DocumentBuilder().build())));

test('a document has each form of a model, and an enum that is no object', () => {
  const { schemas } = document().components;
  expect([schemas.Account.required, schemas.AccountInput.required]).toEqual([['role'], ['role', 'password']]);
  expect(schemas.Role).toEqual({ type: 'string', enum: ['user', 'admin'] });
});

test('a parameter that is JSON text has content, and no schema beside it', () => {
  expect(Object.keys(document().paths['/'].post.parameters[0]).sort()).toEqual([
    'content',
    'in',
    'name',
    'required',
  ]);
});
