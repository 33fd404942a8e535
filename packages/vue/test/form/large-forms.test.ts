/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import { Entity, EnTT, Integer, min, minLength, Property, rule, setOf, unique, Validate } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { computed, nextTick, onUpdated } from 'vue';
import { inScope, mount, type } from '../support/vue';

let calls: string[] = [];
const counted = (name: string, check: (value: any, instance: any) => boolean = () => true) =>
  rule(name, (value, instance) => (calls.push(name), check(value, instance)));

@Entity({ construct: (values): object => new Money(values) })
class Money {
  @Property(Integer) amount: number;
  constructor({ amount }: { amount: number }) {
    this.amount = amount;
  }
}

class Line extends EnTT {
  @Property(String) @Validate(counted('sku')) sku!: string;
  @Property(Integer) @Validate(min(1), counted('quantity')) quantity!: number;
  @Property(Integer) @Validate(counted('shipped', (value, line) => !(value > line.quantity))) shipped = 0;
  @Property(Money) price!: Money;
}

@Entity({ rules: [rule('title', (invoice) => (calls.push('title'), invoice.title !== 'x'))] })
class Invoice extends EnTT {
  @Property(String) title = 'March';
  @Property([Line])
  @Validate(minLength(1), unique((line) => line.sku))
  lines: Line[] = [];
}

const ROWS = 100;

function invoiceForm() {
  const lines = Array.from({ length: ROWS }, (_, index) => ({
    sku: `s${index}`,
    quantity: 2,
    price: { amount: 1 },
  }));
  return useModelForm(Invoice, { lines });
}

function table() {
  const form = inScope(invoiceForm);
  const rendered: number[] = [];
  const Row = {
    props: ['index'],
    setup: (props: any) => (onUpdated(() => rendered.push(props.index)), { form }),
    template: `<p v-for="name in ['sku', 'quantity', 'shipped', 'price.amount']">
      <template v-for="field in [form.field('lines.' + index + '.' + name)]">
        <input v-model="field.value" v-bind="field.attrs">
        {{ [field.error, field.dirty, field.validating, field.touched] }}
      </template></p>`,
  };
  const page = mount({
    components: { Row },
    setup: () => ({ form }),
    template: `<Row v-for="(_, index) in form.draft.lines" :index /> {{ [form.valid, form.dirty, form.issues] }}`,
  });
  const enter = async (name: string, text: string) => {
    await nextTick();
    [calls, rendered.length] = [[], 0];
    await type(page.input(name), text);
    expect(page.errors).toEqual([]);
    return { rendered, calls };
  };
  return { form, enter };
}

describe.each(['untouched', 'refused'])('an edit in a form that is %s', (state) => {
  async function ready() {
    const page = table();
    const issues = [3, 70].map((row) => ({ path: ['lines', row, 'quantity'], message: 'is sold out' }));
    if (state === 'refused') await page.form.submit(() => Promise.reject({ issues }));
    return page;
  }

  test.each([
    ['lines.70.quantity', '3', ['quantity', 'shipped']],
    ['lines.70.quantity', '0', ['quantity', 'shipped']],
    ['lines.70.quantity', 'x', ['shipped']],
    ['lines.70.shipped', '5', ['shipped']],
    ['lines.70.sku', 's1', ['sku']],
    ['lines.70.price.amount', '2', []],
    ['lines.70.price.amount', '', []],
  ])('of %s to "%s" renders one row, and runs the rules that read it', async (name, text, calls) => {
    const { enter } = await ready();
    expect(await enter(name, text)).toEqual({ rendered: [70], calls });
  });
});

describe('a large form', () => {
  test('checks no row again when rows move, and only the new one when one is added', () => {
    const form = inScope(invoiceForm);
    calls = [];
    form.draft.lines.reverse();
    form.draft.lines.splice(5, 1);
    expect([form.valid, calls]).toEqual([true, []]);
    form.draft.lines.unshift(Line.create({ sku: 'new', price: { amount: 1 } }, { validate: false }));
    calls = [];
    expect([form.issues.map(({ path }) => path), calls]).toEqual([
      [['lines', 0, 'quantity']],
      ['sku', 'shipped'],
    ]);
  });

  test('is up to date at once, even through a computed', () => {
    const form = inScope(invoiceForm);
    form.touch();
    const state = computed(() => [form.valid, form.dirty, form.field('lines.99.shipped').error]);
    expect(state.value).toEqual([true, false, undefined]);
    form.draft.lines[99].quantity = -1;
    expect(state.value).toEqual([false, true, 'is invalid']);
    form.draft.lines[99].quantity = 2;
    expect(state.value).toEqual([true, false, undefined]);
  });

  test('throws for as long as a rule does, and never passes for valid', async () => {
    class Faulty extends EnTT {
      @Property(String) @Validate((text) => JSON.parse(text) !== null) json = '1';
    }
    const form = inScope(() => useModelForm(Faulty));
    form.field('json').value = '{';
    for (const read of [() => form.valid, () => form.valid, () => form.issues])
      expect(read).toThrow(SyntaxError);
    await expect(form.submit(() => {})).rejects.toThrow(SyntaxError);
    form.field('json').value = '{}';
    expect(form.valid).toBe(true);
  });

  test('runs every rule again for a submit or a step, since Vue cannot follow all that a rule reads', async () => {
    const services = { isOpen: true };
    class Ticket extends EnTT {
      @Property(String) @Validate((_, __, { services }) => services.isOpen) show = 'late';
    }
    const form = inScope(() => useModelForm(Ticket, {}, { services }));
    services.isOpen = false;
    expect(await form.submit(() => {})).toBe(false);
    services.isOpen = true;
    expect(await form.validate('show')).toBe(true);
  });

  test('is dirty after an edit inside a Set', () => {
    class Basket extends EnTT {
      @Property(setOf(Line)) lines = new Set([Line.create({ sku: 'a', quantity: 1, price: { amount: 1 } })]);
    }
    const form = inScope(() => useModelForm(Basket));
    expect(form.dirty).toBe(false);
    [...form.draft.lines][0].quantity = 2;
    expect(form.dirty).toBe(true);
  });

  test('checks an instance that leads back to its holder once', () => {
    class Part extends EnTT {
      @Property(Integer) @Validate(min(1)) size = 1;
      @Property(() => Whole, { optional: true }) whole?: unknown;
    }
    class Whole extends EnTT {
      @Property([Part]) parts: Part[] = [];
    }
    const whole = Whole.create({ parts: [{}] });
    whole.parts[0].whole = whole;
    const form = inScope(() => useModelForm(Whole, whole));
    expect(form.dirty).toBe(false);
    form.field('parts.0.size').value = '0';
    expect([form.dirty, form.issues.map(({ path }) => path)]).toEqual([true, [['parts', 0, 'size']]]);
  });
});
