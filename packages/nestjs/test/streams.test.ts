import { describe, expect, test } from '@jest/globals';
import { Controller, Get, Param } from '@nestjs/common';
import { create } from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { PLATFORMS, useServer, MAJOR } from './support/app';
import { Account, Line } from './support/models';

const ROW = { id: 1, userName: 'buyer', password: 'hunter2' };
const PUBLIC = { id: 1, user_name: 'buyer' };

async function* yielding(items: unknown[]) {
  yield* items;
}

const STREAMS: Record<string, (items: unknown[]) => object> = {
  generator: yielding,
  node: (items) => Readable.from(items),
  buffered: (items) => {
    const stream = new Readable({ objectMode: true, read() {} });
    for (const item of [...items, null]) stream.push(item);
    return stream;
  },
  web: (items) => Readable.toWeb(Readable.from(items)),
  page: (items) => ({ items, [Symbol.asyncIterator]: () => yielding(items) }),
};

class Renamed {
  static props = { userName: { type: String, alias: 'user_name' }, id: Number };
}

let source: Readable;

@Controller()
class Streams {
  @Get('item/:kind') @Returns(Account) item(@Param('kind') kind: string) {
    return STREAMS[kind]!([ROW, ROW]);
  }
  @Get('list/:kind') @Returns([Account]) async list(@Param('kind') kind: string) {
    return STREAMS[kind]!([ROW, ROW]);
  }
  @Get('models/:kind') models(@Param('kind') kind: string) {
    const model = Object.assign(create(Renamed, { id: 1, userName: 'buyer' }), ROW);
    return STREAMS[kind]!([model, model]);
  }
  @Get('text') @Returns(Line) text() {
    return Readable.from(['a,', Buffer.from('b')]);
  }
  @Get('misfit') @Returns(Account) misfit() {
    source = new Readable({ objectMode: true, read() {} });
    source.push({ userName: ROW });
    return source;
  }
  @Get('quiet') @Returns(Account) quiet() {
    source = new Readable({ objectMode: true, read() {} });
    source.push(ROW);
    return source;
  }
}

// Under Nest 11, Fastify writes a stream's objects to the socket as they are, and throws outside any handler.
describe.each(MAJOR < 12 ? ['express' as const] : PLATFORMS)('a stream of objects on %s', (platform) => {
  const server = useServer(platform, { controllers: [Streams] });
  const cases = ['item', 'list', 'models'].flatMap((path) =>
    Object.keys(STREAMS).map((kind) => `/${path}/${kind}`),
  );

  if (MAJOR < 12) {
    // It has no way to send one, and would show a stream's inner state as JSON.
    test.each(cases)('sends nothing hidden: %s', async (path) => {
      expect((await server.get(path)).text).not.toContain('hunter2');
    });
    return;
  }

  test.each(cases)('has each item written: %s', async (path) => {
    expect((await server.get(path)).text).toBe(
      `${JSON.stringify(path.startsWith('/models') ? { user_name: 'buyer', id: 1 } : PUBLIC)}\n`.repeat(2),
    );
  });

  test('passes text and bytes on', async () => {
    expect((await server.get('/text')).text).toBe('a,b');
  });

  test('is stopped by an item that does not fit', async () => {
    expect((await server.get('/misfit')).status).toBe(500);
    expect(source.destroyed).toBe(true);
  });

  test('is stopped when the client leaves, even while it waits for an item', async () => {
    const leaving = new AbortController();
    await fetch(`${await server.app.getUrl()}/quiet`, { signal: leaving.signal });
    const closed = once(source, 'close');
    leaving.abort();
    await closed;
    expect(source.destroyed).toBe(true);
  });
});
