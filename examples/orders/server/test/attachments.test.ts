import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { INestApplication } from '@nestjs/common';
import { MAX_ATTACHMENT_SIZE } from '../../models';
import { createApp } from '../src/app';
import { connect, issues, order, pdf, upload, type Client } from './client';

let app: INestApplication;
let call: Client;
let count = 0;

beforeAll(async () => {
  app = await createApp();
  call = await connect(app);
});
afterAll(() => app.close());

async function stored() {
  const path = `/api/orders/${(await call('POST', '/api/orders', order(`FILE-${++count}`))).body.id}`;
  return {
    path,
    attach: (body: unknown, headers = {}) => call('POST', `${path}/attachments`, body, headers),
    listed: async () => (await call('GET', path)).body.attachments,
  };
}

test('an attachment is listed on its order, and an edit neither drops nor forges one', async () => {
  const { path, attach, listed } = await stored();
  const { status, body } = await attach(upload(pdf('Paid')));
  expect([status, body]).toEqual([
    201,
    { id: expect.any(Number), caption: 'Delivery note', name: 'note.pdf', size: 4, type: 'application/pdf' },
  ]);
  expect((await call('PATCH', path, { notes: 'Signed', attachments: [] })).body.attachments).toEqual([body]);
  expect((await call('GET', '/api/orders')).body.items[0].attachments).toEqual([body]);
  expect([await listed(), await (await stored()).listed()]).toEqual([[body], []]);
});

test('a file that is sent again is stored once, unless it differs', async () => {
  const { attach, listed } = await stored();
  const ids = [];
  for (const content of ['Paid', 'Paid', 'Owed']) ids.push((await attach(upload(pdf(content)))).body.id);
  expect(ids[1]).toBe(ids[0]);
  expect((await listed()).map(({ id }: any) => id)).toEqual([ids[0], ids[2]]);
});

test('a download is never shown as a page, and belongs to one order', async () => {
  const { path, attach } = await stored();
  const { body } = await attach(upload(pdf('<h1>\0⚓</h1>', "reçu (l'an).html")));
  const { text, headers } = await call('GET', `${path}/attachments/${body.id}`);
  expect(text).toBe('<h1>\0⚓</h1>');
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'application/pdf',
    'content-disposition': "attachment; filename*=UTF-8''re%C3%A7u%20%28l%27an%29.html",
    'x-content-type-options': 'nosniff',
  });
  expect((await call('GET', `${(await stored()).path}/attachments/${body.id}`)).status).toBe(404);
});

test('a file is checked together with its caption, and nothing bad is stored', async () => {
  const { attach, listed } = await stored();
  const page = new File(['<p>'], 'note.html', { type: 'text/html' });
  expect(issues(await attach(upload(page, '')))).toEqual(['caption: required', 'file: wrongFileType']);
  expect(issues(await attach(upload(pdf('', 'a'.repeat(201)))))).toEqual(['file: invalidFileName']);
  expect(issues(await attach({ caption: 'No file' }))).toEqual(['file: required']);
  expect(await listed()).toEqual([]);
});

test('the limit of size is exact, and a far larger file is cut off', async () => {
  const { attach } = await stored();
  const ofSize = (size: number) => attach(upload(pdf('a'.repeat(size))));
  expect((await ofSize(MAX_ATTACHMENT_SIZE)).body.size).toBe(MAX_ATTACHMENT_SIZE);
  expect(issues(await ofSize(MAX_ATTACHMENT_SIZE + 1))).toEqual(['file: fileTooLarge']);
  expect((await ofSize(3 * MAX_ATTACHMENT_SIZE)).status).toBe(413);
});

test.each(['cross-site', 'same-site'])('a form from a %s page is refused', async (site) => {
  const { attach, listed } = await stored();
  expect((await attach(upload(pdf('Paid')), { 'sec-fetch-site': site })).status).toBe(403);
  expect(await listed()).toEqual([]);
});

test('a missing order takes no attachment', async () => {
  const answer = await call('POST', '/api/orders/9007199254740991/attachments', upload(pdf('Paid')));
  expect(answer.status).toBe(404);
});
