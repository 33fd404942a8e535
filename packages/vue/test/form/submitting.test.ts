import { describe, expect, jest, test } from '@jest/globals';
import { defineModel, EnTT, from, Property, recordOf } from 'entt-models';
import { useModelForm, type Submission } from 'entt-models/vue';
import { anOrder, Order } from '../support/models';
import { deferred, inScope, record } from '../support/vue';

const orderForm = (initial: any = anOrder()) => inScope(() => useModelForm(Order, initial));

const refusal = (...paths: unknown[][]) => ({
  statusCode: 400,
  error: 'Bad Request',
  message: 'Invalid Order',
  issues: paths.map((path) => ({ path, code: 'taken', message: 'is refused', params: {} })),
});

const refusing =
  (...paths: unknown[][]) =>
  () =>
    Response.json(refusal(...paths), { status: 400 });

async function sent(form: ReturnType<typeof orderForm>) {
  let submission!: Submission<Order>;
  expect(await form.submit((each) => (submission = each))).toBe(true);
  return submission;
}

/** Starts a submit, and waits until its request is under way. */
async function sending(form: ReturnType<typeof orderForm>) {
  const [started, response] = [deferred(), deferred<unknown>()];
  const outcome = form.submit(() => (started.resolve(), response.promise));
  await started.promise;
  return (answer?: unknown) => (response.resolve(answer), outcome);
}

describe('a submit', () => {
  test('sends nothing while the draft is invalid or an input cannot be read', async () => {
    const send = jest.fn();
    const form = orderForm();
    form.field('deliverOn').value = 'soon';
    expect([await orderForm({}).submit(send), await form.submit(send)]).toEqual([false, false]);
    expect(send).not.toHaveBeenCalled();
  });

  test('gives a body that the server can parse, with hidden fields and no computed ones', async () => {
    const form = orderForm({ reference: 'PO-1', customer: { name: 'Acme' }, lines: [{ unitPrice: 2 }] });
    form.field('customer.password').value = 'hunter2';
    const { body, value } = await sent(form);
    expect(body).toEqual({
      reference: 'PO-1',
      customer: { name: 'Acme', password: 'hunter2' },
      lines: [{ quantity: 1, unit_price: 2 }],
      status: 'draft',
    });
    form.field('reference').value = 'PO-2';
    expect(value).toBeInstanceOf(Order);
    expect(value.reference).toBe('PO-1');
  });

  test('gives only the changes, as a patch that turns the original into the draft', async () => {
    const form = orderForm();
    form.field('customer.email').value = '';
    form.field('deliverOn').value = '2027-03-01';
    form.field('lines.0.quantity').value = '2';
    const { changes } = await sent(form);
    expect(changes).toEqual({ customer: { email: null }, deliver_on: '2027-03-01' });
    expect(anOrder().patch(changes).serialize()).toEqual(form.draft.serialize());
  });

  test('that is accepted becomes what later changes are measured from', async () => {
    const form = orderForm();
    form.field('reference').value = 'PO-8';
    await sent(form);
    expect([form.dirty, form.submitted]).toEqual([false, false]);
    form.field('status').value = 'placed';
    expect((await sent(form)).changes).toEqual({ status: 'placed' });
  });

  test('leaves unsaved what was typed while it was under way', async () => {
    const form = orderForm();
    form.field('reference').value = 'PO-8';
    const answer = await sending(form);
    form.field('status').value = 'placed';
    await answer();
    expect(form.dirty).toBe(true);
    expect((await sent(form)).changes).toEqual({ status: 'placed' });
  });

  test('is submitting until it is answered, and turns a second one away', async () => {
    const form = orderForm();
    const seen = record(() => form.submitting);
    const answer = await sending(form);
    const second = jest.fn();
    expect(await form.submit(second)).toBe(false);
    expect(await answer()).toBe(true);
    expect(second).not.toHaveBeenCalled();
    expect(seen).toEqual([false, true, false]);
  });

  test.each([
    ['accepted', () => undefined],
    ['refused', refusing(['reference'])],
  ])('that is %s after a reset leaves the form alone', async (_, respond) => {
    const form = orderForm();
    form.field('status').value = 'placed';
    const answer = await sending(form);
    form.reset();
    await answer(respond());
    expect([form.dirty, form.issues]).toEqual([false, []]);
  });

  test('throws any failure that names no issues, and keeps the edits unsaved', async () => {
    const form = orderForm();
    form.field('reference').value = 'PO-8';
    const offline = new TypeError('fetch failed');
    await expect(form.submit(() => Promise.reject(offline))).rejects.toBe(offline);
    await expect(form.submit(() => new Response('<h1>Down</h1>', { status: 502 }))).rejects.toThrow('502');
    await expect(form.submit(refusing())).rejects.toThrow('status 400');
    await expect(form.submit(() => Response.json({ issues: [null, 3] }, { status: 400 }))).rejects.toThrow(
      '400',
    );
    expect([form.dirty, form.submitting, form.issues]).toEqual([true, false, []]);
  });
});

