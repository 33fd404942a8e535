import { PGlite } from '@electric-sql/pglite';
import { afterAll, expect, test } from '@jest/globals';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp } from '../src/app';
import { connect, order, pdf, upload, type Client } from './client';

const folder = mkdtempSync(join(tmpdir(), 'orders-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function running(use: (call: Client) => Promise<void>): Promise<void> {
  const app = await createApp({ dataDir: join(folder, 'data'), clientDir: join(folder, 'client') });
  await use(await connect(app)).finally(() => app.close());
}

test('a restart keeps the orders on disk, and serves a client that has been built since', async () => {
  await running(async (call) => {
    expect((await call('GET', '/')).status).toBe(404);
    await call('POST', '/api/orders', order('KEPT'));
  });
  mkdirSync(join(folder, 'client'));
  writeFileSync(join(folder, 'client', 'index.html'), '<title>Orders</title>');

  await running(async (call) => {
    expect((await call('GET', '/api/orders')).body.items).toMatchObject([{ reference: 'KEPT' }]);
    const page = await call('GET', '/');
    expect(page.text).toBe('<title>Orders</title>');
    expect(page.headers.get('content-security-policy')!.split('; ')).toContain("script-src 'self'");
  });
}, 120_000);

test('a database from before costs, attachments, versions and the rule on dates still loads', async () => {
  await running(async (call) => void (await call('POST', '/api/orders', order('OLDER'))));
  const db = await PGlite.create({ dataDir: join(folder, 'data') });
  const sql = `
    DROP TABLE attachments;
    ALTER TABLE orders DROP COLUMN cost, DROP COLUMN version, DROP COLUMN creation_key;
    UPDATE orders SET deliver_on = '0027-03-01'`;
  await db.exec(sql).finally(() => db.close());

  await running(async (call) => {
    const [older] = (await call('GET', '/api/orders')).body.items;
    expect(older).toMatchObject({
      reference: 'OLDER',
      attachments: [],
      version: 1,
      deliver_on: '0027-03-01',
    });
    expect((await call('POST', `/api/orders/${older.id}/attachments`, upload(pdf('Paid')))).status).toBe(201);
  });
}, 120_000);
