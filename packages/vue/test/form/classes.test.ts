import { describe, expect, test } from '@jest/globals';
import { Entity, EnTT, Integer, Property, trackHistory, unionOf } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { inScope, record } from '../support/vue';

describe('a value object', () => {
  @Entity({ construct: ({ cents, currency, labels }) => new Money(cents, currency, labels) })
  class Money {
    @Property(Integer) readonly cents: number;
    @Property(String, { default: 'EUR' }) readonly currency: string;
    @Property([String], { optional: true }) readonly labels?: readonly string[];

    constructor(cents: number, currency: string, labels?: string[]) {
      if (cents < 0) throw new RangeError('must not be negative');
      this.cents = cents;
      this.currency = currency.toString();
      this.labels = labels && Object.freeze(labels);
      Object.freeze(this);
    }
  }
  class Bill extends EnTT {
    @Property(Money) total!: Money;
    @Property(Money, { optional: true }) tip?: Money;
    @Property([Money]) parts: Money[] = [];
  }
  const billForm = (initial?: any) => inScope(() => useModelForm(Bill, initial));

  test('is replaced, and never edited', async () => {
    const form = billForm({ total: new Money(5, 'USD', ['net']) });
    const { total } = form.draft;
    const seen = record(() => form.draft.total.cents);
    form.field('total.cents').value = '07';
    form.field('total.labels.0').value = 'gross';
    expect([total, form.draft.total]).toEqual([new Money(5, 'USD', ['net']), new Money(7, 'USD', ['gross'])]);
    expect([seen.at(-1), form.field('total.cents').value]).toEqual([7, '07']);
    let sent: any;
    await form.submit(({ changes }) => (sent = changes));
    expect(Bill.create({ total }).patch(sent).total).toEqual(form.draft.total);
  });

  test('is made once its inputs have what it needs', async () => {
    const form = billForm();
    await form.submit(() => {});
    expect([form.draft.total, form.field('total.cents').error]).toEqual([undefined, 'is required']);
    form.field('total.currency').value = 'USD';
    expect([form.draft.total, form.dirty]).toEqual([undefined, true]);
    expect(form.issues).toMatchObject([{ path: ['total', 'cents'], code: 'required' }]);
    form.field('total.cents').value = '5';
    expect([form.draft.total, form.valid]).toEqual([new Money(5, 'USD'), true]);
  });

  test('stays as it was while its constructor refuses, and the form is invalid', () => {
    const form = billForm({ total: new Money(5, 'USD') });
    form.field('total.cents').typed = -1;
    expect([form.draft.total.cents, form.field('total.cents').typed]).toEqual([5, -1]);
    expect(form.issues).toMatchObject([{ path: ['total', 'cents'], message: 'must not be negative' }]);
    form.draft.total = new Money(9, 'USD');
    expect([form.field('total.cents').value, form.valid]).toEqual([9, true]);
    form.field('total.cents').value = 'x';
    expect(form.issues).toMatchObject([{ code: 'wrongType' }]);
    form.reset();
    expect([form.field('total.cents').value, form.dirty]).toEqual([5, false]);
  });

  test('is absent again when an optional one is emptied', () => {
    const form = billForm({ total: new Money(5, 'USD') });
    form.field('tip.cents').value = '1';
    form.field('tip.cents').value = '';
    expect([form.draft.tip, form.dirty]).toEqual([undefined, false]);
  });

  test('in a row stays touched, and each new one is a step to undo', () => {
    const form = billForm({ total: new Money(5, 'USD'), parts: [new Money(1, 'USD')] });
    const history = trackHistory(form.draft);
    const cents = form.field('parts.0.cents');
    cents.attrs.onBlur();
    cents.value = '2';
    expect([cents.touched, form.draft.parts[0].cents]).toEqual([true, 2]);
    history.undo();
    expect([cents.value, form.dirty]).toEqual([1, false]);
  });

  test('keeps its class in a union that has no tag', () => {
    class Offer extends EnTT {
      @Property(unionOf(Bill, Money)) price!: Bill | Money;
    }
    const form = inScope(() => useModelForm(Offer, { price: new Money(5, 'USD') }));
    form.field('price.cents').value = '';
    expect(form.issues).toMatchObject([{ path: ['price', 'cents'], code: 'required' }]);
    form.field('price.cents').value = '6';
    expect([form.draft.price, form.valid]).toEqual([new Money(6, 'USD'), true]);
  });

  test('cannot be the draft itself', () => {
    expect(() => useModelForm(Money)).toThrow('make the form for a model with a field of this class');
  });
});

