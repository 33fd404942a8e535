import 'reflect-metadata';
import { Body, Controller, Module, type ModuleMetadata, Post, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { orderReply } from '../data/order.ts';
import type { OrderServer } from './contract.ts';

/** The one app that every contender serves. They differ in the body's class and in what the root module adds. */
export async function serveOrders(Order: Type, setup: ModuleMetadata): Promise<OrderServer> {
  let lastOrder: unknown;

  @Controller('orders')
  class OrdersController {
    @Post()
    // What the compiler emits for `dto: Order`. Turning emitDecoratorMetadata on would add to every model's start-up.
    @Reflect.metadata('design:paramtypes', [Order])
    create(@Body() dto: unknown): object {
      lastOrder = dto;
      return { ...orderReply };
    }
  }

  @Module({ ...setup, controllers: [OrdersController] })
  class AppModule {}

  const app = await NestFactory.create(AppModule, new FastifyAdapter(), {
    logger: false,
    abortOnError: false,
  });
  await app.listen(0, '127.0.0.1');
  return { url: `${await app.getUrl()}/orders`, lastOrder: () => lastOrder, close: () => app.close() };
}
