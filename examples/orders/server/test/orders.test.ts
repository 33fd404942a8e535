import SwaggerParser from '@apidevtools/swagger-parser';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import type { INestApplication } from '@nestjs/common';
import { createApp } from '../src/app';
import { connect, issues, order, type Client } from './client';

let app: INestApplication;
let call: Client;

beforeAll(async () => {
  app = await createApp();
  call = await connect(app);
});
afterAll(() => app.close());

const post = (body: unknown) => call('POST', '/api/orders', body);

describe('creating an order', () => {
  test('stores it, with defaults, a total, and an id and a time that the client cannot choose', async () => {
    const forged = { id: 999, created_at: '2000-01-01T00:00:00Z', total: 1 };
    const { status, body } = await post(order('NEW-1', { deliver_on: '2027-03-01', ...forged }));
    expect(status).toBe(201);
    expect(body).toEqual({
      ...order('NEW-1'),
      status: 'draft',
      deliver_on: '2027-03-01',
      id: expect.any(Number),
      version: 1,
      created_at: expect.not.stringContaining('2000-01-01'),
      total: 4900,
      attachments: [],
    });
    expect(body.id).not.toBe(999);
    expect((await call('GET', `/api/orders/${body.id}`)).body).toEqual(body);
  });

  test('lists every issue', async () => {
    const answer = await post({
      reference: 'po 1',
      customer: {},
      lines: [{ product: 'Rope', unit_price: 1.5 }],
    });
    expect(issues(answer)).toEqual([
      'reference: invalidFormat',
      'customer.name: required',
      'lines.0.unit_price: wrongType',
    ]);
  });

  test('with a reference that is taken is an error on that field, even in a race', async () => {
    const answers = await Promise.all([post(order('SAME')), post(order('SAME'))]);
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 400]);
    expect(answers.find(({ status }) => status === 400)!.body.issues).toEqual([
      { path: ['reference'], code: 'taken', message: 'is already used by another order', params: {} },
    ]);
  });

  test.each([
    ['de-CH, en;q=0.5', ['ist erforderlich', 'gehört schon zu einer anderen Bestellung']],
    ['fr, de;q=0.5, en;q=0.8', ['is required', 'is already used by another order']],
    ['fr', ['is required', 'is already used by another order']],
  ])('words its issues for Accept-Language: %s', async (language, messages) => {
    await post(order('WORDS'));
    const messageOf = async (body: object) =>
      (await call('POST', '/api/orders', body, { 'accept-language': language })).body.issues[0].message;
    expect([await messageOf({}), await messageOf(order('WORDS'))]).toEqual(messages);
  });

  test('keeps text as text', async () => {
    const notes = `'); DROP TABLE orders; -- "\\ ⚓`;
    const { body } = await post(order('TEXT-1', { notes, customer: { name: notes } }));
    expect((await call('GET', `/api/orders/${body.id}`)).body).toMatchObject({
      notes,
      customer: { name: notes },
    });
  });

  test.each(['a\0b', 'a\ud800b'])('refuses %j, which the database cannot hold', async (text) => {
    const lines = [{ product: text, unit_price: 1 }];
    const answer = await post(
      order('TEXT-2', { customer: { name: text, email: `${text}@example.com` }, lines, notes: text }),
    );
    expect(issues(answer)).toEqual([
      'customer.name: invalidCharacter',
      'customer.email: invalidEmail',
      'lines.0.product: invalidCharacter',
      'notes: invalidCharacter',
    ]);
  });

  test('under a key that has made one is refused with its id, whatever the body, even in a race', async () => {
    const keyed = (reference: string) => call('POST', '/api/orders?key=first', order(reference));
    const answers = [...(await Promise.all([keyed('KEY-1'), keyed('KEY-1')])), await keyed('KEY-2')];
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    const { items } = (await call('GET', '/api/orders?search=KEY-')).body;
    expect(answers.map(({ body }) => [body.id])).toEqual(Array(3).fill(items.map(({ id }: any) => id)));
    expect(issues(await call('POST', '/api/orders?key=second', order('KEY-1')))).toEqual([
      'reference: taken',
    ]);
  });

  test.each([
    ['0027-03-01', ['deliver_on: tooEarly']],
    ['2000-01-01', undefined],
    ['2099-12-31', undefined],
    ['2100-01-01', ['deliver_on: tooLate']],
  ])('for delivery on %s has the issues %j', async (day, expected) => {
    expect(issues(await post(order(`DAY-${day}`, { deliver_on: day })))).toEqual(expected);
  });

  test('drops the spaces around pasted text', async () => {
    const { body } = await post(order(' PASTED ', { customer: { name: ' Acme', email: 'a@example.com ' } }));
    expect([body.reference, body.customer]).toEqual(['PASTED', { name: 'Acme', email: 'a@example.com' }]);
  });

  test('does not take a form', async () => {
    expect(issues(await post(new URLSearchParams('reference=FORM')))).toEqual([': required']);
  });
});