describe("a server's refusal", () => {
  const path = ['lines', 1, 'unit_price'];

  test.each([
    ['a returned Response', refusing(path)],
    ['a thrown Response', () => Promise.reject(refusing(path)())],
    ['a thrown body', () => Promise.reject(refusal(path))],
    ['an error with data', () => Promise.reject(Object.assign(new Error(), { data: refusal(path) }))],
    ['an error with response.data', () => Promise.reject({ response: { data: refusal(path) } })],
  ])('goes from %s to the field with that wire name', async (_, send) => {
    const form = orderForm();
    expect(await form.submit(send)).toBe(false);
    expect(form.field('lines.1.unitPrice').errors).toEqual(['is refused']);
    expect(form.issues).toEqual([
      { path: ['lines', 1, 'unitPrice'], code: 'taken', message: 'is refused', params: {} },
    ]);
  });

  test('can be a ValidationError', async () => {
    const form = orderForm();
    await form.submit(() => anOrder().patch({ deliver_on: 'soon' }));
    expect(form.field('deliverOn').error).toContain('YYYY-MM-DD');
  });

  test('follows nested and fallback wire paths, and the keys of a record', async () => {
    class Site extends EnTT {
      @Property(String) @from(['address.city', 'town']) city = 'Leeds';
      @Property(recordOf(Number)) rates: Record<string, number> = { 'a.b': 1 };
    }
    const form = inScope(() => useModelForm(Site));
    for (const wirePath of [['address', 'city'], ['town']]) {
      await form.submit(refusing(wirePath, ['rates', 'a.b']));
      expect(form.issues.map(({ path }) => path)).toEqual([['city'], ['rates', 'a.b']]);
    }
  });

  test('shows on the form what belongs to no field', async () => {
    const form = orderForm();
    await form.submit(refusing([], ['coupon'], ['lines', 9, 'quantity'], ['__proto__', 'x']));
    expect(form.errors).toEqual([
      'is refused',
      'coupon: is refused',
      'lines.9.quantity: is refused',
      '__proto__.x: is refused',
    ]);
  });

  test('shows on the form what concerns a field that nobody can edit', async () => {
    const form = orderForm();
    await form.submit(refusing(['id']));
    expect(form.errors).toEqual(['id: is refused']);
  });

  test('holds for a field until that field changes', async () => {
    const form = orderForm();
    await form.submit(refusing(['reference'], ['customer', 'name']));
    form.field('reference').value = 'PO-8';
    expect(form.issues.map(({ path }) => path)).toEqual([['customer', 'name']]);
    expect(form.valid).toBe(false);
  });

  test('is dropped for a value that changed while the request was under way', async () => {
    const form = orderForm();
    const answer = await sending(form);
    form.field('reference').value = 'PO-8';
    await answer(refusing(['reference'])());
    expect(form.issues).toEqual([]);
  });

  test('follows a row that moved while the request was under way', async () => {
    const form = orderForm();
    const answer = await sending(form);
    form.draft.lines.reverse();
    await answer(refusing(path)());
    expect(form.issues).toMatchObject([{ path: ['lines', 0, 'unitPrice'] }]);
    form.draft.lines.shift();
    expect(form.issues).toEqual([]);
  });

  test('does not stop the same values from being sent again', async () => {
    const form = inScope(() => useModelForm(defineModel('Seat', { row: Number }), { row: 1 }));
    await form.submit(refusing(['row']));
    expect([await form.submit(() => {}), form.valid]).toEqual([true, true]);
  });
});
