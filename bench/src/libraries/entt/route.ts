import { EnTTModule } from 'entt-models/nestjs';
import type { OrderServer } from '../contract.ts';
import { serveOrders } from '../nest-app.ts';
import { Order } from './order.ts';

export const serve = (): Promise<OrderServer> => serveOrders(Order, { imports: [EnTTModule.forRoot()] });
