/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import {
  codec,
  defineModel,
  EnTT,
  enumOf,
  Integer,
  min,
  Property,
  safeParse,
  Validate,
  type Messages,
} from 'entt-models';
import { useModelForm, type ModelFormOptions } from 'entt-models/vue';
import { messages as german } from '../../../core/src/locales/de';
import fc from 'fast-check';
import { nextTick, ref } from 'vue';
import { inScope, mountForm, type } from '../support/vue';

const language = ref('en');
const Version = codec({
  name: 'version',
  wire: String,
  is: Array.isArray,
  decode: (text) => text.split('.'),
  encode: (parts: string[]) => parts.join('.'),
});
const Cents = codec({
  name: 'amount',
  wire: String,
  is: (value) => typeof value === 'number',
  decode: (text) => Math.round(+text * 100),
  encode: (cents: number) => (cents / 100).toFixed(2),
});

class Product extends EnTT {
  @Property(Number, { label: () => (language.value === 'de' ? 'Preis' : 'Price') })
  @Validate(min(-1e21))
  price = 1.5;
  @Property(Integer) @Validate(min(1)) stock = 1;
  @Property([String], { label: 'Tags' }) tags: string[] = [];
  @Property(Version) version = ['1', '500'];
  @Property(enumOf(['S (small)', 'L (large)']), { optional: true }) size?: string;
  @Property(Date, { optional: true }) at?: Date;
}

const productForm = (options: ModelFormOptions = {}) => inScope(() => useModelForm(Product, {}, options));
const refusal = (issues: unknown) => () => Promise.reject({ issues });

describe('messages', () => {
  test('follow a change of language, for the inputs, the model and the server alike', async () => {
    const messages = ref<Messages>();
    const form = productForm({ messages });
    await form.submit(refusal([{ path: ['tags'], code: 'taken', message: 'is taken' }]));
    form.field('price').value = 'x';
    form.field('stock').value = '0';
    const shown = () => (['price', 'stock', 'tags'] as const).map((path) => form.field(path).error);
    expect(shown()).toEqual([expect.stringContaining('must be a number'), 'must be at least 1', 'is taken']);
    language.value = 'de';
    messages.value = {
      wrongType: '{label}: keine Zahl',
      notGreaterThanOrEqualTo: 'ab {min}',
      taken: '{label} vergeben',
    };
    expect(shown()).toEqual(['Preis: keine Zahl', 'ab 1', 'Tags vergeben']);
    expect((['price', 'tags.0', 'stock'] as const).map((path) => form.field(path).label)).toEqual([
      'Preis',
      'Tags',
      undefined,
    ]);
  });

  test('refuse a getter of a catalogue, which would pass for a message', () => {
    const form = productForm({ messages: (() => german) as never });
    form.field('stock').value = '0';
    expect(() => form.issues).toThrow('pass a computed');
  });

  test('leave what a server said without a code, and keep the name of a stray key', async () => {
    const form = productForm({ messages: () => 'ungültig' });
    const issues = [
      { path: ['price'], message: 'zu teuer' },
      { path: ['coupon'], code: 'unknownKey', message: 'is not a known field' },
    ];
    await form.submit(refusal(issues));
    expect([form.field('price').error, form.errors]).toEqual(['zu teuer', ['coupon: ungültig']]);
    form.setErrors({ price: 'zu billig' });
    expect(form.field('price').error).toBe('zu billig');
  });

  test("have no advice for a developer, and keep an enum's own parentheses", async () => {
    const form = productForm();
    const result = safeParse(Product, { price: '1', at: 5, size: 'M' });
    expect(JSON.stringify(result)).toMatch(/declare coerced.*declare timestamp/);
    await form.submit(refusal(!result.ok && result.issues));
    expect(form.issues.map(({ message }) => message)).toEqual([
      'must be a number',
      'must be one of "S (small)", "L (large)"',
      'must be an ISO 8601 date-time',
    ]);
  });
});

