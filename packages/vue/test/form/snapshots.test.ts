import { describe, expect, test } from '@jest/globals';
import {
  codec,
  defineModel,
  EnTT,
  Entity,
  enumOf,
  fileOf,
  Integer,
  Property,
  unionOf,
  Unknown,
  ValidationError,
} from 'entt-models';
import { useModelForm, type ModelForm } from 'entt-models/vue';
import { anOrder, Order } from '../support/models';
import { inScope, record } from '../support/vue';

const formFor = (model: any, initial?: object) => inScope(() => useModelForm<any>(model, initial));
const saved = (form: ModelForm<any>, options = {}) => JSON.parse(JSON.stringify(form.snapshot(options)));

function reopened(form: ModelForm<any>, initial?: object, model = form.draft.constructor) {
  const next = formFor(model, initial);
  next.restore(saved(form));
  return next;
}

describe('a snapshot', () => {
  test('brings back values, typed text and touched fields, as changes to the initial values', async () => {
    const form = formFor(Order, anOrder());
    form.field('lines.0.unitPrice').value = '7.';
    form.field('lines.1.quantity').value = 'two';
    form.field('lines.1.quantity').attrs.onBlur();
    form.draft.lines.reverse();
    form.field('customer.email').value = '';

    const next = reopened(form, anOrder());
    const quantity = next.field('lines.0.quantity');
    expect([next.field('lines.1.unitPrice').value, quantity.value, quantity.error, next.dirty]).toEqual([
      '7.',
      'two',
      'must be an integer (use decimal digits)',
      true,
    ]);
    quantity.value = '1';
    let sent: any;
    await next.submit(({ changes }) => (sent = changes));
    expect([Object.keys(sent), sent.customer]).toEqual([['customer', 'lines'], { email: null }]);
  });

  test('can be watched, for edits that code makes too', () => {
    const form = formFor(Order, anOrder());
    const seen = record(() => JSON.stringify(form.snapshot()));
    form.draft.lines[1].quantity = 77;
    expect(seen.at(-1)).toContain('"quantity":77');
  });

  test('keeps the class of an initial instance', () => {
    class RushOrder extends Order {
      @Property(Integer) hours = 4;
    }
    const form = formFor(Order, new RushOrder());
    form.draft.hours = 2;
    expect(reopened(form, new RushOrder(), Order).draft).toMatchObject({ constructor: RushOrder, hours: 2 });
  });

  test('of an untouched form leaves it clean', () => {
    expect(reopened(formFor(Order, anOrder()), anOrder()).dirty).toBe(false);
    expect(reopened(formFor(Order)).dirty).toBe(false);
  });

  test('keeps empty what was cleared, over an initializer and in a list', () => {
    class Scores extends EnTT {
      @Property(Integer) best = 1;
      @Property([Integer]) all = [1, 2, 3];
      @Property(String, { optional: true }) note?: string;
    }
    const form = formFor(Scores, { note: null });
    form.field('best').value = '';
    form.field('all.1').value = 'x';
    const next = reopened(form);
    expect([{ ...next.draft }, next.field('all.1').value]).toEqual([
      { all: [1, undefined, 3], note: null },
      'x',
    ]);
  });

  test('keeps the text of a field with as, and what was typed before a kind was chosen', () => {
    const Card = defineModel('Card', { kind: enumOf(['card']), until: Date, payer: String });
    const Cash = defineModel('Cash', { kind: enumOf(['cash']), payer: String });
    const as = codec({
      name: 'amount',
      wire: Number,
      is: Number.isInteger,
      decode: (n) => n * 100,
      encode: (n: number) => n / 100,
    });
    const form = formFor(defineModel('Checkout', { cents: Integer, payment: unionOf(Card, Cash) }));
    form.field('cents', { as }).value = '2.50';
    form.field('payment.payer').value = 'Acme';
    form.field('payment.until').typed = new Date(0);
    const next = reopened(form);
    next.field('payment.kind').value = 'card';
    expect([next.field('cents', { as }).value, { ...next.draft.payment }]).toEqual([
      '2.50',
      { kind: 'card', until: new Date(0), payer: 'Acme' },
    ]);
  });

  test('has hidden fields, but nothing of one that is omitted', () => {
    const form = formFor(Order, anOrder());
    form.field('customer.password').value = 'secret';
    expect(reopened(form).draft.customer.password).toBe('secret');
    const without = saved(form, { omit: ['customer.password', 'reference'] });
    expect(JSON.stringify(without)).not.toContain('secret');
    const next = formFor(Order, anOrder());
    next.restore(without);
    expect([next.draft.reference, next.dirty]).toEqual(['PO-7', false]);
  });

  test.each<any>([{ omt: ['reference'] }, ['reference'], 'reference'])(
    'refuses %j in place of omit',
    (options) => {
      expect(() => formFor(Order, anOrder()).snapshot(options)).toThrow('snapshot takes { omit }');
    },
  );

  test('refuses to omit a field of one row', () => {
    expect(() => formFor(Order, anOrder()).snapshot({ omit: 'lines.0.quantity' })).toThrow(
      'omit the whole list',
    );
  });

  test('remembers which row was which', () => {
    const form = formFor(Order, anOrder());
    form.draft.lines.shift();
    form.field('lines.0.unitPrice').value = '9';
    const next = reopened(form, anOrder());
    expect(['quantity', 'unitPrice'].map((name) => next.field(`lines.0.${name}`).dirty)).toEqual([
      false,
      true,
    ]);
  });

  test('leaves files to be chosen again', () => {
    const form = formFor(defineModel('Claim', { receipt: fileOf(), more: [fileOf()] }));
    form.field('receipt').typed = new File(['a'], 'a.txt');
    form.field('more').typed = [new File(['b'], 'b.txt')];
    const next = reopened(form);
    expect([next.draft.more, next.issues.map(({ path }) => path)]).toEqual([[], [['receipt']]]);
  });

  test('goes through migrations, which outdate its text', () => {
    const form = formFor(defineModel('Price', { euros: Number, size: Number }));
    form.field('euros').value = '2.';
    form.field('size').value = '1.0';
    @Entity({ migrations: [({ euros, size }) => ({ cents: euros * 100, size: size * 10 })] })
    class Price extends EnTT {
      @Property(Number) cents!: number;
      @Property(Number) size!: number;
    }
    const next = reopened(form, {}, Price);
    expect([next.field('cents').value, next.field('size').value]).toEqual([200, 10]);
  });

  test('is refused if it would lose a value', () => {
    const form = formFor(defineModel('Event', { details: Unknown }), { details: { at: new Date() } });
    expect(() => form.snapshot()).toThrow('"details.at" would not come back from a snapshot');
  });
});

