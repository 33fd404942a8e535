/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { codec, DateOnly, EnTT, Integer, normalized, Property, setOf } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { createApp, defineComponent, h, nextTick, onMounted } from 'vue';
import { Customer } from '../support/models';
import { click, inScope, mountForm, type } from '../support/vue';

const Cents = codec({
  name: 'amount',
  wire: Number,
  is: Number.isInteger,
  decode: (dollars) => Math.round(dollars * 100),
  encode: (cents: number) => cents / 100,
});

class Booking extends EnTT {
  @Property(Integer, { optional: true }) guests?: number;
  @Property(Boolean, { optional: true }) breakfast?: boolean;
  @Property(String, { optional: true, nullable: true }) room?: string | null;
  @Property(DateOnly, { optional: true }) day?: Date;
  @Property(entt.tupleOf(DateOnly, DateOnly), { optional: true }) stay?: [Date, Date];
  @Property(setOf(Integer), { optional: true }) floors?: Set<number>;
  @Property(setOf(Boolean), { optional: true }) answers?: Set<boolean>;
  @Property([String]) extras: string[] = [];
  @Property(entt.delimited(setOf(String), '|'), { optional: true }) codes?: Set<string>;
  @Property(Cents, { optional: true }) price?: number;
  @Property(normalized(Cents, Math.abs), { optional: true }) tip?: number;
  @Property(normalized(String, entt.trim), { optional: true }) name?: string;
  @Property(Customer, { optional: true }) payer?: Customer;
}

const bookingForm = (initial?: any) => inScope(() => useModelForm(Booking, initial));

describe('the typed binding', () => {
  test('gives what is absent as undefined, as null where that is allowed, and as an empty list', () => {
    const form = bookingForm();
    const guests: number | undefined = form.field('guests').typed;
    const floors: number[] = form.field('floors').typed;
    expect([guests, floors, form.field('breakfast').typed]).toEqual([undefined, [], undefined]);
    expect([form.field('room').typed, form.field('stay').typed]).toEqual([null, undefined]);
    // @ts-expect-error a day is no number
    expect(form.field('day').typed satisfies number | undefined).toBeUndefined();
  });

  test('leaves the form clean when an empty component is cleared, or filled and cleared', () => {
    const form = bookingForm();
    form.field('payer.name').typed = '';
    form.field('guests').typed = 2;
    form.field('floors').typed = [1];
    form.field('extras').typed = ['cot'];
    expect(form.draft.floors).toEqual(new Set([1]));
    form.field('guests').typed = form.field('extras').typed = null;
    form.field('floors').typed = [];
    expect([form.draft.serialize(), form.dirty]).toEqual([{ extras: [] }, false]);
  });

  test('keeps a value that the field cannot take, and says why', () => {
    const form = bookingForm();
    form.field('guests').typed = 1.5;
    expect([form.field('guests').typed, form.draft.guests]).toEqual([1.5, undefined]);
    expect(form.issues).toMatchObject([{ path: ['guests'], message: 'must be an integer' }]);
  });

  test.each(['price', 'tip'] as const)('does not decode %s, whose value looks like its wire data', (name) => {
    const form = bookingForm();
    form.field(name).typed = 250;
    expect([form.draft[name], form.field(name).typed, form.field(name).value]).toEqual([250, 250, 2.5]);
    form.field(name).value = '3';
    expect([form.draft[name], form.field(name).typed]).toEqual([300, 300]);
  });

  test('runs the steps of a normalized type, and lets a space be typed', () => {
    const form = bookingForm();
    form.field('tip').typed = -5;
    form.field('name').typed = 'Acme ';
    expect([form.draft.tip, form.draft.name, form.field('name').typed]).toEqual([5, 'Acme', 'Acme ']);
  });

  test('holds the wire form of `as`, unless that is of another type', () => {
    const form = bookingForm({ guests: 150 });
    const field = form.field('guests', { as: Cents });
    expect(field.typed).toBe(1.5);
    field.typed = 2;
    expect(form.draft.guests).toBe(200);
    const Text = codec({ name: 'text', wire: String, is: Number.isFinite, decode: Number, encode: String });
    expect(() => form.field('guests', { as: Text }).typed).toThrow('bind its value');
  });

  test("gives and takes a day on the user's clock, alone or in a range", () => {
    const form = bookingForm({ day: new Date('2027-03-01') });
    expect(form.field('day').typed).toEqual(new Date(2027, 2, 1));
    expect(form.field('day').typed).toBe(form.field('day').typed);
    form.field('day').typed = new Date(2027, 2, 5, 23, 30);
    form.field('stay').typed = [new Date(2027, 2, 5, 0, 30), new Date(2027, 2, 8, 23, 59, 59)];
    expect(form.draft.serialize()).toMatchObject({ day: '2027-03-05', stay: ['2027-03-05', '2027-03-08'] });
    form.field('day').value = new Date(2027, 2, 6, 0, 30) as never;
    expect([form.field('day').value, form.valid]).toEqual(['2027-03-06', true]);
  });

  test('selects the option for null', () => {
    const { root } = mountForm(
      () => useModelForm(Booking),
      `<select v-model="form.field('room').typed"><option>A</option><option :value="null">None</option></select>`,
    );
    expect(root.querySelector('select')!.selectedIndex).toBe(1);
  });

  test('ignores what a component emits while it is mounted, and hears it afterwards', async () => {
    const Rating = defineComponent({
      props: ['modelValue'],
      emits: ['update:modelValue'],
      setup(_, { emit }) {
        emit('update:modelValue', 0);
        onMounted(() => emit('update:modelValue', 1));
        return () => h('button', { onClick: () => emit('update:modelValue', 5) });
      },
    });
    const template = `<component :is="Rating" v-model="form.field('guests').typed" />`;
    const { form, root } = mountForm(() => useModelForm(Booking), template, { Rating });
    expect(form.dirty).toBe(false);
    await click(root.querySelector('button')!);
    expect(form.draft.guests).toBe(5);
  });
});

