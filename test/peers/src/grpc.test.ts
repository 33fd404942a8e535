import { afterAll, describe, expect, test } from '@jest/globals';
import { Controller } from '@nestjs/common';
import { GrpcMethod, GrpcStreamCall, GrpcStreamMethod, Payload } from '@nestjs/microservices';
import {
  create,
  Entity,
  enumOf,
  Integer,
  minLength,
  Property,
  recordOf,
  Serializable,
  Validate,
} from 'entt-models';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { map, toArray, type Observable } from 'rxjs';
import { start, useServer } from './support/app';
import { call, connectGrpc } from './support/transports';

class Line {
  @Property(Integer) quantity!: number;
  @Property(Date, { optional: true }) due?: Date;
}

class Order {
  @Property(Integer) id!: number;
  @Property(BigInt) serial!: bigint;
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property([Line]) lines!: Line[];
  @Property(Line, { optional: true }) gift?: Line;
  @Property(Date, { optional: true }) placed?: Date;
  @Property(Date) @Serializable({ deserialize: false }) shipped = new Date(5000);
  @Property(enumOf(['OPEN', 'PAID'])) status!: string;
  @Property(recordOf(Integer)) totals!: Record<string, number>;
  @Property(Boolean) urgent!: boolean;
  @Property(Integer) rank!: number;
  @Property(String, { optional: true }) salesNote?: string;
  @Property(String) @Serializable({ serialize: false, deserialize: false }) token = 'secret';
}

@Entity({ naming: 'snake_case' })
class Stock {
  @Property(Integer) itemCount!: number;
  @Property(enumOf([0, 1])) status!: number;
  @Property([String]) tags!: string[];
  @Property(BigInt, { optional: true }) serial?: bigint;
  @Property(String, { optional: true }) note?: string;
}

let received: Order;

@Controller()
class Orders {
  @GrpcMethod() add(order: Order) {
    return (received = order);
  }
  @GrpcMethod() take(stock: Stock) {
    return stock;
  }
  @GrpcMethod() change(@Payload(new EnTTPipe({ type: Stock, patch: true })) changes: object) {
    return { tags: Object.keys(changes) };
  }
  @GrpcStreamMethod() count(@Payload(new EnTTPipe({ type: Order })) orders: Observable<Order>) {
    return orders.pipe(
      toArray(),
      map((all) => ({ rank: all.filter((order) => order instanceof Order).length })),
    );
  }
  @GrpcStreamCall() raw(stream: any, answer: (error: null, reply: object) => void) {
    stream.resume().on('end', () => answer(null, create(Order, { name: 'Raw' }, { validate: false })));
  }
}

const LEAST = { name: 'Ops', rank: 1 };
const issuesOf = ({ code, details }: any) => [
  code,
  ...JSON.parse(details).issues.map(({ path, code }: any) => `${path.join('.')}: ${code}`),
];

describe.each([
  {},
  { defaults: true },
  { longs: String, enums: String, arrays: true, oneofs: true, keepCase: true },
])('with the loader %j', (loader) => {
  let client: any;
  const server = useServer({
    imports: [EnTTModule.forRoot()],
    controllers: [Orders],
    prepare: async (app) => void (client = await connectGrpc(app, 'Orders', loader)),
  });
  afterAll(() => client.close());

  const stream = (method: string, ...messages: object[]) =>
    new Promise<any>((resolve) => {
      const sending = client[method]((error: unknown, reply: unknown) => resolve(error ?? reply));
      for (const message of messages) sending.write(message);
      sending.end();
    });

  test('64-bit numbers, enums, maps and timestamps go in and out', async () => {
    const placed = { seconds: '-2', nanos: 250_000_000 };
    const lines = [{ quantity: 2, due: { seconds: '9', nanos: 0 } }];
    const sent = {
      ...LEAST,
      id: '7',
      serial: '9007199254740993',
      lines,
      placed,
      status: 'PAID',
      totals: { net: '5' },
      urgent: true,
      salesNote: 'Rush',
    };
    expect(await call(client, 'add', sent)).toEqual({ ...sent, shipped: '1970-01-01T00:00:05.000Z' });
    expect(received).toMatchObject({
      id: 7,
      placed: new Date(-1750),
      lines: [{ due: new Date(9000) }],
      totals: { net: 5 },
    });
    expect(received.serial).toBe(9007199254740993n);
  });

  test('what the wire leaves out is empty, zero or absent', async () => {
    await call(client, 'add', LEAST);
    expect(received).toMatchObject({ id: 0, lines: [], status: 'OPEN', totals: {}, urgent: false });
    expect([received.gift, received.placed]).toEqual([undefined, undefined]);
  });

  test('a model may spell its fields as the .proto file does, and number an enum', async () => {
    expect(await call(client, 'take', { itemCount: 2, status: 'PAID' })).toMatchObject({
      itemCount: 2,
      status: 'PAID',
    });
  });

  test('a patch has nothing that the loader made up', async () => {
    expect(await call(client, 'change', { note: 'New' })).toEqual({ tags: ['note'] });
  });

  test('bad input has the status 3, with the issues', async () => {
    const error = await call(client, 'add', { id: '9007199254740993', name: 'O' });
    expect(issuesOf(error)).toEqual([3, 'id: wrongType', 'name: isTooShort', 'rank: required']);
  });

  test('a refusal with many issues still arrives', async () => {
    const totals = Object.fromEntries(
      Array.from({ length: 99 }, (_, index) => [`é${index}`, '9007199254740993']),
    );
    const error = await call(client, 'add', { ...LEAST, totals });
    expect([error.code, encodeURI(error.details).length < 8000]).toEqual([3, true]);
  });

  test("each message of a client's stream is checked", async () => {
    expect(await stream('count', LEAST, LEAST)).toEqual({ rank: 2 });
    expect(issuesOf(await stream('count', LEAST, { ...LEAST, name: 'O' }))).toEqual([3, 'name: isTooShort']);
  });

  test('a model that is written to the call by hand keeps its hidden fields', async () => {
    expect(await stream('raw')).toEqual({ name: 'Raw', shipped: '1970-01-01T00:00:05.000Z' });
    expect(server.logs).toEqual([]);
  });
});

test('a stream whose messages have no named type is reported', async () => {
  @Controller()
  class Streams {
    @GrpcStreamMethod('Orders') count(_orders: Observable<Order>) {}
  }
  const { app, logs } = await start({ imports: [EnTTModule.forRoot()], controllers: [Streams] });
  await app.close();
  expect(logs).toEqual([expect.stringMatching(/^Streams.count @Payload\(\): the compiler erased/)]);
});
