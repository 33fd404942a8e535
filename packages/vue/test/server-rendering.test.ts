/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import * as devalue from 'devalue';
import { defineModel, EnTT, mapOf, Property, recordOf, setOf } from 'entt-models';
import { modelPayload, modelProp, useModelForm } from 'entt-models/vue';
import { createPinia, defineStore } from 'pinia';
import { createSSRApp, defineComponent, nextTick, reactive } from 'vue';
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

  test('converts no value a second time, unless a mapping has taken the conversion back', () => {
    const set = (euros: number) => euros * 100;
    const Stored = defineModel('Stored', { cents: { type: Number, set } });
    const Mapped = defineModel('Mapped', {
      cents: { type: Number, set, serialize: (cents: number) => cents / 100 },
    });
    const { reducers, revivers } = modelPayload({ Stored, Mapped });
    const text = devalue.stringify([Stored.parse({ cents: 5 }), Mapped.parse({ cents: 5 })], reducers);
    expect(devalue.parse(text, revivers).map(({ cents }: any) => cents)).toEqual([500, 500]);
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

describe('an instance that a payload holds twice', () => {
  function carry<T>(models: Parameters<typeof modelPayload>[0], state: T): T {
    const { reducers, revivers } = modelPayload(models);
    const text = devalue.stringify(state, reducers);
    expect(text).not.toContain('hunter2');
    return devalue.parse(text, revivers);
  }

  const aCustomer = () => Customer.create({ name: 'Acme', password: 'hunter2' });

  test('is one, in two holders, though its class is not listed', () => {
    const customer = aCustomer();
    const orders = [customer, customer, aCustomer()].map((each) =>
      Object.assign(anOrder(), { customer: each }),
    );
    const [first, second, third] = carry({ Order }, orders);
    expect(first.customer).toBe(second.customer);
    expect(third.customer).not.toBe(first.customer);
    expect(first.customer).toStrictEqual(third.customer);
  });

  test('is one, whether it comes before or after its holder, and also through a proxy', () => {
    const order = anOrder();
    const [before, first] = roundTrip([order.customer, order]);
    const [second, after] = roundTrip([reactive(order), order.customer]);
    expect(before).toBe(first.customer);
    expect(after).toBe(second.customer);
    expect(after).not.toBe(before);
  });

  test('is one in every kind of collection, and under any wire name', () => {
    const Book = defineModel('Book', {
      owner: { type: Customer, to: 'people.owner' },
      list: [Customer],
      set: setOf(Customer),
      map: mapOf(Customer),
      record: recordOf(Customer),
    });
    const [a, b] = [aCustomer(), aCustomer()];
    const values = { owner: a, list: [b, a], set: new Set([a, b]), map: new Map([['b', b]]), record: { a } };
    const { owner, list, set, map, record } = carry({ Book }, Book.create(values));
    const held = [owner, ...list, ...set, ...map.values(), record.a];
    expect(held.map((each) => held.indexOf(each))).toEqual([0, 1, 0, 0, 1, 1, 0]);
  });

  test('is one though a hidden field has a default of its own on each side', () => {
    let count = 0;
    const Row = defineModel('Row', {
      name: String,
      key: { type: Number, serialize: false, default: () => count++ },
    });
    const Table = defineModel('Table', { rows: [Row] });
    const row = Row.create({ name: 'a' });
    const { rows } = carry({ Table }, Table.create({ rows: [row, row] }));
    expect(rows[0]).toBe(rows[1]);
  });

  test('is sent as it is now by a later request', () => {
    const order = anOrder();
    roundTrip(order);
    order.customer.name = 'Globex';
    expect(roundTrip([order, order.customer])[0].customer.name).toBe('Globex');
  });

  test('is not given to a field that makes something else of it', () => {
    class Partner extends Customer {}
    const Deal = defineModel('Deal', {
      buyer: Customer,
      fixed: { type: Customer, readOnly: true },
      queue: { type: [Customer], set: (queue: Customer[]) => [...queue].reverse() },
    });
    const [partner, other] = [Partner.create({ name: 'Acme' }), Customer.create({ name: 'Globex' })];
    const deal = Deal.create({ buyer: partner, fixed: other, queue: [partner, other] });
    const alone = carry({ Deal }, deal);
    const [first, held, last] = carry({ Deal, Partner, Customer }, [other, deal, partner]);
    expect(held).toStrictEqual(alone);
    expect([first, last]).toStrictEqual([other, partner]);
  });

  test('is refused, with its path, if it holds itself', () => {
    class Folder extends EnTT {
      @Property(() => Folder, { optional: true }) parent?: Folder;
    }
    const folder = new Folder();
    folder.parent = folder;
    expect(() => carry({ Folder }, folder)).toThrow('parent: refers back to an object that holds it');
  });
});

test('a form with an async rule is not validating on the server, as it will not be in the browser', async () => {
  const Account = defineModel('Account', { name: { type: String, rules: [async () => false] } });
  const app = createSSRApp({
    setup: () => ({ form: useModelForm(Account, { name: 'sales' }) }),
    template: `<p>{{ form.valid }} {{ form.validating }} {{ form.field('name').validating }}</p>`,
  });
  expect(await renderToString(app)).toBe('<p>true false false</p>');
});
