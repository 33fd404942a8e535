import { expect, test } from '@jest/globals';
import { Body, ValidationPipe } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { pick, Property } from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { useStarter } from './support/app';
import { route } from './support/route';

const start = useStarter('express');

test('what was made of a model before the bridge was loaded still stops the start', async () => {
  class Login {
    @Property(String) @IsEmail() mail!: string;
    @Property(String) @Exclude() token!: string;
  }
  class Changes extends PartialType(Login) {}
  const Picked = pick(Login, ['mail']);
  const Secret = pick(Login, ['token']);
  await import('entt-models/bridge');
  const taking = (type: unknown) =>
    start({
      controllers: [route(Body(), [type])],
      prepare: (app) => app.useGlobalPipes(new ValidationPipe()),
    });
  await expect(taking(Picked)).rejects.toThrow("import 'entt-models/bridge' before your classes");
  const controllers = [route(Body('key'), [String], Returns(Secret))];
  await expect(start({ controllers })).rejects.toThrow('decorators on token do not apply');
  await expect(taking(Changes)).rejects.toThrow('Changes is made from the model Login');
});
