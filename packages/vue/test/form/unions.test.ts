/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { describe, expect, test } from '@jest/globals';
import { Entity, EnTT, enumOf, Integer, Property, trackHistory, unionOf } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { click, inScope, mountForm } from '../support/vue';

@Entity({ subtypes: () => [Card, Invoice] })
abstract class Payment extends EnTT {
  abstract kind: string;
  @Property(Integer) amount!: number;
}
class Card extends Payment {
  @Property(enumOf(['card'])) kind = 'card' as const;
  @Property(Integer) last4!: number;
  @Property(Integer, { optional: true }) note?: number;
}
class Invoice extends Payment {
  @Property(enumOf(['invoice', 'proforma'])) kind: 'invoice' | 'proforma' = 'invoice';
  @Property(Integer) days = 30;
  @Property(String, { optional: true }) note?: string;
}

const card = { kind: 'card', amount: 5, last4: 4242 } as const;

describe.each([
  ['a union', unionOf(Card, Invoice)],
  ['a model with subtypes', Payment],
])('the kind of %s', (_, type) => {
  class Checkout extends EnTT {
    @Property(type) payment!: Card | Invoice;
    @Property(type, { optional: true }) deposit?: Card | Invoice;
    @Property([type]) parts: (Card | Invoice)[] = [];
  }
  const checkoutForm = (initial?: any) => inScope(() => useModelForm(Checkout, initial));

  test('is switched by radio buttons, and the shared fields stay', async () => {
    const { form, root } = mountForm(
      () => useModelForm(Checkout, { payment: card }),
      `<input v-for="kind in ['card', 'invoice']" type="radio" :value="kind" v-model="form.field('payment.kind').value">`,
    );
    const radios = [...root.querySelectorAll('input')];
    await click(radios[1]);
    expect(form.draft.payment).toBeInstanceOf(Invoice);
    const sent: unknown[] = [];
    await click(radios[0]);
    expect([form.draft.payment.serialize(), form.dirty]).toEqual([card, false]);
    await click(radios[1]);
    await form.submit(({ changes }) => sent.push(changes));
    expect(sent).toEqual([{ payment: { kind: 'invoice', amount: 5, days: 30 } }]);
    expect(Checkout.create({ payment: card }).patch(sent[0] as never).payment).toBeInstanceOf(Invoice);
  });

  test('is asked for on an empty form, which keeps what is typed before it', async () => {
    const form = checkoutForm();
    const kind = form.field('payment.kind');
    await form.submit(() => {});
    expect([kind.value, kind.error, form.dirty]).toEqual(['', 'is required', false]);
    form.field('payment.amount').value = '7';
    expect([form.draft.payment, form.dirty, kind.error]).toEqual([
      undefined,
      true,
      expect.stringMatching(/one of/),
    ]);
    kind.value = 'proforma';
    expect([form.draft.payment.serialize(), form.valid]).toEqual([
      { kind: 'proforma', amount: 7, days: 30 },
      true,
    ]);
  });

  test('takes away the text and the values that the other class has no place for', () => {
    const form = checkoutForm({ payment: { ...card, note: 1 } });
    const note = form.field('payment.note');
    form.field('payment.last4').value = 'x';
    form.field('payment.kind').typed = 'invoice';
    expect([form.issues, note.value]).toEqual([[], '']);
    note.value = '2';
    expect(form.draft.payment.note).toBe('2');
    expect(() => (form.field('payment.last4').value = '1')).toThrow('choose the kind first');
  });

  test('removes an optional value when it is cleared, and is missed on a required one', () => {
    const form = checkoutForm({ payment: card, deposit: card });
    form.field('deposit.kind').value = form.field('payment.kind').value = '';
    expect([form.draft.deposit, form.issues]).toMatchObject([undefined, [{ path: ['payment', 'kind'] }]]);
    form.field('payment.kind').value = 'card';
    expect([form.draft.payment.serialize(), form.valid]).toEqual([card, true]);
  });

  test('is switched in a row, which keeps its text', () => {
    const form = checkoutForm({ payment: card, parts: [card, card] });
    form.field('parts.1.amount').value = 'x';
    form.field('parts.1.kind').value = 'invoice';
    form.draft.parts.shift();
    expect([form.draft.parts[0] instanceof Invoice, form.field('parts.0.amount').value]).toEqual([true, 'x']);
  });

  test('is one step to undo', () => {
    const form = checkoutForm({ payment: card });
    const history = trackHistory(form.draft);
    form.field('payment.kind').value = 'invoice';
    form.field('payment.days').value = '14';
    history.undo();
    expect(form.field('payment.days').value).toBe(30);
    history.undo();
    expect([form.field('payment.kind').value, form.dirty, history.canUndo]).toEqual(['card', false, false]);
  });
});

test('the draft itself changes its class', async () => {
  const form = inScope(() => useModelForm(Payment, card));
  form.field('kind').value = 'invoice';
  expect(form.draft).toBeInstanceOf(Invoice);
  let sent: unknown;
  await form.submit(({ changes }) => (sent = changes));
  expect(sent).toEqual({ kind: 'invoice', amount: 5, days: 30 });
});