describe('restore', () => {
  test.each([
    ['null', () => null],
    ['text', () => JSON.stringify(saved(formFor(Order)))],
    ['a bare draft', () => anOrder().serialize()],
    ['a path with a fraction', () => ({ ...saved(formFor(Order, anOrder())), left: [['lines', 0.5]] })],
    ['a path with an object', () => ({ ...saved(formFor(Order, anOrder())), left: [[{}]] })],
    ["another model's", () => saved(formFor(defineModel('User', { name: String }), { name: 'a' }))],
    ["another record's", () => saved(formFor(Order, anOrder().merge({ id: 8 })))],
  ])('refuses %s, and changes nothing', (_, snapshot) => {
    const form = formFor(Order, anOrder());
    form.field('lines.0.quantity').value = 'x';
    const before = saved(form);
    expect(() => form.restore(snapshot())).toThrow(ValidationError);
    expect(saved(form)).toEqual(before);
  });

  test('during a send is dirty against what the server then accepts', async () => {
    const form = formFor(Order, anOrder());
    const earlier = saved(form);
    form.field('reference').value = 'PO-8';
    await form.submit(() => form.restore(earlier));
    expect([form.draft.reference, form.dirty]).toEqual(['PO-7', true]);
  });

  test('reads the format that is in storage', () => {
    const form = formFor(Order);
    const path = ['lines', 0, 'quantity'];
    const issues = [{ code: 'wrongType', message: 'must be an integer', params: {} }];
    form.restore({
      draft: { reference: 'PO-1', lines: [{ unit_price: 2 }] },
      gaps: [{ path, isNull: false }],
      made: [],
      moves: [],
      omitted: [],
      texts: [{ path, input: 'x', isTyped: false, issues }],
      parts: [],
      left: [path],
      touched: [['customer']],
    });
    const { value, error } = form.field('lines.0.quantity');
    expect([value, error, form.draft.lines[0].unitPrice, form.field('customer.name').error]).toEqual([
      'x',
      'must be an integer',
      2,
      'is required',
    ]);
  });
});
