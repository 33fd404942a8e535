import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Patch, Post, UseInterceptors, UsePipes } from '@nestjs/common';
import { Integer, Property, unionOf, Unknown } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer } from './support/app';
import { Account, Card, Customer, Invoice, Line, ORDER, Order, Payment } from './support/models';
import { receive, received } from './support/received';
import { multipartOn } from './support/uploads';

class Booking {
  @Property(Integer) seats!: number;
  @Property(Boolean) window = false;
  @Property([String]) meals: string[] = [];
  @Property(Customer, { optional: true }) customer?: Customer;
}

const ACCOUNT = { user_name: 'buyer', password: 'long enough to pass', role: 'owner' };

describe.each(PLATFORMS)('bodies on %s', (platform) => {
  const { interceptors, prepare } = multipartOn(platform);

  @Controller()
  class Bodies {
    @Post('order') order(@Body() order: Order) {
      receive(order);
    }
    @Post('account') account(@Body() account: Account) {
      receive(account);
    }
    @Post('admin') admin(@Body(new EnTTPipe({ context: 'admin' })) account: Account) {
      receive(account);
    }
    @Post('admin-route') @UsePipes(new EnTTPipe({ context: 'admin' })) adminRoute(@Body() account: Account) {
      receive(account);
    }
    @Post('strict') strict(@Body(new EnTTPipe({ unknownKeys: 'reject' })) line: Line) {
      receive(line);
    }
    @Post('lines') lines(@Body(new EnTTPipe({ type: [Line] })) lines: Line[]) {
      receive(lines);
    }
    @Post('union') union(@Body(new EnTTPipe({ type: unionOf(Card, Invoice) })) payment: Card | Invoice) {
      receive(payment);
    }
    @Post('payment') payment(@Body() payment: Payment) {
      receive(payment);
    }
    @Post('maybe') maybe(@Body(new EnTTPipe({ optional: true })) line?: Line) {
      receive(line);
    }
    @Post('anything') anything(@Body(new EnTTPipe({ type: Unknown })) body: unknown) {
      receive(body);
    }
    @Post('keys') keys(@Body('buyer') buyer: Customer, @Body('seats') seats: number) {
      receive(buyer, seats);
    }
    @Patch('order') change(@Body(new EnTTPipe({ type: Order, patch: true })) changes: Partial<Order>) {
      receive(changes);
    }
    @Post('booking') @UseInterceptors(...interceptors) booking(@Body() booking: Booking) {
      receive(booking);
    }
  }

  const server = useServer(platform, { controllers: [Bodies], prepare });

  test('a body arrives as an instance, nested models and defaults included, without unknown keys', async () => {
    expect((await server.post('/order', { ...ORDER, isAdmin: true })).status).toBe(201);
    expect(received[0]).toStrictEqual(Order.parse(ORDER));
    expect(received[0].lines[0]).toBeInstanceOf(Line);
    expect(received[0]).toMatchObject({ placedAt: new Date(ORDER.placed_at), status: 'open', total: 8 });
  });

  test('a class needs no base class', async () => {
    await server.post('/account', { ...ACCOUNT, id: 7 });
    expect(received[0]).toBeInstanceOf(Account);
    expect(received[0]).toEqual({ userName: 'buyer', password: ACCOUNT.password });
  });

  test('bad input never reaches the handler', async () => {
    const answer = await server.post('/order', { ...ORDER, lines: [{ quantity: 0 }] });
    expect(refusals(answer)).toEqual([
      'lines.0.quantity: notGreaterThanOrEqualTo',
      'lines.0.unit_price: required',
    ]);
    expect(received).toEqual([]);
  });

  test('JSON is not converted from text', async () => {
    expect(refusals(await server.post('/booking', { seats: '2' }))).toEqual(['seats: wrongType']);
  });

  test.each(['/admin', '/admin-route'])('%s reads in its context', async (path) => {
    await server.post(path, ACCOUNT);
    expect(received[0].role).toBe('owner');
  });

  test('a parameter can refuse unknown keys', async () => {
    expect(refusals(await server.post('/strict', { unit_price: 1, color: 'red' }))).toEqual([
      'color: unknownKey',
    ]);
  });

  test('a list is checked item by item', async () => {
    await server.post('/lines', [{ unit_price: 1 }]);
    expect(received[0]).toEqual([expect.any(Line)]);
    expect(refusals(await server.post('/lines', [{ unit_price: 1 }, {}]))).toEqual([
      '1.unit_price: required',
    ]);
    expect(refusals(await server.post('/lines', { unit_price: 1 }))).toEqual([': wrongType']);
  });

  test.each(['/union', '/payment'])('%s picks the class by its tag', async (path) => {
    await server.post(path, { kind: 'invoice', days: 30 });
    expect(received[0]).toBeInstanceOf(Invoice);
    expect(refusals(await server.post(path, { kind: 'cash' }))).toEqual(['kind: unknownSubtype']);
  });

  test('an optional body may be absent, and is checked if it is not', async () => {
    await server.post('/maybe');
    expect(received).toStrictEqual([undefined]);
    expect(refusals(await server.post('/maybe', {}))).toEqual(['unit_price: required']);
  });

  test('Unknown lets any JSON through', async () => {
    await server.post('/anything', { a: [1, null] });
    expect(received).toEqual([{ a: [1, null] }]);
  });

  test('a key of the body is checked under its own name', async () => {
    await server.post('/keys', { buyer: { name: 'Depot' }, seats: 2 });
    expect(received).toEqual([expect.any(Customer), 2]);
    expect(refusals(await server.post('/keys', { buyer: {} }))).toEqual(['buyer.name: required']);
    expect(refusals(await server.post('/keys'))).toEqual(['buyer: required']);
    expect(refusals(await server.post('/keys', []))).toEqual([': wrongType']);
  });

  test('a patch has only what was sent, converted, and no defaults', async () => {
    await server.send('PATCH', '/order', {
      placed_at: '2027-02-01',
      customer: { email: 'desk@example.com' },
    });
    expect(received).toEqual([{ placedAt: new Date('2027-02-01'), customer: { email: 'desk@example.com' } }]);
    expect(Order.parse(ORDER).patch(received[0]).customer.name).toBe('Harbour Supplies');
  });

  test('a patch is checked, and is required', async () => {
    const answer = await server.send('PATCH', '/order', { customer: { name: 'x' } });
    expect(refusals(answer)).toEqual(['customer.name: isTooShort']);
    expect(refusals(await server.send('PATCH', '/order'))).toEqual([': required']);
  });

  describe.each([
    ['a form', () => new URLSearchParams()],
    ['a multipart form', () => new FormData()],
  ])('%s', (_name, empty) => {
    const form = (query: string) => {
      const body = empty();
      for (const [key, value] of new URLSearchParams(query)) body.append(key, value);
      return body;
    };

    test('is converted from text', async () => {
      await server.post('/booking', form('seats=2&window=on&meals=fish&customer[name]=Depot'));
      expect(received[0]).toBeInstanceOf(Booking);
      expect(received[0]).toEqual({ seats: 2, window: true, meals: ['fish'], customer: { name: 'Depot' } });
    });

    test('makes a list of a repeated key', async () => {
      await server.post('/booking', form('seats=2&meals=fish&meals=soup'));
      expect(received[0].meals).toEqual(['fish', 'soup']);
    });

    test('has no number in a blank, and no boolean in a word', async () => {
      const answer = await server.post('/booking', form('seats=&window=banana'));
      expect(refusals(answer)).toEqual(['seats: required', 'window: wrongType']);
    });
  });

  test('a file beside the fields does not disturb them', async () => {
    const body = new FormData();
    body.append('seats', '3');
    body.append('ticket', new Blob(['%PDF']), 'ticket.pdf');
    await server.post('/booking', body);
    expect(received[0]).toEqual({ seats: 3, window: false, meals: [] });
  });
});
