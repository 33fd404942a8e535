/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import { codec, EnTT, enumOf, Integer, Property, setOf } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { nextTick } from 'vue';
import { anOrder, Line, Order } from '../support/models';
import { click, leave, mount, mountForm, type } from '../support/vue';

class Survey extends EnTT {
  @Property(Boolean) agreed = false;
  @Property([Integer], { optional: true }) floors?: number[];
  @Property(setOf(String)) zones = new Set<string>();
  @Property(enumOf([1, 2, 3])) rating = 2;
  @Property(BigInt, { optional: true }) serial?: bigint;
  @Property(Number, { optional: true }) weight?: number;
}

const input = (path: string, attributes = '') =>
  `<input v-model="form.field(${path}).value" v-bind="form.field(${path}).attrs" ${attributes}>
   <p :id="form.field(${path}).errorId">{{ form.field(${path}).error }}</p>`;

const mountOrder = () =>
  mountForm(
    () => useModelForm(Order, anOrder()),
    `${input("'customer.name'")} ${input("'deliverOn'", 'type="date"')}
     <div v-for="(line, i) in form.draft.lines">${input('`lines.${i}.unitPrice`')}</div>
     <output>{{ form.draft.total }}</output>`,
  );

describe('a text input', () => {
  test('shows the initial value, and writes a converted one to the draft', async () => {
    const { form, input, root } = mountOrder();
    expect(input('lines.1.unitPrice').value).toBe('1.5');
    await type(input('lines.1.unitPrice'), '20');
    await type(input('deliverOn'), '2027-03-01');
    expect(form.draft.deliverOn).toEqual(new Date('2027-03-01'));
    expect(root.querySelector('output')!.textContent).toBe('30');
  });

  test('keeps every keystroke on the way to a number', async () => {
    const { form, input } = mountOrder();
    const price = input('lines.0.unitPrice');
    for (const text of ['', '-', '-0', '-0.', '-0.0', '-0.05', '-0.050', '1e', '1e2', ' 7 ']) {
      await type(price, text);
      expect(price.value).toBe(text);
    }
    expect(form.draft.lines[0].unitPrice).toBe(7);
  });

  test('follows the draft when code changes it, and when the form is reset', async () => {
    const { form, input } = mountOrder();
    const price = input('lines.0.unitPrice');
    await type(price, 'cheap');
    form.draft.lines[0].unitPrice = 9;
    await nextTick();
    expect([price.value, form.valid]).toEqual(['9', true]);
    await type(price, '5.00');
    form.reset();
    await nextTick();
    expect(price.value).toBe('5');
  });

  test('is tied to its error once it has been left, and untied as soon as it is put right', async () => {
    const name = mountOrder().input('customer.name');
    await type(name, 'A');
    expect(name.hasAttribute('aria-invalid')).toBe(false);
    await leave(name);
    expect(name.getAttribute('aria-invalid')).toBe('true');
    expect(document.getElementById(name.getAttribute('aria-describedby')!)!.textContent).toContain(
      'at least 2',
    );
    await type(name, 'AB');
    expect([name.getAttribute('aria-invalid'), name.getAttribute('aria-describedby')]).toEqual([null, null]);
  });

  test('takes its text and its error along when its row moves', async () => {
    const { form, input, root } = mountOrder();
    await type(input('lines.1.unitPrice'), '1,5');
    await leave(input('lines.1.unitPrice'));
    form.draft.lines.shift();
    form.draft.lines.push(Line.create({}, { validate: false }));
    await nextTick();
    expect([input('lines.0.unitPrice').value, input('lines.1.unitPrice').value]).toEqual(['1,5', '']);
    expect([...root.querySelectorAll('[id*=lines][id$=error]')].map((p) => p.textContent)).toEqual([
      expect.stringContaining('with a point for a fraction'),
      '',
    ]);
  });

  test('can be read and shown as another type', async () => {
    const percent = codec({
      name: 'percentage',
      wire: String,
      is: Number.isFinite,
      decode: (text) => (text.endsWith('%') ? parseFloat(text) / 100 : undefined),
      encode: (share: number) => `${share * 100}%`,
    });
    const { form, input: find } = mountForm(
      () => useModelForm(Survey, { weight: 0.5 }),
      input("'weight', { as: percent }"),
      { percent },
    );
    expect(find('weight').value).toBe('50%');
    await type(find('weight'), '25%');
    expect(form.draft.weight).toBe(0.25);
    await type(find('weight'), '25');
    expect(form.issues).toMatchObject([{ path: ['weight'], message: 'must be a valid percentage' }]);
  });

  test('has an id of its own in each form on a page', () => {
    const Form = { template: input("'reference'"), setup: () => ({ form: useModelForm(Order) }) };
    const { root } = mount({ components: { OrderForm: Form }, template: '<OrderForm/><OrderForm/>' });
    expect(new Set([...root.querySelectorAll('input')].map(({ id }) => id)).size).toBe(2);
  });
});

describe('other inputs', () => {
  const mountSurvey = (template: string) => mountForm(() => useModelForm(Survey), template);

  test('a number input keeps its text, and serves a bigint too', async () => {
    const page = mountSurvey(input("'weight'", 'type="number"') + input("'serial'", 'type="number"'));
    await type(page.input('weight'), '1.50');
    await type(page.input('serial'), '12');
    expect([page.form.draft.weight, page.form.draft.serial]).toEqual([1.5, 12n]);
    expect(page.input('weight').value).toBe('1.50');
  });

  test('a number input keeps a leading zero', async () => {
    const page = mountSurvey(input("'weight'", 'type="number"'));
    await type(page.input('weight'), '0.0');
    expect([page.input('weight').value, page.form.draft.weight]).toEqual(['0.0', 0]);
  });

  test('a checkbox gives a boolean', async () => {
    const { form, input: find } = mountSurvey(input("'agreed'", 'type="checkbox"'));
    await click(find('agreed'));
    expect(form.draft.agreed).toBe(true);
    await click(find('agreed'));
    expect([form.draft.agreed, form.dirty]).toEqual([false, false]);
  });

  test('a group of checkboxes fills a list or a Set', async () => {
    const { form, root } = mountSurvey(
      `<input v-for="floor in ['1', '2']" type="checkbox" :value="floor" v-model="form.field('floors').value">
       <input type="checkbox" value="north" v-model="form.field('zones').value">`,
    );
    const boxes = [...root.querySelectorAll('input')];
    for (const box of boxes) await click(box);
    expect([form.draft.floors, [...form.draft.zones]]).toEqual([[1, 2], ['north']]);
    await click(boxes[0]);
    expect([form.draft.floors, boxes.map(({ checked }) => checked)]).toEqual([[2], [false, true, true]]);
  });

  test('a select gives a member of the enumeration', async () => {
    const { form, root } = mountSurvey(
      `<select v-model="form.field('rating').value"><option>1</option><option>2</option><option>3</option></select>`,
    );
    const select = root.querySelector('select')!;
    expect(select.value).toBe('2');
    select.value = '3';
    select.dispatchEvent(new Event('change'));
    expect(form.draft.rating).toBe(3);
  });

  test('the draft itself can be bound where no conversion is needed', async () => {
    const page = mountForm(
      () => useModelForm(Order, anOrder()),
      '<input name="name" v-model="form.draft.customer.name">',
    );
    await type(page.input('name'), 'A');
    expect([page.form.dirty, page.form.valid]).toEqual([true, false]);
  });
});
