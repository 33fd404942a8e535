import { expect, test } from '@jest/globals';
import { BadRequestException } from '@nestjs/common';
import { Integer } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';

test('the built adapter and the tests share one copy of NestJS', async () => {
  const refuse = async () => new EnTTPipe({ type: Integer }).transform('text', { type: 'query', data: 'n' });
  await expect(refuse()).rejects.toBeInstanceOf(BadRequestException);
});
