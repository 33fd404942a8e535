import assert from 'node:assert/strict';
import { BadRequestException, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EnTT, Integer, Property } from 'entt-models';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';

class Page extends EnTT {
  @Property(Integer) size!: number;
}

@Module({ imports: [EnTTModule.forRoot()] })
class App {}

async function main(): Promise<void> {
  const app = await NestFactory.createApplicationContext(App, { logger: ['error'] });
  await app.close();

  const read = async (query: object): Promise<unknown> =>
    new EnTTPipe().transform(query, { type: 'query', metatype: Page });
  assert.deepEqual(await read({ size: '20' }), Page.create({ size: 20 }));
  await assert.rejects(read({ size: 'all' }), BadRequestException);
  // @ts-expect-error: the declarations were found, so this is not `any`
  assert.equal(EnTTModule.forFeature, undefined);

  console.log('nestjs works');
}

void main();
