import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  Entity,
  EnTT,
  enumOf,
  Integer,
  mapOf,
  min,
  Property,
  recordOf,
  rule,
  tupleOf,
  Validate,
} from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { nextTick, ref } from 'vue';
import { anOrder, Customer, Order } from '../support/models';
import { inScope, record } from '../support/vue';

@Entity()
class Shipment extends EnTT {
  @Property(String) notes = '';
  @Property(String, { nullable: true }) carrier!: string | null;
  @Property(Integer, { optional: true, nullable: true }) dock?: number | null;
  @Property(Date, { optional: true }) leavesAt?: Date;
  @Property(Customer, { optional: true }) recipient?: Customer;
  @Property([Integer]) weights!: number[];
  @Property(recordOf(Integer)) counts!: Record<string, number>;
  @Property(mapOf(Number)) rates!: Map<string, number>;
  @Property(tupleOf(Number, Boolean), { optional: true }) pin?: [number, boolean];
  @Property(String, { optional: true, set: (code: string) => code.trim().toUpperCase() }) code?: string;
  @Property(Integer, { reject: true }) @Validate(min(1)) pallets = 1;
  @Property(Integer, { reject: 'throw' }) @Validate(min(1)) trucks = 1;
}

const orderForm = (initial: any = anOrder()) => inScope(() => useModelForm(Order, initial));
const shipmentForm = (initial?: any) => inScope(() => useModelForm(Shipment, initial));

describe('the draft', () => {
  test('starts with defaults, and with every model and collection that is required', () => {
    const { draft } = inScope(() => useModelForm(Order));
    expect(draft.customer).toBeInstanceOf(Customer);
    expect(draft.status).toBe('draft');
    expect(shipmentForm().draft).toMatchObject({
      carrier: null,
      weights: [],
      counts: {},
      recipient: undefined,
    });
  });

  test('shares nothing with the initial instance or values', () => {
    const order = anOrder();
    orderForm(order).field('customer.name').value = 'Globex';
    orderForm({ customer: order.customer }).field('customer.name').value = 'Initech';
    expect(order.customer.name).toBe('Acme');
  });

  test('comes to an end for a model that requires itself, and for a cycle', () => {
    class Link extends EnTT {
      @Property(() => Link) next!: Link;
    }
    const ring = Link.create({}, { validate: false });
    ring.next = ring;
    expect(inScope(() => useModelForm(Link)).issues).toMatchObject([{ path: ['next', 'next'] }]);
    expect(inScope(() => useModelForm(Link, ring)).valid).toBe(true);
  });

  test('does not demand a field that the server assigns', () => {
    expect(orderForm({ reference: 'PO-1', customer: { name: 'Acme' } }).issues).toEqual([]);
  });

  test('can be of a model with no decorators', () => {
    const form = inScope(() => useModelForm(defineModel('Point', { x: Number })));
    form.field('x').value = '2.5';
    expect([form.draft.x, form.valid]).toEqual([2.5, true]);
  });

  test('takes its class from the initial values where there are subtypes', () => {
    @Entity({ subtypes: () => [Card, Transfer] })
    abstract class Payment extends EnTT {
      abstract kind: string;
    }
    class Card extends Payment {
      @Property(enumOf(['card'])) kind = 'card';
    }
    class Transfer extends Payment {
      @Property(enumOf(['transfer'])) kind = 'transfer';
    }
    const form = inScope(() => useModelForm(Payment, { kind: 'card' }));
    expect(form.draft).toBeInstanceOf(Card);
    form.reset({ kind: 'transfer' });
    expect(form.draft).toBeInstanceOf(Transfer);
    expect(() => form.reset({ kind: 'cash' })).toThrow('kind: must be one of');

    const checkout = inScope(() => useModelForm(defineModel('Checkout', { payment: Payment })));
    expect(checkout.issues).toMatchObject([{ path: ['payment'], code: 'required' }]);
  });
});

