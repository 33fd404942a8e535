import { type ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import { currentContender } from '../current.ts';
import { Order } from './order.ts';

const metadata: ArgumentMetadata = { type: 'body', metatype: Order };
const stock = new ValidationPipe({ transform: true, whitelist: true });

// The import is dynamic, so that the stock pipe is timed in a process that has not loaded the bridge.
const pipe =
  currentContender === 'accelerated' ? (await import('entt-models/bridge')).accelerate(stock) : stock;

export const parse = (input: unknown): Promise<unknown> => pipe.transform(input, metadata);
export const parseByStockPipe = (input: unknown): Promise<unknown> => stock.transform(input, metadata);
