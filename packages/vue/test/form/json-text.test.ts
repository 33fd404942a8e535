import { expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { defineModel, Integer, jsonText, nullable } from 'entt-models';
import { useModelForm, type Submission } from 'entt-models/vue';
import { inScope } from '../support/vue';

const Range = defineModel('Range', { min: Integer, tags: { type: [String], default: ['new'] } });
const Inner = defineModel('Inner', { note: { type: jsonText(String), from: 'box.text' } });
const link = {
  name: 'link',
  is: (value: unknown) => value instanceof URL,
  decode: (wire: any) => new URL(wire),
};
const Link = entt.codec({ ...link, wire: jsonText(String), encode: String });

class Mapped extends entt.EnTT {
  @entt.Property(jsonText(String)) @entt.from('text', String) note!: string;
}

function formFor(field: unknown, a?: unknown) {
  const Holder = defineModel('Holder', { a: field as entt.Type<any> });
  return { Holder, form: inScope(() => useModelForm(Holder, { a })) };
}

async function submit(field: unknown, a: unknown) {
  const { Holder, form } = formFor(field, a);
  let sent!: Submission<object>;
  expect(await form.submit((submission) => (sent = submission))).toBe(true);
  return { sent, read: () => Holder.parse(sent.formData, { source: 'form' }) };
}

test.each<[unknown, unknown]>([
  [jsonText(Range), { min: 1, tags: [] }],
  [jsonText([[nullable(Integer)]]), [[], [null, 1]]],
  [jsonText(entt.recordOf(String)), { 'a]': '' }],
  [jsonText(String), '"quoted"'],
  [jsonText(String), ''],
  [jsonText(Date), new Date(0)],
  [{ type: jsonText(nullable(Integer)), default: 1 }, null],
  [{ type: jsonText(Integer), nullable: true, default: null }, null],
  [{ type: jsonText(Range), optional: true }, undefined],
  [[jsonText([Integer])], [[], [1]]],
  [entt.setOf(jsonText(String)), new Set(['a', '1'])],
  [entt.mapOf(Inner), new Map([['k', { note: 'a' }]])],
  [entt.unionOf(Integer, jsonText([String])), ['a']],
  [Link, new URL('https://example.com')],
])('formData sends jsonText so that it is read back (%#)', async (field, value) => {
  const { sent, read } = await submit(field, value);
  expect(read().serialize({ io: 'input' })).toEqual(sent.body);
});

test.each<[unknown, unknown, string]>([
  [jsonText([entt.fileOf()]), [new File(['a'], 'a.txt')], 'it holds a file'],
  [{ type: jsonText(String), deserialize: String, serialize: String }, 'a', 'its mapping'],
  [Mapped, { note: 'a' }, 'its mapping'],
  [
    entt.codec({ ...link, wire: Inner, encode: () => ({ note: 'a' }) }),
    new URL('a:b'),
    'not of its declared type',
  ],
  [entt.unionOf(String, jsonText([Integer])), [1], 'an earlier option'],
  [{ type: jsonText(Integer), nullable: true, default: 1 }, null, 'cannot say that "a" is empty'],
])('formData refuses jsonText that would be read as something else (%#)', async (field, value, reason) => {
  const { sent } = await submit(field, value);
  expect(() => sent.formData).toThrow(reason);
});

test.each<[entt.TypeSpec, unknown, unknown]>([
  [jsonText(String), 'plain', 'plain'],
  [entt.normalized(jsonText(String), entt.trim), ' "a" ', '"a"'],
  [jsonText(entt.DateOnly), '2027-01-05', new Date('2027-01-05')],
  [jsonText([Integer]), ['1', '2'], [1, 2]],
  [[jsonText(String)], ['a'], ['a']],
])('an input holds the value of a jsonText, and not its JSON (%#)', (type, input, value) => {
  const { form } = formFor(type);
  form.field('a').value = input;
  expect([form.draft.a, form.valid]).toEqual([value, true]);
});
