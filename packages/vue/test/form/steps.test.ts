import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  Entity,
  EnTT,
  enumOf,
  Property,
  rule,
  trackHistory,
  unionOf,
} from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { nextTick, reactive } from 'vue';
import { anOrder, Line, Order } from '../support/models';
import { inScope, record } from '../support/vue';

const orderForm = (initial: object = anOrder()) => inScope(() => useModelForm(Order, initial as Order));

class Card extends EnTT {
  @Property(enumOf(['card'])) kind = 'card' as const;
  @Property(String) payer!: string;
}
class Cash extends EnTT {
  @Property(enumOf(['cash'])) kind = 'cash' as const;
}
@Entity({ rules: [rule('closed', ({ note }) => note !== 'late', { message: 'comes too late' })] })
class Checkout extends EnTT {
  @Property(unionOf(Card, Cash)) payment!: Card | Cash;
  @Property(String, { optional: true }) note?: string;
}

describe('validate and touch', () => {
  test('show the errors of one step, and leave the others', async () => {
    const form = orderForm({});
    expect(await form.validate(['customer'])).toBe(false);
    expect([form.field('customer.name').error, form.field('reference').error]).toEqual([
      'is required',
      undefined,
    ]);
    form.field('customer.name').value = 'Acme';
    expect([await form.validate('customer'), await form.validate(), form.submitted]).toEqual([
      true,
      false,
      false,
    ]);
    expect(form.field('reference').error).toBe('is required');
  });

  test('leave a row that is added later untouched', () => {
    const form = orderForm({ lines: [{}] });
    form.touch('lines');
    form.draft.lines.unshift(new Line());
    expect([0, 1].map((row) => form.field(`lines.${row}.unitPrice`).error)).toEqual([
      undefined,
      'is required',
    ]);
  });

  test('fail for text that could not be read, in an optional field too', async () => {
    const form = orderForm();
    form.field('deliverOn').value = 'soon';
    expect([await form.validate('deliverOn'), await form.validate('customer')]).toEqual([false, true]);
  });

  test('fail inside a union whose kind has not been chosen', async () => {
    const form = inScope(() => useModelForm(Checkout));
    expect(await form.validate('payment.payer')).toBe(false);
    form.field('payment.payer').value = 'Acme';
    expect([await form.validate('payment'), form.field('payment.kind').error]).toEqual([
      false,
      'must be one of "card", "cash"',
    ]);
  });

  test("show the model's own errors only for the whole form", async () => {
    const form = inScope(() => useModelForm(Checkout, { payment: { kind: 'cash' }, note: 'late' }));
    expect([await form.validate('note'), form.errors]).toEqual([true, []]);
    expect([await form.validate(), form.errors]).toEqual([false, ['comes too late']]);
  });

  test('refuse a path that the model lacks', async () => {
    await expect(orderForm().validate('nmae' as never)).rejects.toThrow('Order has no field "nmae"');
  });

  test('are undone by a reset', () => {
    const form = orderForm({});
    form.touch();
    form.reset();
    expect([form.field('reference').touched, form.field('reference').error]).toEqual([false, undefined]);
  });
});

describe('setErrors', () => {
  test('shows each message at once, by either kind of name, until its field changes', () => {
    const form = orderForm();
    form.setErrors({
      reference: ['is taken', 'is odd'],
      'lines[1].unit_price': 'is low',
      'lines.0.unitPrice': 'is high',
      'customer.name': undefined,
      coupon: 'has expired',
      '': 'Try later',
    });
    const prices = () => [0, 1].map((row) => form.field(`lines.${row}.unitPrice`).error);
    expect([form.field('reference').errors, prices(), form.errors]).toEqual([
      ['is taken', 'is odd'],
      ['is high', 'is low'],
      ['coupon: has expired', 'Try later'],
    ]);
    form.field('lines.0.unitPrice').value = '4';
    expect([prices(), form.errors]).toEqual([[undefined, 'is low'], []]);
    form.setErrors({});
    expect(form.valid).toBe(true);
  });

  test('inside send is a refusal, of the values that were sent', async () => {
    const form = orderForm();
    form.field('reference').value = 'PO-8';
    const outcome = await form.submit(async () => {
      form.field('reference').value = 'PO-9';
      form.draft.lines.reverse();
      form.setErrors({ reference: 'is taken', 'lines.0.quantity': 'is sold out' });
    });
    expect([outcome, form.issues.map(({ path }) => path)]).toEqual([false, [['lines', 1, 'quantity']]]);
  });

  test('inside send takes the place of the error for a response with no issues', async () => {
    const form = orderForm();
    const send = () => (form.setErrors({ reference: 'is taken' }), new Response(null, { status: 422 }));
    expect([await form.submit(send), form.field('reference').error]).toEqual([false, 'is taken']);
  });

  test.each([[{ customer: { name: 'is taken' } }], [['is taken']], ['is taken']])('refuses %j', (errors) => {
    expect(() => orderForm().setErrors(errors as never)).toThrow(DefinitionError);
  });
});

