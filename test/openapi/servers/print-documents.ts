// Prints the documents of both servers, by version of OpenAPI and then by name.
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { createApp } from '../../../examples/orders/server/src/app';
import { AccountsModule } from './accounts';

const apps = {
  orders: await createApp(),
  accounts: await NestFactory.create(AccountsModule, { logger: ['error'] }),
};

const documents = process.argv.slice(2).map((version) => {
  const about = new DocumentBuilder().setOpenAPIVersion(version).build();
  const named = Object.entries(apps).map(([name, app]) => [name, SwaggerModule.createDocument(app, about)]);
  return [version, Object.fromEntries(named)];
});
console.log(JSON.stringify(Object.fromEntries(documents)));
await apps.orders.close();
