import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { after, describe, test } from 'node:test';
import axios from 'axios';
import { useModelForm } from 'entt-models/vue';
import ky from 'ky';
import ky1 from 'ky-1';
import { ofetch } from 'ofetch';
import createClient from 'openapi-fetch';
import { inVue } from './hooks.js';
import { Room } from './models.js';

const issues = [{ path: ['room_number'], code: 'taken', message: 'is taken' }];
const json = { 'content-type': 'application/json' };

const ANSWERS = {
  saved: [201, json, { id: 1, ok: false, status: 500, error: 'x', data: null, response: {}, issues }],
  noContent: [204, {}, ''],
  seeOther: [303, { location: '/saved' }, ''],
  issues: [400, json, { statusCode: 400, error: 'Bad Request', message: 'Invalid Room', issues }],
  conflict: [409, json, { statusCode: 409, error: 'Conflict', message: 'Try again' }],
  empty: [403, { 'content-length': '0' }, ''],
  page: [502, { 'content-type': 'text/html' }, '<h1>Down</h1>'],
} as const;

type Answer = keyof typeof ANSWERS;

const server = createServer((request, response) => {
  const [status, headers, body] = ANSWERS[request.url!.slice(1) as Answer];
  response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
after(() => server.close().closeAllConnections());
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

type Send = (url: string) => unknown;

/** What a submit gives or throws, whether the form is dirty after it, and what the field shows. */
async function outcome(send: Send, answer: Answer) {
  const form = await inVue(() => useModelForm(Room, { roomNumber: 7 }));
  form.draft.roomNumber = 8;
  const result = await form.submit(() => send(`${origin}/${answer}`)).catch((error: unknown) => error);
  return [result, form.dirty, form.field('roomNumber').error];
}

async function assertRejected(send: Send, answer: Answer) {
  const [error, ...state] = await outcome(send, answer);
  assert.ok(error instanceof Error);
  assert.match(error.message, new RegExp(`\\b${ANSWERS[answer][0]}\\b`));
  assert.deepEqual(state, [true, undefined]);
}

const method = 'POST';
const direct = axios.create({ proxy: false });
const openapi = createClient<Record<string, { post: { responses: object } }>>();

const CLIENTS: Record<string, Send> = {
  fetch: (url) => fetch(url, { method }),
  'fetch in Promise.all': (url) => Promise.all([fetch(`${origin}/saved`), fetch(url, { method })]),
  ofetch: (url) => ofetch(url, { method }),
  'ofetch.raw': (url) => ofetch.raw(url, { method }),
  'ofetch.raw with ignoreResponseError': (url) => ofetch.raw(url, { method, ignoreResponseError: true }),
  axios: (url) => direct.post(url),
  'axios with validateStatus': (url) => direct.post(url, {}, { validateStatus: () => true }),
  'axios over fetch': (url) => direct.post(url, {}, { adapter: 'fetch', validateStatus: null }),
  'axios in Promise.allSettled': (url) => Promise.allSettled([direct.post(url)]),
  'ky 1': (url) => ky1.post(url),
  'ky 2': (url) => ky.post(url),
  'ky without throwHttpErrors': (url) => ky.post(url, { throwHttpErrors: false }),
  'openapi-fetch': (url) => openapi.POST(url),
};

for (const [name, send] of Object.entries(CLIENTS)) {
  describe(name, () => {
    test('saves, whatever the fields of the record, and after a redirect', async () => {
      for (const answer of ['saved', 'noContent', 'seeOther'] as const)
        assert.deepEqual(await outcome(send, answer), [true, false, undefined]);
    });

    test('shows an issue on its field', async () => {
      assert.deepEqual(await outcome(send, 'issues'), [false, true, 'is taken']);
    });

    test('rejects with the status if there is no issue', async () => {
      for (const answer of ['conflict', 'empty', 'page'] as const) await assertRejected(send, answer);
    });
  });
}

test('a body without its status is known by its form', async () => {
  const send: Send = (url) => ofetch(url, { method, ignoreResponseError: true });
  assert.deepEqual(await outcome(send, 'saved'), [true, false, undefined]);
  assert.deepEqual(await outcome(send, 'issues'), [false, true, 'is taken']);
  await assertRejected(send, 'conflict');
});

test('a response whose body was read rejects with its status', () =>
  assertRejected(async (url) => {
    const response = await fetch(url, { method });
    await response.text();
    return response;
  }, 'issues'));

test('a redirect that is not followed rejects with its status', () =>
  assertRejected((url) => fetch(url, { method, redirect: 'manual' }), 'seeOther'));