describe('a locale', () => {
  test.each([
    ['de', '1,50', 1.5],
    ['de', '-1.234.567,8', -1234567.8],
    ['de', '1.500', 1500],
    ['de', ',5', 0.5],
    ['de', '1.5', undefined],
    ['de', '0.500', undefined],
    ['de', '1,234.5', undefined],
    ['de', '1,2,3', undefined],
    ['de-CH', "1'234.5", 1234.5],
    ['en', '1,234.5', 1234.5],
    ['en', '1,5', undefined],
    ['en', '12,34', undefined],
    ['fr', '1 234,5', 1234.5],
    ['fr', '1.5', 1.5],
    ['de-AT', '1.250', undefined],
    ['de-AT', '1.250,50', 1250.5],
    ['fr', '1 2', undefined],
    ['ja', '１２．５', 12.5],
  ])('%s reads "%s" as %s, and shows it as it was typed', (locale, text, value) => {
    const form = productForm({ locale });
    form.field('price').value = text;
    expect([form.draft.price, form.field('price').value, form.valid]).toEqual([
      value,
      text,
      value !== undefined,
    ]);
  });

  test('reads whatever Intl writes, and whatever it shows itself', () => {
    const locales = fc.constantFrom(
      'de',
      'de-AT',
      'de-CH',
      'en',
      'en-IN',
      'es',
      'fr',
      'nl',
      'pl',
      'pt',
      'ru',
      'sv',
      'ar-EG',
      'fa',
    );
    const property = fc.property(locales, fc.integer(), (locale, thousandths) => {
      const [form, value] = [productForm({ locale }), thousandths / 1000];
      form.field('price').value = value.toLocaleString(locale);
      expect(form.draft.price).toBe(value);
      form.reset({ price: value });
      form.field('price').value = String(form.field('price').value);
      expect(form.draft.price).toBe(value);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('covers amounts, and no other text', () => {
    const form = productForm({ locale: 'de' });
    const cents = form.field('stock', { as: Cents });
    expect([cents.value, form.field('version').value, form.field('price').typed]).toEqual([
      '0,01',
      '1.500',
      1.5,
    ]);
    cents.value = '1.024,50';
    expect(form.draft.stock).toBe(102450);
    cents.value = '24.5';
    expect(form.issues.map(({ message }) => message)).toEqual(['must be a number (use decimal digits)']);
  });

  test('covers a codec that holds an amount as an object or as text', () => {
    const form = inScope(() => {
      const Money = codec({
        name: 'sum',
        wire: Number,
        is: Array.isArray,
        decode: (n) => [n],
        encode: ([n]: number[]) => n,
      });
      const isDecimal = (text: unknown) => /^\d+(\.\d+)?$/.test(String(text));
      const Decimal = codec({ name: 'decimal', wire: String, is: isDecimal, decode: String, encode: String });
      return useModelForm(defineModel('Sums', { money: Money, decimal: Decimal }), {}, { locale: 'de' });
    });
    form.field('money').value = form.field('decimal').value = '1.250';
    expect({ ...form.draft }).toEqual({ money: [1250], decimal: '1250' });
  });

  test("decides how a catalogue writes a limit, whatever the catalogue's own region", () => {
    const Offer = defineModel('Offer', { price: { type: Number, rules: [min(0.5)] } });
    const messageIn = (locale: string) =>
      inScope(() => useModelForm(Offer, { price: 0 }, { messages: german, locale })).issues[0].message;
    expect(['de', 'de-CH'].map(messageIn)).toEqual(['muss mindestens 0,5 sein', 'muss mindestens 0.5 sein']);
  });

  test('leaves the point to a number input inside a component', async () => {
    const Wrapped = {
      props: ['modelValue'],
      template: `<div><input type="number" :value="modelValue" @input="$emit('update:modelValue', $event.target.value)"></div>`,
    };
    const { form, root } = mountForm(
      () => useModelForm(Product, {}, { locale: 'de' }),
      `<component :is="Wrapped" v-model="form.field('price').value" v-bind="form.field('price').attrs" />`,
      { Wrapped },
    );
    await type(root.querySelector('input')!, '2.125');
    expect(form.draft.price).toBe(2.125);
  });

  test('may change, and the value stays', () => {
    const locale = ref('de');
    const form = productForm({ locale });
    form.field('price').value = '1,250';
    locale.value = 'en';
    expect([form.field('price').value, form.draft.price]).toEqual([1.25, 1.25]);
  });

  test('leaves the point to a number input and to a select', async () => {
    const bind = `v-model="form.field('price').value" v-bind="form.field('price').attrs"`;
    const create = () => useModelForm(Product, {}, { locale: 'de' });
    const number = mountForm(create, `<input type="number" ${bind}>`);
    const select = mountForm(create, `<select ${bind}><option>1.125</option><option>1.5</option></select>`);
    await nextTick();
    expect([number.input('price').value, select.input('price').value]).toEqual(['1.5', '1.5']);
    await type(number.input('price'), '1.125');
    select.input('price').value = '1.125';
    select.input('price').dispatchEvent(new Event('change'));
    expect([number.form.draft.price, select.form.draft.price]).toEqual([1.125, 1.125]);
  });

  test('that is no tag is named', () => {
    expect(() => productForm({ locale: 'de_DE' }).field('price').value).toThrow('"de_DE" is none');
  });
});

test('empty and idProp fit a field to a component library', () => {
  const form = inScope(() => useModelForm(Product, {}, { empty: null }));
  const size = form.field('size', { idProp: 'inputId' });
  expect([size.typed, form.field('tags').typed, form.dirty]).toEqual([null, [], false]);
  expect([size.attrs.id, size.attrs]).toEqual([undefined, expect.objectContaining({ inputId: size.id })]);
});