describe('a field', () => {
  test('refuses a path that the model does not have', () => {
    const form = shipmentForm();
    for (const path of [
      'note',
      'recipient.nmae',
      'weights.first',
      'constructor.name',
      'counts.__proto__',
      '',
    ]) {
      expect(() => form.field(path as never)).toThrow(`Shipment has no field "${path}"`);
    }
  });

  test('reaches the items of lists, records, Maps and tuples', () => {
    const form = shipmentForm();
    form.field('weights.0').value = '12';
    form.field('counts.bolts').value = '3';
    form.field('rates.EUR').value = '1.1';
    form.field('pin.0').value = '52.5';
    form.field('pin.1').value = 'on';
    expect(form.draft.serialize()).toMatchObject({
      weights: [12],
      counts: { bolts: 3 },
      rates: { EUR: 1.1 },
      pin: [52.5, true],
    });
    form.field('counts.bolts').value = form.field('rates.EUR').value = '';
    expect([Object.keys(form.draft.counts), form.draft.rates.size]).toEqual([[], 0]);
  });

  test('makes an optional model when it is written to, not when it is read', () => {
    const form = shipmentForm();
    expect([form.field('recipient.name').value, form.draft.recipient]).toEqual(['', undefined]);
    form.field('recipient.name').value = 'Acme';
    expect(form.draft.recipient).toEqual(Customer.create({ name: 'Acme' }));
  });

  test('takes a blank as absent, null or empty text, as its declaration has it', () => {
    const form = shipmentForm({ notes: 'Fragile', carrier: 'Rail', code: 'A' });
    for (const path of ['notes', 'carrier', 'code'] as const) form.field(path).value = ' ';
    expect([form.draft.notes, form.draft.carrier, form.draft.code]).toEqual(['', null, undefined]);
  });

  test('does not take a blank number as zero or as the default', () => {
    const form = orderForm();
    form.field('lines.0.quantity').value = '';
    expect(form.issues).toMatchObject([{ path: ['lines', 0, 'quantity'], code: 'required' }]);
  });

  test('is as it was after typing and deleting again', () => {
    const form = shipmentForm();
    form.field('dock').value = '4';
    form.field('dock').value = '';
    expect([form.draft.dock, form.dirty]).toEqual([undefined, false]);
  });

  test('makes the form invalid and dirty with text that is no value, even if it is optional', () => {
    const form = shipmentForm();
    form.field('dock').value = '4b';
    expect([form.draft.dock, form.valid, form.dirty]).toEqual([undefined, false, true]);
    expect(form.issues).toMatchObject([{ path: ['dock'], code: 'wrongType' }]);
  });

  test('forgets such text with its row, or once code has overwritten it', async () => {
    const form = orderForm();
    form.field('lines.1.quantity').value = 'two';
    form.draft.lines.pop();
    expect(form.valid).toBe(true);
    form.field('deliverOn').value = 'soon';
    form.draft.deliverOn = new Date('2027-03-01');
    await nextTick();
    form.draft.deliverOn = undefined;
    expect([form.field('deliverOn').value, form.valid]).toEqual(['', true]);
  });

  test('forgets such text with the list item or the optional model that it was for', () => {
    const Site = defineModel('Site', { floor: Integer });
    const Visit = defineModel('Visit', { site: { type: Site, optional: true }, hours: [Integer] });
    const form = inScope(() => useModelForm(Visit));
    form.field('site.floor').value = form.field('hours.0').value = 'x';
    expect(form.issues).toHaveLength(2);
    form.draft.site = undefined;
    form.draft.hours.pop();
    expect([form.issues, form.dirty]).toEqual([[], false]);
  });

  test('shows a computed field, and refuses to write to it', () => {
    const total = orderForm().field('total');
    expect(total.value).toBe(11.5);
    expect(() => (total.value = '1')).toThrow(/total/);
  });

  test("reads and shows a date-time on the user's clock, as datetime-local does", () => {
    const form = shipmentForm({ leavesAt: new Date(2027, 2, 1, 9, 30) });
    expect(form.field('leavesAt').value).toBe('2027-03-01T09:30');
    form.field('leavesAt').value = '2027-07-01T18:05:09';
    expect(form.draft.leavesAt).toEqual(new Date(2027, 6, 1, 18, 5, 9));
  });

  test('keeps the typed text when a set hook stores something else', () => {
    const form = shipmentForm();
    form.field('code').value = 'ab ';
    expect([form.field('code').value, form.draft.code]).toEqual(['ab ', 'AB']);
  });

  test.each(['pallets', 'trucks'] as const)('keeps the text that %s rejects, and says why', (name) => {
    const form = shipmentForm();
    form.field(name).value = '0';
    expect([form.field(name).value, form.draft[name]]).toEqual(['0', 1]);
    expect(form.issues).toMatchObject([{ path: [name], message: 'must be at least 1' }]);
    form.field(name).value = '2';
    expect(form.issues).toEqual([]);
  });
});

