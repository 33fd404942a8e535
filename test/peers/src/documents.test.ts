import { expect, test } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { enumOf, Property, Serializable } from 'entt-models';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { useServer } from './support/app';

// The NestJS 10 here has Swagger 7, which takes a component in another way than the later ones.

class Account {
  @Property(enumOf(['user', 'admin'], { name: 'Role' })) role!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

@Controller()
class Accounts {
  @Post() @Returns(Account) add(@Body() _account: Account) {}
}

const server = useServer({ imports: [EnTTModule.forRoot()], controllers: [Accounts] });

test('a document has each form of a model, and an enum that is no object', () => {
  const { schemas } = JSON.parse(
    JSON.stringify(SwaggerModule.createDocument(server.app, new DocumentBuilder().build())),
  ).components;
  expect([schemas.Account.required, schemas.AccountInput.required]).toEqual([['role'], ['role', 'password']]);
  expect(schemas.Role).toEqual({ type: 'string', enum: ['user', 'admin'] });
});
