/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import * as devalue from 'devalue';
import { modelPayload, modelProp, useModelForm } from 'entt-models/vue';
import { createPinia, defineStore } from 'pinia';
import { createSSRApp, defineComponent, nextTick } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { anOrder, Customer, Line, Order } from './support/models';
import { type } from './support/vue';

const { reducers, revivers } = modelPayload({ Order, Customer });
const roundTrip = (state: unknown) => devalue.parse(devalue.stringify(state, reducers), revivers);

const useOrders = defineStore('orders', { state: () => ({ orders: [] as Order[] }) });

const Editor = defineComponent({
  props: { order: modelProp(Order, { required: true }) },
  setup: (props) => ({ form: useModelForm(Order, () => props.order) }),
  template: `<h2>{{ order.customer.name }}</h2>
    <input v-model="form.field('lines.0.quantity').value" v-bind="form.field('lines.0.quantity').attrs">
    <output>{{ form.draft.total }}</output>`,
});

function createPage() {
  const pinia = createPinia();
  const app = createSSRApp({
    components: { Editor },
    setup: () => ({ store: useOrders() }),
    template: '<Editor v-for="order in store.orders" :order="order" />',
  }).use(pinia);
  const warnings: string[] = [];
  app.config.warnHandler = (message) => warnings.push(message);
  return { app, pinia, warnings };
}

test('a page rendered on the server hydrates with instances, and its form works', async () => {
  const name = '</script><script>alert(1)</script>';
  const server = createPage();
  useOrders(server.pinia).orders.push(anOrder().merge({ customer: { name, password: 'hunter2' } }));
  const html = await renderToString(server.app);
  const state = devalue.stringify(server.pinia.state.value, reducers);
  document.body.innerHTML = `<main>${html}</main><script type="application/json">${state}</script>`;
  expect(document.scripts).toHaveLength(1);
  expect(document.body.innerHTML).not.toContain('hunter2');
  const input = document.querySelector('input')!;
  const { id } = input;
  expect(input.value).toBe('2');

  const client = createPage();
  client.pinia.state.value = devalue.parse(document.scripts[0].text, revivers);
  client.app.mount('main');
  await nextTick();
  expect(useOrders(client.pinia).orders[0].lines[0]).toBeInstanceOf(Line);
  await type(input, '3');
  expect([document.querySelector('h2')!.textContent, document.querySelector('output')!.textContent]).toEqual([
    name,
    '16.5',
  ]);
  expect([input.id, server.warnings, client.warnings]).toEqual([id, [], []]);
  client.app.unmount();
});

describe('modelPayload', () => {
  test('brings back instances from anywhere in the state, with the fields that the server assigns', () => {
    const order = anOrder().merge({ deliverOn: new Date('2027-03-01') });
    const state = roundTrip({ byId: new Map([[7, order]]), selected: order, buyer: order.customer });
    expect(state.selected).toStrictEqual(order);
    expect(state.byId.get(7)).toBe(state.selected);
    expect(state.buyer).toBeInstanceOf(Customer);
  });

  test('brings back an invalid instance as it was', () => {
    const order = anOrder();
    order.lines[0].quantity = 0;
    expect(Object.keys(roundTrip(order).errors)).toEqual(['lines.0.quantity']);
  });

  test('does not pass a subclass off as its parent', () => {
    class RushOrder extends Order {}
    const rush = RushOrder.create({ ...anOrder() });
    expect(() => roundTrip(rush)).toThrow('non-POJO');
    const both = modelPayload({ Order, RushOrder });
    expect(devalue.parse(devalue.stringify(rush, both.reducers), both.revivers)).toBeInstanceOf(RushOrder);
  });

  test('names an entry that is not a model class', () => {
    expect(() => modelPayload({ Order: anOrder() as never })).toThrow(
      'modelPayload({ Order }) needs a model class, and got an instance',
    );
  });
});
