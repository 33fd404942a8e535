import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { Team, User, UserView } from './user.entity';

@Controller()
export class UsersController {
  @Get('user') @Returns(UserView) async user(): Promise<User> {
    return new User();
  }
  @Get('users') @Returns([UserView]) users(): User[] {
    return [];
  }
  @Get('team') team(): Team {
    return new Team();
  }
}

@Module({ imports: [EnTTModule.forRoot()], controllers: [UsersController] })
class UsersModule {}

void NestFactory.create(UsersModule, { logger: ['error'] }).then((app) => {
  const about = new DocumentBuilder().setOpenAPIVersion('3.1.0').build();
  console.log(JSON.stringify(SwaggerModule.createDocument(app, about)));
});
