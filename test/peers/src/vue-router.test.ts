import { expect, test } from '@jest/globals';
import { DateOnly, defineModel, delimited, equals, Integer, jsonText, recordOf, toQuery } from 'entt-models';
import { reactive } from 'vue';
import { createMemoryHistory, createRouter } from 'vue-router';

const Range = defineModel('Range', { from: DateOnly, days: { type: Integer, default: 7 } });

const Filter = defineModel('Filter', {
  text: { type: String, default: '' },
  status: { type: [String], default: ['open'] },
  sizes: { type: delimited(Integer), default: [] },
  ranges: { type: [Range], default: [] },
  limits: { type: recordOf(Number), default: { EUR: 1 } },
  sort: { type: jsonText([String]), optional: true },
});

test.each([
  {},
  { text: 'a+b & c=d #é%20 ', status: ['paid'] },
  { status: ['open', 'paid'], sizes: [8, 10], sort: ['', 'a b'] },
  { status: [], limits: {} },
  { ranges: [{ from: '2027-01-05' }, { from: '2027-02-01', days: 1 }], limits: { 'a b': 1e21 } },
])('a route gives back the filter that toQuery wrote: %j', async (input) => {
  const filter = Filter.parse(input);
  const router = createRouter({ history: createMemoryHistory(), routes: [{ path: '/', component: {} }] });
  const read = () => Filter.parse(router.currentRoute.value.query, { source: 'query' });

  await router.push(`/?${toQuery(reactive(filter))}`);
  expect(equals(read(), filter)).toBe(true);

  // The router spells the query itself when a link is made from it.
  await router.push(router.resolve({ query: router.currentRoute.value.query, hash: '#top' }).fullPath);
  expect(equals(read(), filter)).toBe(true);
});
