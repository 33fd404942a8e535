import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';

export type Request = [method: string, path: string, body?: unknown];

/** Starts an app, and gives the status and the body of its answer to each request, and its OpenAPI document. */
export async function answersOf(
  metadata: ModuleMetadata,
  requests: Request[],
  setUp: (app: INestApplication) => unknown = () => {},
) {
  @Module(metadata)
  class App {}
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  try {
    setUp(app);
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    const answers: [status: number, body: any][] = [];
    for (const [method, path, body] of requests) {
      const response = await fetch(url + path, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
      answers.push([response.status, await response.json()]);
    }
    return { answers, document: SwaggerModule.createDocument(app, new DocumentBuilder().build()) };
  } finally {
    await app.close();
  }
}
