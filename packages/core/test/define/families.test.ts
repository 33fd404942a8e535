import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  clone, defineModel, Entity, EnTT, enumOf, equals, Integer, intersect, min, minLength, omit, partial, pick, Property, rule, toJsonSchema,
  Validate,
} from 'entt-models';
import { codesFrom } from '../support/issues';

@Entity({
  naming: 'snake_case',
  subtypes: () => [Card, Invoice],
  rules: [rule('unlucky', (payment) => payment.amount !== 13)],
})
abstract class Payment extends EnTT {
  @Property(Integer) id!: number;
  @Property(String) payKind!: string;
  @Property(Number) @Validate(min(1)) amount!: number;
  label() {
    return 'payment';
  }
}

class Card extends Payment {
  @Property(enumOf(['card'])) override payKind = 'card';
  @Property(String) @Validate(minLength(4)) lastDigits!: string;
  #mask = '*';
  override label() {
    return this.#mask + this.lastDigits;
  }
}

@Entity({ rules: [rule('tooLate', (invoice) => invoice.days <= invoice.amount)] })
class Invoice extends Payment {
  @Property(enumOf(['invoice'])) override payKind = 'invoice';
  @Property(Integer) days = 30;
}

const card = { pay_kind: 'card', amount: 50, last_digits: '4242' };

describe('omit of a family', () => {
  const NewPayment = omit(Payment, ['id']);

  test('has a subtype for each of the source, with its fields, defaults and methods', () => {
    const payment = NewPayment.parse({ ...card, id: 1 });
    expect(payment.serialize()).toEqual(card);
    expect(payment).toBeInstanceOf(NewPayment);
    expect((payment as unknown as Payment).label()).toBe('*4242');
    expect(equals(clone(payment), payment)).toBe(true);
    expect(NewPayment.parse({ pay_kind: 'invoice', amount: 50 })).toHaveProperty('days', 30);
  });

  test('checks the tag, and runs each rule of the base and of the subtype once', () => {
    expect(codesFrom(NewPayment, { ...card, pay_kind: 'cash' })).toEqual(['payKind: unknownSubtype']);
    expect(codesFrom(NewPayment, { ...card, amount: 0, last_digits: '1' })).toEqual([
      'amount: notGreaterThanOrEqualTo',
      'lastDigits: isTooShort',
    ]);
    expect(codesFrom(NewPayment, { pay_kind: 'invoice', amount: 13 })).toEqual([': unlucky', ': tooLate']);
  });

  test('is described by its subtypes', () => {
    expect(toJsonSchema(NewPayment).oneOf).toEqual([
      { $ref: '#/$defs/CardOmit' },
      { $ref: '#/$defs/InvoiceOmit' },
    ]);
  });

  test('may leave out a field that only a subtype has', () => {
    const Brief = omit(Payment, ['id', 'lastDigits' as never]);
    expect(Brief.parse(card).serialize()).toEqual({ pay_kind: 'card', amount: 50 });
  });

  test('goes by the fields that were sent once the tag is left out', () => {
    const Untagged = omit(Payment, ['id', 'payKind']);
    expect(Untagged.parse(card).serialize()).toEqual({ amount: 50, last_digits: '4242' });
    expect(Untagged.parse({ amount: 50 }).serialize()).toEqual({ amount: 50 });
  });
});

describe('pick of a family', () => {
  test('checks the tag if it keeps it', () => {
    const Kind = pick(Payment, ['payKind']);
    expect(Kind.parse(card).serialize()).toEqual({ pay_kind: 'card' });
    expect(codesFrom(Kind, { pay_kind: 'cash' })).toEqual(['payKind: unknownSubtype']);
  });

  test('is one class if it keeps only what all subtypes have', () => {
    expect(toJsonSchema(pick(Payment, ['amount'])).properties).toEqual({
      amount: { type: 'number', minimum: 1 },
    });
  });
});

describe('partial of a family', () => {
  const Changes = partial(Payment);

  test.each([
    [{}],
    [{ amount: 5 }],
    [{ pay_kind: 'invoice' }],
    [card],
    [{ days: 7 }],
    [{ last_digits: '4242' }],
  ])('keeps all of %j, and adds nothing', (input) => expect(Changes.parse(input).serialize()).toEqual(input));

  test('checks what was sent by the subtype that it belongs to', () => {
    expect(codesFrom(Changes, { last_digits: '1' })).toEqual(['lastDigits: isTooShort']);
    expect(codesFrom(Changes, { pay_kind: 'cash' })).toEqual([': unknownSubtype']);
    expect(codesFrom(Changes, 'card')).toEqual([': wrongType']);
  });

  test('reads a query, and admits a null tag when asked', () => {
    expect(Changes.parse({ pay_kind: 'invoice', days: '7' }, { source: 'query' })).toHaveProperty('days', 7);
    const input = { pay_kind: null, days: null };
    expect(partial(Payment, { nullable: true }).parse(input).serialize()).toEqual(input);
  });
});

describe('intersect with a family', () => {
  test('adds the other fields to each subtype', () => {
    const Noted = intersect(defineModel('Note', { noteText: String }), Payment);
    const input = { ...card, id: 1, noteText: 'Rent' };
    expect(Noted.parse(input).serialize()).toEqual(input);
    expect(codesFrom(Noted, { ...card, id: 1 })).toEqual(['noteText: required']);
  });

  test('refuses a second family', () => {
    expect(() => intersect(Payment, omit(Payment, ['id']))).toThrow('both have subtypes');
  });
});