describe("a field's dirty", () => {
  test('follows its own value and text, and a part that holds them', async () => {
    const form = orderForm();
    const state = () =>
      (['deliverOn', 'customer', 'customer.name'] as const).map((path) => form.field(path).dirty);
    form.field('deliverOn').value = 'soon';
    expect(state()).toEqual([true, false, false]);
    form.field('deliverOn').value = '';
    form.field('customer.name').value = 'Apex';
    expect(state()).toEqual([false, true, true]);
    await form.submit(() => {});
    expect(state()).toEqual([false, false, false]);
  });

  test('compares a row with what it was, wherever it has moved', () => {
    const form = orderForm();
    form.draft.lines.shift();
    expect([form.field('lines').dirty, form.field('lines.0.quantity').dirty]).toEqual([true, false]);
  });
});

describe('read', () => {
  test('gives undefined while a value is missing, and follows it', () => {
    const form = orderForm();
    const seen = record(() => [
      form.read(() => form.draft.lines[0].unitPrice.toFixed(2)),
      form.read(() => form.draft.total),
    ]);
    form.field('lines.0.unitPrice').value = '';
    expect(seen.at(-1)).toEqual([undefined, undefined]);
    form.field('lines.0.unitPrice').value = '1';
    expect(seen.at(-1)).toEqual(['1.00', 3.5]);
  });

  test('lets a mistake through when nothing is missing', () => {
    const form = orderForm();
    expect(() => form.read(() => form.draft.lines[5].quantity)).toThrow(TypeError);
  });
});

describe('text that cannot be read', () => {
  function typing(options = {}) {
    const form = orderForm({ lines: [{}] });
    return { form, history: trackHistory(form.draft, options), price: form.field('lines.0.unitPrice') };
  }

  test('is a step of its own in an empty field', async () => {
    const { form, history, price } = typing();
    form.field('reference').value = 'PO-1';
    price.value = 'x';
    history.undo();
    await nextTick();
    expect([price.value, form.draft.reference]).toEqual(['', 'PO-1']);
    history.redo();
    await nextTick();
    expect([price.value, form.issues.at(0)?.code]).toEqual(['x', 'wrongType']);
  });

  test('is one step with the value that it took away, back and forth', async () => {
    const { history, price } = typing();
    const texts = ['5', '5x', '5xy', '6'];
    for (const text of texts) price.value = text;
    const travel = async (step: () => boolean) => {
      const seen = [];
      while (step()) seen.push((await nextTick(), String(price.value)));
      return seen;
    };
    expect([await travel(history.undo), await travel(history.redo)]).toEqual([['5xy', '5x', '5', ''], texts]);
  });

  test('merges with the typing around it', () => {
    const { history, price } = typing({ mergeWithin: 60_000 });
    for (const text of ['-', '-5', '-5x']) price.value = text;
    history.undo();
    expect([price.value, history.canUndo]).toEqual(['', false]);
  });

  test.each<[string, (form: ReturnType<typeof orderForm>) => unknown]>([
    ['the removal of its row', (form) => form.draft.lines.shift()],
    ['a reset', (form) => form.reset()],
  ])('comes back when %s is undone', async (_, edit) => {
    const { form, history, price } = typing();
    price.value = '5';
    price.value = '5x';
    edit(form);
    await nextTick();
    expect(form.issues.map(({ code }) => code)).not.toContain('wrongType');
    history.undo();
    await nextTick();
    expect([price.value, form.issues.at(0)?.code]).toEqual(['5x', 'wrongType']);
  });

  test('is a step in a frozen value object', () => {
    @Entity({ construct: ({ cents }): object => Object.freeze(Object.assign(new Money(), { cents })) })
    class Money {
      @Property(Number) cents!: number;
    }
    const form = inScope(() =>
      useModelForm(defineModel('Offer', { price: Money, note: String }), { price: { cents: 1 } }),
    );
    const history = trackHistory(form.draft);
    form.field('note').value = 'soon';
    form.field('price.cents').value = '1x';
    history.undo();
    expect([form.field('price.cents').value, form.draft.note]).toEqual([1, 'soon']);
  });

  test('is a step in a union with no kind too', () => {
    const form = inScope(() => useModelForm(Checkout));
    const history = trackHistory(form.draft);
    form.field('note').value = 'soon';
    form.field('payment.payer').value = 'Acme';
    history.undo();
    expect([form.field('payment.payer').value, form.draft.note]).toEqual(['', 'soon']);
    history.redo();
    expect(form.field('payment.payer').value).toBe('Acme');
  });
});

