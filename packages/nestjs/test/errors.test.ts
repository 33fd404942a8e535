import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Catch,
  Controller,
  Get,
  HttpException,
  Patch,
  Post,
  UnprocessableEntityException,
  type ArgumentsHost,
} from '@nestjs/common';
import { defineModel, Integer, min, rule, type Messages } from 'entt-models';
import { EnTTModule, EnTTPipe, Validator, type RequestValidator } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { Account, Line, ORDER, Order } from './support/models';

const StoredRow = defineModel('StoredRow', { secretColumn: Integer });
const Ledger = defineModel('Ledger', { cents: { type: BigInt, rules: [min(1n)] } });
const Lookup = defineModel('Lookup', {
  crashes: {
    type: Boolean,
    optional: true,
    rules: [() => Promise.reject(new Error('secretColumn is gone'))],
  },
  misreads: { type: Boolean, optional: true, rules: [async () => !!StoredRow.parse({})] },
});
const Stay = defineModel(
  'Stay',
  {
    firstDay: Integer,
    lastDay: { type: Integer, handlers: [{ code: 'booked', test: (error) => error.code === 'OVERLAP' }] },
  },
  {
    naming: 'snake_case',
    rules: [rule('endsEarly', (stay) => stay.lastDay > stay.firstDay, { path: 'lastDay' })],
  },
);

@Controller()
class Errors {
  @Post('order') order(@Body() _order: Order) {}
  @Post('account') account(@Body() _account: Account) {}
  @Post('ledger') ledger(@Body(new EnTTPipe({ type: Ledger })) _ledger: unknown) {}
  @Post('lookup') lookup(@Body(new EnTTPipe({ type: Lookup })) _lookup: unknown) {}
  @Get('row') row() {
    return StoredRow.parse({});
  }

  @Post('own')
  own(@Body(new EnTTPipe({ exceptionFactory: () => new HttpException('no', 418) })) _line: Line) {}

  @Patch('stay')
  stay(
    @Body(new EnTTPipe({ type: Stay, patch: true })) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(Stay.create({ firstDay: 5, lastDay: 9 }), changes);
  }

  @Post('save')
  save(@Body('code') code: string, @Validator() validator: RequestValidator) {
    validator.handle(
      Stay.create({ firstDay: 5, lastDay: 9 }),
      Object.assign(new Error('secretColumn'), { code }),
    );
  }

  @Post('import')
  import(@Body('json') json: string, @Validator() validator: RequestValidator) {
    return validator.parse([Line], JSON.parse(json));
  }
}

const GERMAN: Messages = {
  required: 'fehlt',
  notGreaterThanOrEqualTo: '{path} muss mindestens {min} sein',
  endsEarly: 'endet zu früh',
  booked: 'ist belegt',
  invalidJson: 'ist kein JSON',
};

describe.each(PLATFORMS)('bad input on %s', (platform) => {
  const server = useServer(platform, { controllers: [Errors] });

  test('is a 400 with wire paths, codes and messages', async () => {
    const answer = await server.post('/order', {
      ...ORDER,
      placed_at: undefined,
      lines: [{ quantity: 0, unit_price: 1 }],
    });
    expect(answer.status).toBe(400);
    expect(answer.body).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message:
        'Invalid request (2 issues)\n  placed_at: is required\n  lines[0].quantity: must be at least 1',
      issues: [
        { path: ['placed_at'], code: 'required', message: 'is required', params: {} },
        {
          path: ['lines', 0, 'quantity'],
          code: 'notGreaterThanOrEqualTo',
          message: 'must be at least 1',
          params: { min: 1 },
        },
      ],
    });
  });

  test('includes a missing body', async () => {
    expect(refusals(await server.post('/order'))).toEqual([': required']);
  });

  test.each(
    [
      '',
      'null',
      '"hi"',
      '7',
      '[]',
      '{"customer":',
      '{"__proto__":{"x":1}}',
      '['.repeat(9000) + ']'.repeat(9000),
    ].map((text) => [text.slice(0, 24), text]),
  )('includes the JSON text %j', async (_shown, text) => {
    const answer = await server.post('/order', text);
    expect(answer.status).toBe(400);
    expect(answer.body.issues[0]).toMatchObject({ path: expect.any(Array), code: expect.any(String) });
  });

  test('includes a body that is not JSON at all', async () => {
    const answer = await server.post('/order', 'hello', { 'content-type': 'text/plain' });
    // Express has no parser for text, so it sees no body.
    expect(refusals(answer)).toEqual([platform === 'express' ? ': required' : ': wrongType']);
  });

  test('stops at the limit on issues', async () => {
    const answer = await server.post('/order', { ...ORDER, lines: Array(5000).fill(1) });
    expect(answer.body.issues).toHaveLength(101);
    expect(answer.body.issues[100].code).toBe('tooManyIssues');
  });

  test('never has a value repeated, not even from broken JSON', async () => {
    const short = await server.post('/account', { user_name: 'buyer', password: 'hunter2' });
    const broken = await server.post('/account', '{"password":hunter2}');
    expect([refusals(short), refusals(broken)]).toEqual([['password: isTooShort'], [': invalidJson']]);
    expect(short.text + broken.text).not.toContain('hunter');
  });

  test('can have a bigint among its params', async () => {
    expect((await server.post('/ledger', { cents: '0' })).body.issues[0].params).toEqual({ min: '1' });
  });

  test('is the same 400 when a handler finds it', async () => {
    expect((await server.send('PATCH', '/stay', { last_day: 7 })).body).toEqual({
      first_day: 5,
      last_day: 7,
    });
    expect(refusals(await server.send('PATCH', '/stay', { last_day: 2 }))).toEqual(['last_day: endsEarly']);
    expect(refusals(await server.post('/save', { code: 'OVERLAP' }))).toEqual(['last_day: booked']);
    expect(refusals(await server.post('/import', { json: '[{}]' }))).toEqual(['0.unit_price: required']);
  });

  test.each([
    ['a stored row that does not parse', () => server.get('/row')],
    ['an error that no handler claims', () => server.post('/save', { code: 'DISK_FULL' })],
    ['a rule that crashes', () => server.post('/lookup', { crashes: true })],
    ['a row that does not parse inside a rule', () => server.post('/lookup', { misreads: true })],
  ])('is not blamed for %s, which is a logged 500 that tells nothing', async (_name, request) => {
    server.logs.length = 0;
    expect((await request()).body).toEqual({ statusCode: 500, message: 'Internal server error' });
    expect(server.logs).toHaveLength(1);
  });
});

