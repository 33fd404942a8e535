/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import { defineModel, EnTT, Property, rule, Validate } from 'entt-models';
import { modelProp } from 'entt-models/vue';
import { defineComponent, h, nextTick, reactive } from 'vue';
import { anOrder, Customer, Order } from './support/models';
import { mount } from './support/vue';

const showing = (prop: any) =>
  defineComponent({ props: { value: prop }, setup: (props) => () => String(props.value?.total) });

const warningsFor = (prop: unknown, value?: unknown) =>
  mount(showing(prop), value === undefined ? {} : { value }).warnings;

describe('modelProp', () => {
  test('accepts an instance, a reactive one and one of a subclass', () => {
    class RushOrder extends Order {}
    for (const order of [anOrder(), reactive(anOrder()), RushOrder.create({ ...anOrder() })]) {
      const { root, warnings } = mount(showing(modelProp(Order)), { value: order });
      expect([root.textContent, warnings]).toEqual(['11.5', []]);
    }
  });

  test('refuses plain data and another model', () => {
    expect(warningsFor(modelProp(Order), anOrder().serialize())).toEqual([
      expect.stringContaining('Expected Order, got Object'),
    ]);
    expect(warningsFor(modelProp(Order), anOrder().customer)).toHaveLength(1);
  });

  test('says that an instance is of another class of the same name, as after a hot reload', () => {
    const Older = defineModel('Order', {});
    class OlderRush extends Older {}
    const why = /another class named Order.*hot reload/;
    for (const order of [new Older(), reactive(new OlderRush())]) {
      expect(warningsFor(modelProp(Order), order)[0]).toMatch(why);
      expect(warningsFor(modelProp([Order]), [order])[0]).toMatch(why);
    }
  });

  test('says what is invalid, and in which prop', () => {
    const order = anOrder();
    order.lines[1].quantity = 0;
    expect(warningsFor(modelProp(Order), order)).toEqual([
      'Invalid Order (1 issue)\n  lines[1].quantity: must be at least 1',
      expect.stringContaining('prop "value"'),
    ]);
  });

  test('checks the class alone with validate: false', () => {
    const draft = Order.create({}, { validate: false });
    expect(warningsFor(modelProp(Order, { validate: false }), draft)).toEqual([]);
    expect(warningsFor(modelProp([Order], { validate: false }), [{}])).not.toEqual([]);
  });

  test('checks every item of a list', () => {
    const invalid = Object.assign(anOrder(), { reference: 7 });
    expect(warningsFor(modelProp([Order]), [anOrder()])).toEqual([]);
    expect(warningsFor(modelProp([Order]), [anOrder(), {}])[0]).toContain('instance of Order at index 1');
    expect(warningsFor(modelProp([Order]), [invalid])[0]).toContain('[0].reference: must be a string');
    expect(warningsFor(modelProp([Order]), anOrder())[0]).toContain('Expected Array');
  });

  test('is optional unless required, and may have a default', () => {
    expect(warningsFor(modelProp(Order))).toEqual([]);
    expect(warningsFor(modelProp(Order, { required: true }))).toEqual(['Missing required prop: "value"']);
    expect(mount(showing(modelProp(Order, { default: anOrder }))).root.textContent).toBe('11.5');
  });

  test('leaves async rules out', () => {
    class Account extends EnTT {
      @Property(String) @Validate(rule('taken', async () => false)) name = 'sales';
    }
    const { warnings, errors } = mount(showing(modelProp(Account)), {
      value: Account.create({}, { skipAsync: true }),
    });
    expect([warnings, errors]).toEqual([[], []]);
  });

  test('does not make the parent render again when the model changes', async () => {
    const orders = reactive([anOrder()]);
    const Child = showing(modelProp([Order]));
    let renders = 0;
    mount({ render: () => (renders++, h(Child, { value: orders })) });
    orders[0].customer.name = 'Globex';
    orders.push(anOrder());
    await nextTick();
    expect(renders).toBe(1);
  });

  test('refuses what is not a model class when the component is defined', () => {
    expect(() => modelProp(Date)).toThrow('modelProp needs a model class, and got Date');
    expect(() => modelProp(undefined as never)).toThrow('got undefined');
    expect(() => modelProp([Order, Customer] as never)).toThrow('a list as [Model]');
  });
});

describe('a model class as a plain prop type', () => {
  test('checks the class', () => {
    expect(warningsFor({ type: Order }, reactive(anOrder()))).toEqual([]);
    expect(warningsFor({ type: Order }, {})[0]).toContain('Expected Order');
  });

  test('renders again, once, after a write by a model watcher', async () => {
    const raw = anOrder();
    raw.watch('status', () => (raw.lines[0].quantity = 10));
    const order = reactive(raw);
    let renders = 0;
    const { root } = mount(
      defineComponent({ props: { order: Order }, setup: (props) => () => (renders++, props.order!.total) }),
      { order },
    );
    order.status = 'placed';
    await nextTick();
    expect([root.textContent, renders]).toEqual(['51.5', 2]);
  });
});
