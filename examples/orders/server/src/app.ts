import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { Messages } from 'entt-models';
import { EnTTModule } from 'entt-models/nestjs';
import type { Request } from 'express';
import type { ServerResponse } from 'node:http';
import { messagesIn } from '../../models';
import { recognizeStaff } from './access';
import { AttachmentsController } from './attachments.controller';
import { OrderStore } from './order-store';
import { OrdersController } from './orders.controller';

export interface AppOptions {
  /** Where the database keeps its files. Default: nowhere, it lives in memory. */
  dataDir?: string | undefined;
  /** The built client, to serve at `/`. */
  clientDir?: string | undefined;
  /** The bearer token that makes a caller staff. Default: none, so nobody is. */
  staffToken?: string | undefined;
}

const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "script-src 'self'",
  // Swagger UI has inline styles.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

function messagesFor(request: Request): Messages {
  return messagesIn(request.acceptsLanguages('en', 'de') === 'de' ? 'de' : 'en');
}

export async function createApp({
  dataDir,
  clientDir,
  staffToken,
}: AppOptions = {}): Promise<NestExpressApplication> {
  @Module({
    imports: [EnTTModule.forRoot({ messagesFor })],
    controllers: [OrdersController, AttachmentsController],
    providers: [{ provide: OrderStore, useFactory: () => OrderStore.open(dataDir) }],
  })
  class AppModule {}

  const app = await NestFactory.create<NestExpressApplication>(AppModule, {
    logger: ['warn', 'error'],
    // Only JSON: any page on the web can post a form to a loopback address, and JSON needs a preflight.
    bodyParser: false,
  });
  app.useBodyParser('json');
  app.setGlobalPrefix('api');
  app.use((_request: unknown, response: ServerResponse, next: () => void) => {
    response.setHeader('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    next();
  });
  app.use(recognizeStaff(staffToken));
  if (clientDir) app.useStaticAssets(clientDir);

  const about = new DocumentBuilder()
    .setTitle('Orders API')
    .setVersion('1')
    .addBearerAuth({ type: 'http', bearerFormat: 'STAFF_TOKEN' })
    .build();
  const document = SwaggerModule.createDocument(app, about);
  // The operation that Swagger UI would make up leads to no field.
  Object.assign(document.components!.schemas!['JsonPatchOperation']!, {
    example: { op: 'replace', path: '/status', value: 'placed' },
  });
  SwaggerModule.setup('api/docs', app, document, {
    // Swagger UI would otherwise show a badge from an online validator.
    swaggerOptions: { validatorUrl: null },
  });
  return app;
}
