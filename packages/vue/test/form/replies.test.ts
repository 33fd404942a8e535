// The real HTTP clients are tested in test/consumers, and those of Nuxt in test/nuxt.
import { describe, expect, test } from '@jest/globals';
import { defineModel, Unknown } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import fc from 'fast-check';
import { ref } from 'vue';
import { anOrder, Order } from '../support/models';
import { inScope } from '../support/vue';

function editedForm() {
  const form = inScope(() => useModelForm(Order, anOrder()));
  form.field('reference').value = 'PO-8';
  return form;
}

const issues = [{ path: ['reference'], code: 'taken', message: 'is taken' }];
const refused = (list: unknown = issues) => Response.json({ issues: list }, { status: 400 });
const offline = new TypeError('fetch failed');

describe('a result of send', () => {
  test.each<[string, () => unknown]>([
    ['a failed safeParse', () => Order.safeParse({ reference: 7, customer: { name: 'Acme' } })],
    ['an error that was caught', () => Object.assign(new Error(), { data: { issues } })],
    ['{ data, error }', () => ({ data: null, error: { issues } })],
    ['an error in a ref', () => ({ data: ref(), error: ref({ data: { data: { issues } } }) })],
    ['a list with a refusal', () => [new Response(), anOrder(), refused()]],
    ['a list of promises', () => [Promise.resolve(), Promise.reject(refused())]],
    ['a list of settled promises', () => Promise.allSettled([1, Promise.reject(refused())])],
  ])('that is %s shows its issues', async (_, send) => {
    const form = editedForm();
    expect([await form.submit(send), form.dirty]).toEqual([false, true]);
    expect(form.issues.map(({ path }) => path)).toEqual([['reference']]);
  });

  test('that is a list shows the issues of every refusal', async () => {
    const form = editedForm();
    await form.submit(() => [refused(), refused([{ path: ['status'], message: 'is final' }])]);
    expect(form.issues.map(({ message }) => message)).toEqual(['is taken', 'is final']);
  });

  const cyclic = new Error('goes round');
  Object.assign(cyclic, { data: cyclic, response: cyclic });

  test.each<[string, () => unknown, string]>([
    ['an error that was caught', () => offline, 'fetch failed'],
    ['an error that holds itself', () => cyclic, 'goes round'],
    ['an error beside data', () => ({ data: { id: 7 }, error: offline, stale: false }), 'fetch failed'],
    [
      '{ data, error } with a status',
      () => ({ data: null, error: { message: 'duplicate key' }, count: null, status: 409, statusText: '' }),
      'status 409: duplicate key',
    ],
    ['{ data, error } with text', () => ({ data: undefined, error: 'No seats' }), 'refused: No seats'],
    ['text in a ref', () => ({ error: ref('Bad Gateway') }), 'refused: Bad Gateway'],
    ['a list in which only one refusal has issues', () => [refused(), Response.error()], 'status 0'],
    ['a list of settled promises', () => Promise.allSettled([Promise.reject(offline)]), 'fetch failed'],
  ])('that is %s rejects the submit', async (_, send, message) => {
    const form = editedForm();
    await expect(form.submit(send)).rejects.toThrow(message);
    expect([form.dirty, form.issues]).toEqual([true, []]);
  });

  const Reply = defineModel('Reply', { statusCode: Number, message: String, issues: Unknown });

  test.each<[string, unknown]>([
    ['false', false],
    ['an empty list', []],
    ['a passed safeParse', Order.safeParse(anOrder().serialize())],
    ['{ data, error } with no error', { data: null, error: null, status: 204 }],
    ['an empty ref', { data: ref(), error: ref() }],
    ['a job that failed', { status: 'failed', data: null, error: 'timeout' }],
    ['an application that was rejected', { status: 'rejected', reason: 'too late' }],
    ['an inspection', { ok: false, issues: [{ message: 'rust' }] }],
    ['a logged request', { status: 500, statusText: '', headers: {}, config: {}, request: {}, data: {} }],
    ['an instance, whatever its fields', Reply.create({ statusCode: 400, message: 'Bad', issues })],
  ])('that is %s is a success', async (_, result) => {
    const form = editedForm();
    expect([await form.submit(() => result), form.dirty]).toEqual([true, false]);
  });

  test('that is JSON with a key of its own is a success, whatever else it holds', async () => {
    const value = fc.constantFrom<unknown>(null, false, 400, 'rejected', issues, { issues }, { ok: false });
    const keys = 'status statusCode ok error message data response issues config headers reason'.split(' ');
    const records = fc.dictionary(fc.constantFrom(...keys), value).map((record) => ({ id: 7, ...record }));
    const form = editedForm();
    const isSaved = fc.asyncProperty(records, (record) => form.submit(() => record));
    await fc.assert(isSaved, { seed: 1, numRuns: 500 });
  });
});

test('a navigation that the router left out is no refusal', async () => {
  const failure = Object.assign(new Error('Avoided redundant navigation'), { type: 16, from: {}, to: {} });
  expect(await editedForm().submit(() => failure)).toBe(true);
});
