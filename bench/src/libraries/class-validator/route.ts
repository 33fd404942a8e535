import { ValidationPipe } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import type { OrderServer } from '../contract.ts';
import { serveOrders } from '../nest-app.ts';
import { Order } from './order.ts';

export const serve = (): Promise<OrderServer> =>
  serveOrders(Order, {
    providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, whitelist: true }) }],
  });