describe('listing orders', () => {
  beforeAll(async () => {
    await post(order('LIST-1', { status: 'placed', deliver_on: '2026-05-01' }));
    await post(order('LIST-2', { status: 'shipped', deliver_on: '2026-06-01' }));
    await post(order('LIST-3', { customer: { name: '100% Sails' } }));
  });

  test.each([
    ['search=list-', ['LIST-3', 'LIST-2', 'LIST-1'], 3],
    ['search=list-&status=placed', ['LIST-1'], 1],
    ['search=list-&status=placed&status=shipped', ['LIST-2', 'LIST-1'], 2],
    ['search=list-&status=&deliver_by=', ['LIST-3', 'LIST-2', 'LIST-1'], 3],
    ['search=list-&deliver_by=2026-05-01', ['LIST-1'], 1],
    ['search=%20list-1%20', ['LIST-1'], 1],
    ['search=%25', ['LIST-3'], 1],
    ["search=' OR true --", [], 0],
    ['search=list-&page_size=2&page=2', ['LIST-1'], 3],
    ['search=list-&page=9', [], 3],
  ])('?%s', async (query, references, count) => {
    const { body } = await call('GET', `/api/orders?${query}`);
    expect([body.items.map(({ reference }: any) => reference), body.count]).toEqual([references, count]);
  });

  test('says which page it is', async () => {
    expect((await call('GET', '/api/orders')).body).toMatchObject({ page: 1, page_size: 20 });
  });

  test('refuses a bad filter', async () => {
    const answer = await call('GET', '/api/orders?status=lost&search=a%00&page_size=101');
    expect(answer.body.issues.map(({ path }: any) => path)).toEqual([
      ['status', 0],
      ['search'],
      ['page_size'],
    ]);
  });
});

describe('changing an order', () => {
  async function stored(reference: string) {
    const { body } = await post(order(reference, { status: 'placed', notes: 'Ring first' }));
    const path = `/api/orders/${body.id}`;
    return {
      before: body,
      patch: (changes: unknown, query = '') => call('PATCH', path + query, changes),
      read: async () => (await call('GET', path)).body,
    };
  }

  test('touches only what was sent, and null clears', async () => {
    const { before, patch, read } = await stored('EDIT-1');
    const { body } = await patch({ customer: { email: 'desk@example.com' }, notes: null, id: 999 });
    expect(body).toEqual({
      ...before,
      version: 2,
      customer: { name: 'Harbour Supplies', email: 'desk@example.com' },
      notes: undefined,
    });
    expect(await read()).toEqual(body);
  });

  test('gives a new total for new lines', async () => {
    const { patch } = await stored('EDIT-2');
    expect((await patch({ lines: [{ product: 'Shackle', unit_price: 300 }] })).body.total).toBe(300);
  });

  test('applies nothing if one part is bad or the reference is taken', async () => {
    await stored('EDIT-3');
    const { before, patch, read } = await stored('EDIT-4');
    expect(issues(await patch({ status: 'shipped', lines: [] }))).toEqual(['lines: isTooShort']);
    expect(issues(await patch({ status: 'shipped', reference: 'EDIT-3' }))).toEqual(['reference: taken']);
    expect(await read()).toEqual(before);
  });

  test('refuses a change to a version that has been changed, even in a race', async () => {
    const { patch, read } = await stored('EDIT-6');
    const answers = await Promise.all(['A', 'B'].map((notes) => patch({ notes }, '?version=1')));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(await read()).toEqual(answers.find(({ status }) => status === 200)!.body);
    expect((await patch({ notes: 'C' }, '?version=2')).body).toMatchObject({ notes: 'C', version: 3 });
    expect((await patch({ notes: 'D' }, '?version=x')).status).toBe(400);
  });

  test('keeps both of two changes at once', async () => {
    const { patch, read } = await stored('EDIT-5');
    await Promise.all([patch({ status: 'shipped' }), patch({ notes: 'Leave at the gate' })]);
    expect(await read()).toMatchObject({ status: 'shipped', notes: 'Leave at the gate' });
  });
});

test.each([
  ['GET', undefined],
  ['PATCH', {}],
])('%s tells a missing order from a bad id', async (method, body) => {
  expect((await call(method, '/api/orders/9007199254740991', body)).status).toBe(404);
  expect(issues(await call(method, '/api/orders/1.5', body))).toEqual(['id: wrongType']);
});

test.each(['', 'Bearer ', 'Bearer undefined'])(
  'nobody is staff by default, not even with %j',
  async (authorization) => {
    expect((await call('PUT', '/api/orders/1/cost', { cost: 1 }, { authorization })).status).toBe(403);
  },
);

test('Swagger UI is served, with a valid document', async () => {
  expect((await call('GET', '/api/docs')).text).toContain('swagger-ui-bundle.js');
  const { body } = await call('GET', '/api/docs-json');
  expect(Object.keys(body.paths)).toEqual([
    '/api/orders',
    '/api/orders/{id}',
    '/api/orders/{id}/cost',
    '/api/orders/{id}/attachments',
    '/api/orders/{id}/attachments/{attachmentId}',
  ]);
  const { content } = body.paths['/api/orders/{id}/attachments'].post.requestBody;
  expect(Object.keys(content)).toEqual(['multipart/form-data']);
  expect(body.components.schemas.NewOrder.required).toEqual(['reference', 'customer', 'lines']);
  await expect(SwaggerParser.validate(body, { resolve: { external: false } })).resolves.toBeDefined();
});
