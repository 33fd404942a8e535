import { describe, expect, test } from '@jest/globals';
import {
  Controller,
  Get,
  Param,
  Redirect,
  Render,
  Res,
  Sse,
  StreamableFile,
  UseInterceptors,
  type CallHandler,
} from '@nestjs/common';
import { create, Property, recordOf, unionOf } from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { Readable } from 'node:stream';
import { map, of } from 'rxjs';
import { PLATFORMS, useServer } from './support/app';
import { Account, Card, Invoice, Order, Payment } from './support/models';

const ROW = { id: 1, userName: 'buyer', password: 'long enough to pass', role: 'owner', salt: 'pepper' };
const PUBLIC = { id: 1, user_name: 'buyer' };
const account = create(Account, ROW);

class Staff extends Account {
  @Property(Number) salary = 100;
}

class Page {
  constructor(readonly items: unknown[]) {}
}

/** As an ORM makes them: columns behind getters, and a `toJSON` that gives all. */
class Document {
  readonly columns = ROW;
  get id() {
    return this.columns.id;
  }
  get userName() {
    return this.columns.userName;
  }
  toJSON() {
    return this.columns;
  }
}

class Sealed {
  #content = account;
  toJSON() {
    return { content: this.#content };
  }
}

const envelope = {
  intercept: (_context: unknown, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))),
};

const stored = Object.freeze({ deep: Object.freeze([{ account }]), at: new Date(0) });
const RESULTS: Record<string, [result: unknown, sent: unknown]> = {
  alone: [account, PUBLIC],
  list: [
    [account, null],
    [PUBLIC, null],
  ],
  object: [stored, { deep: [{ account: PUBLIC }], at: '1970-01-01T00:00:00.000Z' }],
  class: [new Page([account]), { items: [PUBLIC] }],
  toJSON: [new Sealed(), { content: PUBLIC }],
  map: [new Map([['a', account]]), { a: PUBLIC }],
  set: [
    { full: new Set([account]), empty: new Set() },
    { full: [PUBLIC], empty: [] },
  ],
  twice: [
    { a: stored.deep, b: stored.deep },
    { a: [{ account: PUBLIC }], b: [{ account: PUBLIC }] },
  ],
  promise: [Promise.resolve(account), PUBLIC],
  observable: [of(account), PUBLIC],
  plain: [{ password: 'not a model' }, { password: 'not a model' }],
};

const BYTES = Buffer.from('raw bytes');

const RAW: Record<string, unknown> = {
  buffer: BYTES,
  stream: Readable.from([BYTES], { objectMode: false }),
  webStream: new Blob(['x']).stream(),
  blob: new Blob(['x']),
  response: new Response('x'),
};

/** The platforms differ in which of these they can send, so this reports what they would have been given. */
const compareRaw = {
  intercept: (_context: unknown, next: CallHandler) =>
    next.handle().pipe(map((value) => ({ isSame: Object.values(RAW).includes(value) }))),
};

@Controller()
class Results {
  @Get('result/:name') result(@Param('name') name: string) {
    return RESULTS[name]![0];
  }
  @Get('row') @Returns(Account) row() {
    return ROW;
  }
  @Get('rows') @Returns([Account]) async rows() {
    return [ROW, account];
  }
  @Get('by-name') @Returns(recordOf(Account)) byName() {
    return { buyer: ROW };
  }
  @Get('admin') @Returns(Account, { context: 'admin' }) admin() {
    return ROW;
  }
  @Get('staff') @Returns(Account) staff() {
    return create(Staff, ROW);
  }
  @Get('entity') @Returns(Account) entity() {
    return new Document();
  }
  @Get('computed') @Returns(Order) computed() {
    return { lines: [{ quantity: 2, unitPrice: 4, cost: 1 }] };
  }
  @Get('payments') @Returns([Payment]) payments() {
    return [{ kind: 'card', last4: '4242', number: 'secret' }];
  }
  @Get('union') @Returns(unionOf(Card, Invoice)) union() {
    return { kind: 'invoice', days: 30, margin: 2 };
  }
  @Get('wrapped') @UseInterceptors(envelope) @Returns(Account) wrapped() {
    return ROW;
  }
  @Get('wrapped-below') @Returns(Account) @UseInterceptors(envelope) wrappedBelow() {
    return ROW;
  }
  @Get('nothing') @Returns(Account) nothing() {}
  @Get('not-a-list') @Returns([Account]) notAList() {
    return ROW;
  }
  @Get('not-one') @Returns(Account) notOne() {
    return [ROW];
  }
  @Get('relation') @Returns(Order) relation() {
    return { lines: Object.assign(new Page([]), { reduce: () => 0, toJSON: () => [{ cost: 1 }] }) };
  }
  @Get('text') text() {
    return 'plain text';
  }
  @Get('moved') @Redirect() moved() {
    return { url: '/text' };
  }
  @Get('manual') manual(@Res() response: any) {
    return response.send('by hand');
  }
  @Get('file') file() {
    return new StreamableFile(Readable.from([BYTES]), { type: 'text/csv' });
  }
  @Get('declared-file') @Returns(Account) declaredFile() {
    return new StreamableFile(BYTES, { type: 'text/csv' });
  }
  @Get('raw/:kind')
  @UseInterceptors(compareRaw)
  raw(@Param('kind') kind: string) {
    return RAW[kind];
  }
  @Get('declared-raw/:kind')
  @Returns(Account)
  @UseInterceptors(compareRaw)
  declaredRaw(@Param('kind') kind: string) {
    return RAW[kind];
  }
  @Sse('events') events() {
    return of({ data: account });
  }
  @Sse('row-events') @Returns(Account) rowEvents() {
    return of({ type: 'joined', data: ROW });
  }
}