test("a form that is made in an app's context, as in a store, is in no component", () => {
  const form = createApp({}).runWithContext(() => {
    const made = bookingForm();
    made.field('guests').typed = 2;
    return made;
  });
  expect([form.field('guests').id, form.draft.guests]).toEqual(['form-guests', 2]);
});

describe.each(['value', 'typed'])('checkboxes for a Set, through %s', (binding) => {
  function mountBoxes(path: string, attributes: string[], initial = {}) {
    const box = (each: string) =>
      `<input type="checkbox" ${each} v-model="form.field('${path}').${binding}">`;
    const { form, root } = mountForm(() => useModelForm(Booking, initial), attributes.map(box).join(''));
    return { form, boxes: [...root.querySelectorAll('input')] };
  }

  test.each(['value', ':value'])('tick and untick numbers that are given as %s', async (attribute) => {
    const { form, boxes } = mountBoxes('floors', [`${attribute}="1"`, `${attribute}="2"`], {
      floors: new Set([2]),
    });
    expect(boxes.map(({ checked }) => checked)).toEqual([false, true]);
    await click(boxes[0]);
    expect([...form.draft.floors!]).toEqual([2, 1]);
    await click(boxes[1]);
    expect([[...form.draft.floors!], boxes.map(({ checked }) => checked)]).toEqual([[1], [true, false]]);
  });

  test('make a Set that was absent', async () => {
    const { form, boxes } = mountBoxes('answers', [':value="true"', ':value="false"']);
    await click(boxes[1]);
    expect([form.draft.answers instanceof Set, ...form.draft.answers!, form.valid]).toEqual([
      true,
      false,
      true,
    ]);
  });
});

test('a text input shows a delimited Set with its own separator', async () => {
  const { form, root } = mountForm(
    () => useModelForm(Booking, { codes: new Set(['a', 'b']) }),
    `<input v-model="form.field('codes').value">`,
  );
  const input = root.querySelector('input')!;
  expect(input.value).toBe('a|b');
  await type(input, 'a|b|c');
  expect([...form.draft.codes!]).toEqual(['a', 'b', 'c']);
});

test('a value of the wrong type in the draft is shown as it is, and is an issue', async () => {
  const form = bookingForm();
  form.draft.day = new Date('2027-03-01T10:20:30.400Z');
  form.draft.guests = { many: true } as never;
  await nextTick();
  expect([form.field('day').value, form.field('guests').value]).toEqual([form.draft.day, { many: true }]);
  expect(form.issues).toHaveLength(2);
});
