import { expect, test } from '@jest/globals';
import {
  defineModel,
  enumOf,
  exactlyOneOf,
  fallback,
  fromJsonSchema,
  Integer,
  min,
  skipInvalid,
  tupleOf,
  unionOf,
} from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { inScope } from '../support/vue';

const formOf = (model: any, initial?: object): any => inScope(() => useModelForm(model, initial));
const Line = defineModel('Line', { sku: String, count: { type: Integer, rules: min(1) } });

test('a bad input is an error, and not a reason to fall back', () => {
  const form = formOf(defineModel('Parcel', { grams: fallback(Integer, 0) }), { grams: 5 });
  const grams = form.field('grams');
  grams.value = 'x';
  form.touch();
  expect([form.draft.grams, form.valid, grams.error]).toEqual([
    undefined,
    false,
    expect.stringContaining('integer'),
  ]);
});

test('a row that is not finished stays in a list that skips bad items, also in a restored draft', () => {
  const Order = defineModel('Order', { lines: skipInvalid([Line]) });
  const form = formOf(Order, { lines: [{ sku: 'a' }] });
  form.field('lines.0.count').value = '0';
  const restored = formOf(Order);
  restored.restore(JSON.parse(JSON.stringify(form.snapshot())));
  expect([restored.draft.lines.length, restored.valid]).toEqual([1, false]);
});

test('an event with an unknown tag is edited as what it is, and can become a known one', () => {
  const [Paid, Sent] = ['paid', 'sent'].map((tag) =>
    defineModel(tag, { type: enumOf([tag]), count: Integer }),
  );
  const Other = defineModel('Other', { type: String, count: Integer });
  const Log = defineModel('Log', { event: unionOf(Paid, Sent, { otherwise: Other }) });
  const form = formOf(Log, { event: { type: 'lost', count: 1 } });
  form.field('event.count').value = '2';
  expect([form.draft.event.serialize(), form.valid]).toEqual([{ type: 'lost', count: 2 }, true]);
  form.field('event.type').value = 'sent';
  expect(form.draft.event).toBeInstanceOf(Sent);
});

test('the further items of a tuple are read by their type', () => {
  const form = formOf(defineModel('Row', { cells: tupleOf(String, { rest: Integer }) }), {
    cells: ['a', 1, 2],
  });
  form.field('cells.2').value = '7';
  expect(form.draft.cells).toEqual(['a', 1, 7]);
});

test('the other keys of a model are checked', () => {
  const form = formOf(defineModel('Stock', {}, { rest: Line }), { bolts: { sku: 'a', count: 1 } });
  expect(form.valid).toBe(true);
  form.draft.bolts.count = 0;
  expect(form.valid).toBe(false);
});

test('a rule on alternatives follows its fields, and an emptied input counts as none', () => {
  const optional = { type: String, optional: true };
  const form = formOf(
    defineModel('Contact', { email: optional, phone: optional }, { rules: [exactlyOneOf('email', 'phone')] }),
  );
  const edits = [
    ['email', 'a'],
    ['phone', 'b'],
    ['email', ''],
  ];
  expect(edits.map(([name, text]) => ((form.field(name).value = text), form.valid))).toEqual([
    true,
    false,
    true,
  ]);
});

test('a part of a value from a JSON Schema is edited, and the whole is judged', () => {
  const retry = fromJsonSchema({ type: 'object', properties: { note: { type: 'string', maxLength: 3 } } });
  const form = formOf(defineModel('Job', { retry }), { retry: { note: 'a' } });
  const verdicts = ['long', 'ok'].map((text) => ((form.field('retry.note').value = text), form.valid));
  expect([verdicts, form.draft.retry]).toEqual([[false, true], { note: 'ok' }]);
});