describe.each(PLATFORMS)('responses on %s', (platform) => {
  const server = useServer(platform, { controllers: [Results] });

  test.each(Object.keys(RESULTS))('a model is written by its class wherever it sits: %s', async (name) => {
    expect((await server.get(`/result/${name}`)).body).toEqual(RESULTS[name]![1]);
  });

  test.each([
    ['a plain row', '/row', PUBLIC],
    ['rows and instances', '/rows', [PUBLIC, PUBLIC]],
    ['rows by key', '/by-name', { buyer: PUBLIC }],
    ['a row in a context', '/admin', { ...PUBLIC, role: 'owner' }],
    ['a subclass', '/staff', PUBLIC],
    ["another library's entity", '/entity', PUBLIC],
    [
      'a row with computed fields, without defaults',
      '/computed',
      { lines: [{ quantity: 2, unit_price: 4 }], total: 8 },
    ],
    ['rows of subtypes', '/payments', [{ kind: 'card', last4: '4242' }]],
    ['a row of a union', '/union', { kind: 'invoice', days: 30 }],
    ['a row that an interceptor wraps', '/wrapped', { data: PUBLIC }],
    ['a row that an interceptor wraps, in the other order', '/wrapped-below', { data: PUBLIC }],
  ])('a declared type filters %s', async (_name, path, sent) => {
    expect((await server.get(path)).body).toEqual(sent);
  });

  test('no result is no body', async () => {
    expect(await server.get('/nothing')).toMatchObject({ status: 200, text: '' });
  });

  test.each(['/not-a-list', '/not-one', '/relation'])(
    'a result of the wrong shape is a 500 that tells nothing: %s',
    async (path) => {
      expect((await server.get(path)).body).toEqual({ statusCode: 500, message: 'Internal server error' });
    },
  );

  test('text, redirects and responses sent by hand pass', async () => {
    expect((await server.get('/moved')).text).toBe('plain text');
    expect((await server.get('/manual')).text).toBe('by hand');
  });

  test.each(['/file', '/declared-file'])('%s is sent as its bytes', async (path) => {
    const { text, headers } = await server.get(path);
    expect([text, headers.get('content-type')]).toEqual(['raw bytes', 'text/csv']);
  });

  test.each(Object.keys(RAW))('a %s is handed on untouched', async (kind) => {
    expect((await server.get(`/raw/${kind}`)).body).toEqual({ isSame: true });
    expect((await server.get(`/declared-raw/${kind}`)).body).toEqual({ isSame: true });
  });

  test('server-sent events are written one by one', async () => {
    const data = `data: ${JSON.stringify(PUBLIC)}\n`;
    expect((await server.get('/events')).text).toContain(data);
    const { text } = await server.get('/row-events');
    expect(text).toContain(data);
    expect(text).toContain('event: joined');
  });
});

describe('a template', () => {
  @Controller()
  class Pages {
    @Get() @Render('page') page() {
      return { account };
    }
  }

  /** A view engine in the form that Express asks for. */
  class View {
    path = 'page';
    render(locals: any, done: (error: null, html: string) => void) {
      done(null, locals.account.userName);
    }
  }

  const server = useServer('express', { controllers: [Pages], prepare: (app) => app.set('view', View) });

  test('gets instances, by property name', async () => {
    expect((await server.get('/')).text).toBe('buyer');
  });
});