class Hidden extends EnTT {
  #balance = 0;
  @Property(Integer) get balance(): number {
    return this.#balance;
  }
  set balance(balance: number) {
    if (balance < 0) throw new RangeError('must not be overdrawn');
    this.#balance = balance;
  }
  @Property(Integer) get double(): number {
    return this.#balance * 2;
  }
}

class Backed extends EnTT {
  private stored = 0;
  @Property(Integer) get balance(): number {
    return this.stored;
  }
  set balance(balance: number) {
    if (balance < 0) throw new RangeError('must not be overdrawn');
    this.stored = balance;
  }
  @Property(Integer) get double(): number {
    return this.stored * 2;
  }
}

class Automatic extends EnTT {
  @Property(Integer) accessor balance = 0;
  @Property(Integer) get double(): number {
    return this.balance * 2;
  }
}

describe.each([Hidden, Backed, Automatic].map((model) => [model.name, model as typeof Backed] as const))(
  'a field behind a getter and a setter, in %s',
  (_, Account) => {
    test('is edited in a row that was added later', () => {
      class Bank extends EnTT {
        @Property([Account]) accounts: Backed[] = [];
      }
      const form = inScope(() => useModelForm(Bank));
      form.draft.accounts.push(Account.create({ balance: 1 }));
      form.field('accounts.0.balance').value = '2';
      expect([form.draft.serialize(), form.valid]).toEqual([{ accounts: [{ balance: 2, double: 4 }] }, true]);
    });

    test('is shown, edited, undone, sent and reset', async () => {
      const form = inScope(() => useModelForm(Account, { balance: 5 }));
      const history = trackHistory(form.draft);
      const seen = record(() => form.draft.double);
      expect([form.field('balance').value, form.dirty]).toEqual([5, false]);
      form.field('balance').value = '6';
      form.field('balance').value = '7';
      history.undo();
      expect([seen.at(-1), form.dirty]).toEqual([12, true]);
      let sent: unknown;
      await form.submit(({ changes }) => (sent = changes));
      expect(sent).toEqual({ balance: 6 });
      form.reset({ balance: 1 });
      expect([seen.at(-1), form.dirty]).toEqual([2, false]);
    });
  },
);

test.each([Hidden, Backed])('what a setter throws is an issue of its input', (Account) => {
  const form = inScope(() => useModelForm(Account as typeof Backed, { balance: 5 }));
  form.field('balance').value = '-1';
  expect([form.field('balance').value, form.draft.balance]).toEqual(['-1', 5]);
  expect(form.issues).toMatchObject([
    { path: ['balance'], code: 'unreadable', message: 'must not be overdrawn' },
  ]);
});

test('a setter that cannot take a blank makes an issue, and not an exception', () => {
  class Tag extends EnTT {
    private stored?: string;
    @Property(String) get name(): string {
      return this.stored!;
    }
    set name(name: string) {
      this.stored = name.trim();
    }
  }
  const form = inScope(() => useModelForm(Tag));
  expect(form.field('name').value).toBe('');
  form.field('name').value = 'a';
  form.field('name').value = '';
  expect(form.issues).toMatchObject([{ path: ['name'], code: 'required' }]);
});

test('a setter that alone uses a #private member is refused, with the fix', () => {
  class Counter extends EnTT {
    #writes = 0;
    private stored = 0;
    @Property(Integer) get count(): number {
      return this.stored;
    }
    set count(count: number) {
      this.stored = count + this.#writes++ * 0;
    }
  }
  const form = inScope(() => useModelForm(Counter));
  expect(() => (form.field('count').value = '1')).toThrow('make it a TypeScript private one');
});

test('a model with migrations is sent in its current version', async () => {
  @Entity({ migrations: [(old) => ({ ...old, cents: old.cents * 100 })] })
  class Price extends EnTT {
    @Property(Integer) cents = 0;
  }
  const form = inScope(() => useModelForm(Price, Price.parse({ cents: 2 })));
  form.field('cents').value = '250';
  const read: number[] = [];
  await form.submit(({ body, changes, formData }) => {
    read.push(Price.parse(body).cents, Price.create().patch(changes).cents);
    read.push(Price.parse(formData, { source: 'form' }).cents);
  });
  expect(read).toEqual([250, 250, 250]);
});
