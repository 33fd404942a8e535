import { expect, test } from '@jest/globals';
import { BadRequestException } from '@nestjs/common';
import { Integer } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { createRequire } from 'node:module';
import { MAJOR } from './support/app';

test('the built adapter and the tests share one copy of NestJS', async () => {
  const refuse = async () => new EnTTPipe({ type: Integer }).transform('text', { type: 'query', data: 'n' });
  await expect(refuse()).rejects.toBeInstanceOf(BadRequestException);
});

test.each(['core', 'microservices', 'websockets'])(
  '@nestjs/%s is of the version that the project is named for',
  (name) => {
    expect(parseInt(createRequire(import.meta.url)(`@nestjs/${name}/package.json`).version)).toBe(MAJOR);
  },
);