describe('errors', () => {
  test('are shown for the inputs that were left, and for all after a submit', async () => {
    const form = orderForm({});
    const shown = () => [form.field('reference').errors, form.field('customer.name').errors];
    expect(shown()).toEqual([[], []]);
    form.field('reference').attrs.onBlur();
    expect([form.field('reference').touched, ...shown()]).toEqual([true, ['is required'], []]);
    await form.submit(() => {});
    expect(shown()).toEqual([['is required'], ['is required']]);
  });

  test('of items show on a list of plain values, and not on a list of models', async () => {
    const shipment = shipmentForm({ weights: [1.5] });
    const order = orderForm({ lines: [{}] });
    await Promise.all([shipment.submit(() => {}), order.submit(() => {})]);
    expect([shipment.field('weights').errors, order.field('lines').errors]).toEqual([
      ['must be an integer'],
      [],
    ]);
  });

  test('are found for every row of a long list', () => {
    const form = orderForm({ ...anOrder(), lines: Array.from({ length: 150 }, () => ({})) });
    expect(form.issues.map(({ code }) => code)).toEqual(Array(150).fill('required'));
  });

  test('of the whole model belong to the form', async () => {
    const inOrder = rule('backwards', ({ from, to }) => from <= to, { message: 'The range runs backwards' });
    const Range = defineModel('Range', { from: Number, to: Number }, { rules: [inOrder] });
    const form = inScope(() => useModelForm(Range, { from: 2, to: 1 }));
    expect(form.errors).toEqual([]);
    await form.submit(() => {});
    expect(form.errors).toEqual(['The range runs backwards']);
  });

  test('for text that is no value have its path, for messages too', () => {
    const form = inScope(() =>
      useModelForm(Shipment, {}, { messages: ({ path }) => `Check ${path.join('/')}` }),
    );
    form.field('weights.0').value = 'heavy';
    expect(form.issues).toMatchObject([{ path: ['weights', 0], message: 'Check weights/0' }]);
  });

  test("use the form's messages and context", () => {
    const Account = defineModel(
      'Account',
      { name: String, age: Integer, plan: String },
      { contexts: { signUp: { exclude: ['plan'] } } },
    );
    const messages = { required: 'Fill this in', wrongType: 'Enter {expected}' };
    const form = inScope(() => useModelForm(Account, {}, { context: 'signUp', messages }));
    form.field('age').value = 'x';
    expect(form.issues.map(({ message }) => message)).toEqual(['Enter an integer', 'Fill this in']);
  });
});

describe('dirty and reset', () => {
  test('dirty follows the values, not the keystrokes', () => {
    const form = orderForm();
    const seen = record(() => form.dirty);
    form.field('lines.0.unitPrice').value = '5.0';
    form.field('lines.0.unitPrice').value = '6';
    form.field('lines.0.unitPrice').value = '5';
    expect(seen).toEqual([false, true, false]);
  });

  test('reset restores the draft in place, and hides errors', async () => {
    const form = orderForm();
    const { draft } = form;
    form.field('reference').value = '';
    form.field('reference').attrs.onBlur();
    form.field('deliverOn').value = '2027-03-01';
    draft.lines.pop();
    await form.submit(() => {});
    form.reset();
    expect(form.draft).toBe(draft);
    expect(draft.serialize()).toEqual(anOrder().serialize());
    expect([form.dirty, form.submitted, form.field('reference').touched]).toEqual([false, false, false]);
  });

  test('reset with values makes them the initial ones', () => {
    const form = orderForm();
    form.reset({ reference: 'PO-9' });
    form.field('reference').value = 'PO-10';
    form.reset();
    expect([form.draft.reference, form.draft.id, form.dirty]).toEqual(['PO-9', undefined, false]);
  });

  test('the form starts afresh when a ref gives another instance, not when that instance changes', async () => {
    const selected = ref<Order>();
    const form = orderForm(selected);
    selected.value = anOrder();
    await nextTick();
    form.field('reference').value = 'PO-8';
    selected.value.status = 'placed';
    await nextTick();
    expect([form.draft.id, form.draft.reference, form.draft.status]).toEqual([7, 'PO-8', 'draft']);
    selected.value = undefined;
    await nextTick();
    expect([form.draft.reference, form.dirty]).toEqual([undefined, false]);
  });
});
