import type { OrderServer } from '../contract.ts';
import { serveOrders } from '../nest-app.ts';

/** The handler gets the body as Fastify parsed it: no route can be faster. */
export const serve = (): Promise<OrderServer> => serveOrders(Object, {});