test("a reset to another record drops the first one's unknown keys", () => {
  @Entity({ unknownKeys: 'keep' })
  class Row extends EnTT {
    @Property(String) name!: string;
  }
  const form = inScope(() => useModelForm(Row, Row.parse({ name: 'a', owner: 1 })));
  form.reset(Row.parse({ name: 'b' }));
  expect([form.draft.serialize(), form.dirty]).toEqual([{ name: 'b' }, false]);
});

describe('an optional model that typing has made', () => {
  const Point = defineModel('Point', { lat: Number });
  const Address = defineModel('Address', {
    city: String,
    floor: Number,
    at: { type: Point, optional: true },
  });
  const Parcel = defineModel('Parcel', { to: { type: Address, optional: true } });
  const parcelForm = (initial = {}) => inScope(() => useModelForm(Parcel, initial));

  test.each(['to.city', 'to.at.lat'] as const)('goes again when %s is cleared, in one step', (path) => {
    const form = parcelForm();
    const history = trackHistory(form.draft);
    form.field(path).value = '1';
    form.field(path).value = '';
    expect([form.draft.to, form.valid, form.dirty]).toEqual([undefined, true, false]);
    history.undo();
    expect(String(form.field(path).value)).toBe('1');
  });

  test('goes after a restore too, and is not made by a blank', () => {
    const [form, next] = [parcelForm(), parcelForm()];
    form.field('to.city').value = ' ';
    expect(form.dirty).toBe(false);
    form.field('to.city').value = 'a';
    next.restore(form.snapshot());
    next.field('to.city').value = '';
    expect([next.valid, next.dirty]).toEqual([true, false]);
  });

  test('stays while another of its inputs has text, and so does one that was there before', () => {
    const [form, stored] = [parcelForm(), parcelForm({ to: { city: 'Leeds' } })];
    form.field('to.floor').value = 'top';
    for (const text of ['a', '']) for (const each of [form, stored]) each.field('to.city').value = text;
    expect([form.field('to.floor').value, form.valid, stored.valid]).toEqual(['top', false, false]);
  });
});

test('an effect that resets a form or sets its errors follows its own sources, and no edit', () => {
  const form = orderForm();
  const errors = reactive<Record<string, string>>({ reference: 'is taken' });
  const runs = [record(() => form.reset(anOrder())), record(() => (form.setErrors(errors), form.touch()))];
  form.field('reference').value = '';
  expect([runs.map(({ length }) => length), form.field('reference').errors]).toEqual([
    [1, 1],
    ['is required'],
  ]);
  errors['customer.name'] = 'is blocked';
  expect(form.field('customer.name').error).toBe('is blocked');
});

test('a rule may use what is declared after its form', () => {
  const Tag = defineModel('Tag', {
    name: { type: String, rules: [(name: string) => !taken.includes(name)] },
  });
  const form = inScope(() => useModelForm(Tag, { name: 'new' }));
  const taken = ['new'];
  expect(form.valid).toBe(false);
});

test('unreadable text stays while the value object around it comes and goes', async () => {
  @Entity({ construct: (values): object => Object.freeze(Object.assign(new Amount(), values)) })
  class Amount {
    @Property(Number, { optional: true }) count?: number;
    @Property(String) unit!: string;
  }
  const form = inScope(() => useModelForm(defineModel('Item', { amount: { type: Amount, optional: true } })));
  form.field('amount.count').value = '12 kg';
  for (const unit of ['kg', '']) {
    form.field('amount.unit').value = unit;
    await nextTick();
    expect([form.field('amount.count').value, form.valid]).toEqual(['12 kg', false]);
  }
});
