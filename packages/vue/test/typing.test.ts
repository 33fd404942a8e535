import { expect, test } from '@jest/globals';
import { EnTT, Property } from 'entt-models';
import * as adapter from 'entt-models/vue';
import { modelProp, useModelForm, type FieldPath } from 'entt-models/vue';
import { defineComponent, h, reactive, ref, type ExtractPropTypes } from 'vue';
import { anOrder, Order } from './support/models';
import { inScope } from './support/vue';

// The compiler is the judge of most of this file.

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

test('the adapter exports these names, and none that Vue has', () => {
  expect(Object.keys(adapter).sort()).toEqual(['modelPayload', 'modelProp', 'useModelForm']);
});

test('what Vue unwraps is still of the class', () => {
  const orders: Order[] = [ref(anOrder()).value, reactive(anOrder()), ...ref([anOrder()]).value];
  expect(orders.map(({ total }) => total)).toEqual([11.5, 11.5, 11.5]);
});

test('a prop has the type of its class, and may be undefined unless it is required or has a default', () => {
  const props = {
    optional: modelProp(Order),
    required: modelProp(Order, { required: true }),
    list: modelProp([Order], { default: () => [] }),
    plain: { type: Order, required: true as const },
  };
  type Props = ExtractPropTypes<typeof props>;
  const types: [
    Same<Props['optional'], Order | undefined>,
    Same<Props['required'], Order>,
    Same<Props['list'], Order[]>,
    Same<Props['plain'], Order>,
  ] = [true, true, true, true];
  const Card = defineComponent({ props });
  // @ts-expect-error a customer is not an order
  h(Card, { required: anOrder().customer, plain: anOrder() });
  // @ts-expect-error the default has to fit
  modelProp(Order, { default: () => 'none' });
  expect(Object.keys(props)).toHaveLength(types.length);
});

test('a form knows its paths, its values and its submission', async () => {
  const form = inScope(() => useModelForm(Order, anOrder()));
  const index: number = 0;
  const quantity: number | string = form.field(`lines.${index}.quantity`).value;
  // @ts-expect-error no such field
  expect(() => form.field('customer.nmae')).toThrow();
  // @ts-expect-error a member of the base class is no field
  expect(() => form.field('valid')).toThrow();
  // @ts-expect-error a date has no fields
  expect(() => form.field('deliverOn.getTime')).toThrow();
  // @ts-expect-error a reference is text
  inScope(() => useModelForm(Order, { reference: 7 }));
  await form.submit(({ value }) => expect(value.lines[0].quantity).toBe(quantity));
});

test('a recursive model has paths of any depth', () => {
  class Category extends EnTT {
    @Property(String) name = 'Rope';
    @Property(() => Category, { optional: true }) parent?: Category;
    @Property(() => [Category]) children: Category[] = [];
  }
  const path: FieldPath<Category> = 'parent.parent.children.0.parent.parent.name';
  expect(inScope(() => useModelForm(Category)).field(path).value).toBe('');
});