describe.each(PLATFORMS)('the answer to bad input on %s', (platform) => {
  const start = useStarter(platform);

  test('has the label of each field that has one', async () => {
    const Guest = defineModel('Guest', { name: { type: String, label: () => 'Nachname' }, age: Number });
    @Controller()
    class Guests {
      @Post('guest') add(@Body(new EnTTPipe({ type: Guest })) guest: object) {
        return guest;
      }
    }
    const module = EnTTModule.forRoot({ messagesFor: () => ({ required: '{label} fehlt' }) });
    const server = await start({ imports: [module], controllers: [Guests] });
    expect((await server.post('/guest', {})).body.issues).toStrictEqual([
      { path: ['name'], code: 'required', params: {}, message: 'Nachname fehlt', label: 'Nachname' },
      { path: ['age'], code: 'required', params: {}, message: 'age fehlt' },
    ]);
  });

  test('can be in the language of each request', async () => {
    const module = EnTTModule.forRootAsync({
      useFactory: async () => ({
        messagesFor: ({ headers }) => (headers['accept-language'] === 'de' ? GERMAN : undefined),
      }),
    });
    const server = await start({ imports: [module], controllers: [Errors] });
    const de = { 'accept-language': 'de' };
    const answers = await Promise.all([
      server.post('/order', { ...ORDER, lines: [{ quantity: 0, unit_price: 1 }] }, de),
      server.post('/order'),
      server.post('/order', undefined, de),
      server.post('/order', '{', de),
      server.send('PATCH', '/stay', { last_day: 2 }, de),
      server.post('/save', { code: 'OVERLAP' }, de),
    ]);
    expect(answers.map(({ body }) => body.issues[0].message)).toEqual([
      'lines[0].quantity muss mindestens 1 sein',
      'is required',
      'fehlt',
      'ist kein JSON',
      'endet zu früh',
      'ist belegt',
    ]);
  });

  test('can be replaced, for one app and not its neighbour, and for one parameter', async () => {
    const module = EnTTModule.forRoot({
      exceptionFactory: (issues, { headers }) =>
        new UnprocessableEntityException({
          trace: headers['x-trace'],
          codes: issues.map(({ code }) => code),
        }),
    });
    const custom = await start({ imports: [module], controllers: [Errors] });
    const plain = await start({ controllers: [Errors] });
    expect(await custom.post('/order', undefined, { 'x-trace': 't1' })).toMatchObject({
      status: 422,
      body: { trace: 't1', codes: ['required'] },
    });
    expect((await custom.post('/order', '{')).body).toEqual({ codes: ['invalidJson'] });
    expect((await custom.send('PATCH', '/stay', { last_day: 2 })).body).toEqual({ codes: ['endsEarly'] });
    expect((await custom.post('/own', {})).status).toBe(418);
    expect(refusals(await plain.post('/order'))).toEqual([': required']);
  });

  test("goes through the app's exception filters", async () => {
    @Catch(HttpException)
    class Wrapping {
      catch(exception: HttpException, host: ArgumentsHost) {
        host.switchToHttp().getResponse().status(409).send({ wrapped: exception.getResponse() });
      }
    }
    const server = await start({
      controllers: [Errors],
      prepare: (app) => app.useGlobalFilters(new Wrapping()),
    });
    expect((await server.post('/order')).body.wrapped.issues[0].code).toBe('required');
    expect((await server.post('/order', '{')).body.wrapped.issues[0].code).toBe('invalidJson');
  });

  test("tells nothing when the app's own callback crashes", async () => {
    const messagesFor = () => {
      throw new Error('secretColumn');
    };
    const server = await start({ imports: [EnTTModule.forRoot({ messagesFor })], controllers: [Errors] });
    for (const body of ['{', '{}']) {
      expect((await server.post('/order', body)).body).toEqual({
        statusCode: 500,
        message: 'Internal server error',
      });
    }
  });
});
