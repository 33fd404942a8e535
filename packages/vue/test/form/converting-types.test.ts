/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { delimited, EnTT, Integer, normalized, Property, Validate } from 'entt-models';
import { useModelForm, type ModelForm } from 'entt-models/vue';
import { nextTick } from 'vue';
import { mount, type } from '../support/vue';

const toHour = (date: Date) => new Date(new Date(date).setMinutes(0));

class Shipment extends EnTT {
  @Property(normalized(String, entt.trim, entt.lowerCase)) @Validate(entt.email()) contact =
    'ops@example.com';
  @Property(entt.coerced(Integer)) boxes = 1;
  @Property(delimited(Integer)) @Validate(entt.unique()) floors = [1, 2];
  @Property(entt.Bytes) seal: Uint8Array = new Uint8Array([1]);
  @Property(entt.timestamp('s')) sent = new Date(2027, 0, 5, 10, 30);
  @Property(normalized(Date, toHour), { optional: true }) due?: Date;
  @Property(entt.recordOf(Integer, { keys: entt.enumOf(['s', 'm']) })) sizes: { s?: number; m?: number } = {};
}

function mountInput(path: string) {
  let form!: ModelForm<Shipment>;
  const page = mount({
    template: `<input v-model="field.value" v-bind="field.attrs">`,
    setup: () => ({ field: (form = useModelForm(Shipment)).field(path as 'contact') }),
  });
  expect([page.warnings, page.errors]).toEqual([[], []]);
  return { form, input: page.input(path) };
}

test.each<[string, string, string, object]>([
  ['contact', 'ops@example.com', ' Sales@Example.com ', { contact: 'sales@example.com' }],
  ['boxes', '1', '7', { boxes: 7 }],
  ['floors', '1,2', '3, 4,', { floors: [3, 4] }],
  ['floors.1', '2', '5', { floors: [1, 5] }],
  ['seal', 'AQ==', '+/8=', { seal: new Uint8Array([251, 255]) }],
  ['sent', '2027-01-05T10:30', '2027-03-01T08:15', { sent: new Date(2027, 2, 1, 8, 15) }],
  ['due', '', '2027-03-01T08:15', { due: new Date(2027, 2, 1, 8) }],
  ['sizes.m', '', '3', { sizes: { m: 3 } }],
])(
  '%s shows %j, and keeps the text %j while the draft holds its value',
  async (path, shown, text, expected) => {
    const { form, input } = mountInput(path);
    expect(input.value).toBe(shown);
    await type(input, text);
    expect([form.draft, input.value, form.draft.valid]).toMatchObject([expected, text, true]);
  },
);

test.each([
  ['contact', ' x ', 'must be an e-mail address'],
  ['floors', '1,1', 'must not have the same item twice'],
  ['floors', '1,x', 'must be an integer'],
  ['seal', '!', 'must be base64 text'],
  ['sizes.xl', '1', 'is not a valid key'],
])('%s refuses %j', async (path, text, message) => {
  const { form, input } = mountInput(path);
  await type(input, text);
  await form.submit(() => {});
  expect(form.field(path as 'contact').error).toContain(message);
});

test.each(['value', 'typed'])('a value from a component goes through the steps too, by %s', (binding) => {
  const { form } = mountInput('due');
  form.field('due')[binding as 'typed'] = new Date(2027, 2, 1, 8, 15);
  expect(form.draft.due).toEqual(new Date(2027, 2, 1, 8));
});

test('a list that code sets is shown', async () => {
  const { form, input } = mountInput('floors');
  form.draft.floors = [8, 9];
  await nextTick();
  expect(input.value).toBe('8,9');
});
