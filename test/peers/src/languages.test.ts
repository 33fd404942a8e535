import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Body, Controller, Module, Post, type INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { EnTT, Integer, Property } from 'entt-models';
import { messages as de } from 'entt-models/locales/de';
import { messages as en } from 'entt-models/locales/en';
import { messages as fr } from 'entt-models/locales/fr';
import { EnTTModule, type HttpRequest } from 'entt-models/nestjs';
import Negotiator from 'negotiator';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';

// The recipe of docs/languages.md. Those for nestjs-i18n and vue-i18n run on that page.

const catalogues: Record<string, typeof en> = { en, de, fr };

function messagesFor(request: HttpRequest) {
  return catalogues[new Negotiator(request).language(Object.keys(catalogues)) ?? 'en'];
}

class Booking extends EnTT {
  @Property(Integer) guests!: number;
}

@Controller()
class Bookings {
  @Post() add(@Body() _booking: Booking) {}
}

@Module({ imports: [EnTTModule.forRoot({ messagesFor })], controllers: [Bookings] })
class AppModule {}

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter()],
])('Accept-Language on %s', (_, adapter) => {
  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(AppModule, adapter(), { logger: false, forceCloseConnections: true });
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());

  /** `fetch` would add the header where there is none. */
  async function messageFor(language: string | undefined, body = '{"guests":"2"}') {
    const headers = { 'content-type': 'application/json', ...(language && { 'accept-language': language }) };
    const url = await app.getUrl();
    const answer: any = await new Promise((resolve, reject) =>
      request(url, { method: 'POST', headers }, (response) => resolve(json(response)))
        .on('error', reject)
        .end(body),
    );
    return answer.issues[0].message;
  }

  test.each([
    ['de', 'muss eine ganze Zahl sein'],
    ['de-AT', 'muss eine ganze Zahl sein'],
    ['en;q=0.5, fr;q=0.9, de;q=0.7', 'doit être un nombre entier'],
    ['sv, en;q=0, *;q=0.1', 'muss eine ganze Zahl sein'],
    ['*', 'must be a whole number'],
    ['sv', 'must be a whole number'],
    ['constructor;q=x,,', 'must be a whole number'],
    [undefined, 'must be a whole number'],
  ])('%p gets %p', async (language, message) => {
    expect(await messageFor(language)).toBe(message);
  });

  test('also words JSON that does not parse', async () => {
    expect(await messageFor('de', '{')).toBe('muss gültiges JSON sein');
  });
});
