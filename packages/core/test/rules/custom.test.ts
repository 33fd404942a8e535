import { describe, expect, jest, test } from '@jest/globals';
// prettier-ignore
import {
  check, defineModel, DefinitionError, each, email, EnTT, EnttValidationError, forbidden, issuesOf, maxLength, min, minLength,
  notNull, present, Property, rule, unionOf, Validate, when,
} from 'entt-models';
import { brief, codesFrom, issuesFrom } from '../support/issues';

const verdictOf = (verdict: unknown) =>
  check('x', () => verdict as any).map(({ code, message }) => `${code}: ${message}`);

describe('a function', () => {
  test.each([[true], [undefined], [null], [[]], [[true, null]], [1]])('passes with %p', (verdict) => {
    expect(verdictOf(verdict)).toEqual([]);
  });

  test.each([
    [false, ['invalid: is invalid']],
    [0, ['invalid: is invalid']],
    ['', ['invalid: is invalid']],
    ['is odd', ['invalid: is odd']],
    [new Error('is odd'), ['invalid: is odd']],
    [new Error(), ['invalid: is invalid']],
    [Object.assign(new Error('is odd'), { code: 7, type: 'other' }), ['7: is odd']],
    [Object.create(Error.prototype), ['invalid: is invalid']],
    [
      ['a', true, [new Error('b')], false],
      ['invalid: a', 'invalid: b', 'invalid: is invalid'],
    ],
  ])('fails with %p', (verdict, expected) => {
    expect(verdictOf(verdict)).toEqual(expected);
  });

  test('chooses its code and params with an EnttValidationError', () => {
    const error = new EnttValidationError({ type: 'odd', message: 'is odd', context: { step: 2 } });
    expect(check(1, () => error)).toMatchObject([{ code: 'odd', message: 'is odd', params: { step: 2 } }]);
  });

  test('cannot pass by giving an object', () => {
    expect(() => verdictOf({ success: false })).toThrow(/must give true, false.* gave an object/);
    expect(() => check('x', email as any)).toThrow('write email(), not email');
  });

  test('sees the value, the loaded instance, the field name, the services and the context', () => {
    const seen = jest.fn((..._args: any[]) => true);
    const Pair = defineModel(
      'Pair',
      { a: { type: Number, rules: seen }, b: Number },
      { contexts: { edit: {} } },
    );
    const pair = Pair.parse({ a: 1, b: 2 }, { services: 'db', context: 'edit' });
    expect(seen.mock.calls).toEqual([[1, pair, { field: 'a', services: 'db', context: 'edit' }]]);
  });

  test('that throws is a bug, and the error is not hidden', () => {
    const Model = defineModel('Model', { a: { type: Number, rules: (value: any) => value.no.such } });
    expect(() => Model.safeParse({ a: 1 })).toThrow(TypeError);
  });
});

test.each([[String], [class Money {}], ['email'], [null], [{ validate: () => true }]])(
  '%p is not a rule',
  (spec) => {
    const declare = () => defineModel('Model', { a: { type: String, rules: [spec as any] } });
    expect(declare).toThrow(/Model\.a: a rule must be .* a type goes in @Property/);
  },
);

describe('rule', () => {
  const isEven = (value: number) => value % 2 === 0;

  test('reports its code, which may be a number, with its message and params', () => {
    const even = rule(422, isEven, { message: 'must be even', params: { step: 2 } });
    expect(check(2, even)).toEqual([]);
    expect(check(1, even)).toEqual([
      { code: 422, message: 'must be even', params: { step: 2 }, path: [], wirePath: [] },
    ]);
    expect(check(1, rule('odd', isEven))).toMatchObject([{ code: 'odd', message: 'is invalid' }]);
  });

  test('keeps its code and params when the test words the message', () => {
    const worded = rule('odd', () => ['first', new Error('second')], { params: { step: 2 } });
    expect(check(1, worded)).toMatchObject(
      ['first', 'second'].map((message) => ({ code: 'odd', message, params: { step: 2 } })),
    );
  });

  test('skips null and undefined', () => {
    expect(
      [null, undefined].flatMap((value) =>
        check(
          value,
          rule('no', () => false),
        ),
      ),
    ).toEqual([]);
  });

  test('needs a function', () => {
    expect(() => rule('odd', /a/ as any)).toThrow(new DefinitionError('rule(code, test) needs a function'));
  });
});

describe('each', () => {
  test.each([
    [
      [1, 0, 2, 0],
      ['1', '3'],
    ],
    [new Set([1, 0]), ['1']],
    [
      new Map([
        ['a', 0],
        ['b', 1],
      ]),
      ['a'],
    ],
    [{ a: 1, b: 0 }, ['b']],
    [0, ['']],
    [[1, null], []],
    [1, []],
  ])('finds the bad items of %p', (value, places) => {
    const expected = places.map((place) => `${place}: small`);
    expect(brief(check(value, each(notNullish, min(1, { code: 'small' }))))).toEqual(expected);
    expect(brief(check(value, each(min(-1), min(1, { code: 'small' }))))).toEqual(expected);
  });

  function notNullish(item: unknown) {
    return item != null;
  }

  test('nests, and asks for items with notNull', () => {
    expect(brief(check([[1], [2, null]], each(each(notNull()))))).toEqual(['1.1: cantBeNull']);
  });

  test('runs a function beside rules that pass', () => {
    expect(
      brief(
        check(
          [1],
          each(min(0), () => false),
        ),
      ),
    ).toEqual(['0: invalid']);
  });

  test('stops judging items once the issue limit is passed', () => {
    const judge = jest.fn((item: number) => item > 0);
    const Model = defineModel('Model', { sizes: { type: [Number], rules: each(judge) } });
    const codes = codesFrom(Model, { sizes: [1, 1, 1, 0, 0, 0, 0, 0] }, { limits: { issues: 2 } });
    expect(codes).toEqual(['sizes.3: invalid', 'sizes.4: invalid', ': tooManyIssues']);
    expect(judge).toHaveBeenCalledTimes(6);
  });

  test('suits a field that is one value or a list', () => {
    const Mail = defineModel('Mail', {
      to: { type: unionOf(String, [String]), alias: 'To', rules: each(email()) },
    });
    expect(codesFrom(Mail, { To: 'x' })).toEqual(['to: invalidEmail']);
    expect(issuesFrom(Mail, { To: ['a@b.c', 'x'] })).toMatchObject([
      { path: ['to', 1], wirePath: ['To', 1] },
    ]);
  });

  test('waits until every item has its type, while a length does not', () => {
    const Tags = defineModel('Tags', { tags: { type: [String], rules: [maxLength(1), each(minLength(2))] } });
    expect(codesFrom(Tags, { tags: ['a', 5] })).toEqual(['tags.1: wrongType', 'tags: isTooLong']);
  });
});

describe('when', () => {
  class Payment extends EnTT {
    @Property(String, { optional: true })
    @Validate(
      when((_, payment) => payment.method === 'card', present(), minLength(4)),
      when((_, payment) => payment.method === 'cash', forbidden()),
    )
    card?: string;
    @Property(String) method!: string;
  }

  test.each([
    [{ method: 'card' }, ['card: cantBeEmpty']],
    [{ method: 'card', card: '' }, ['card: cantBeEmpty', 'card: isTooShort']],
    [{ method: 'card', card: '4242' }, []],
    [{ method: 'cash', card: '4242' }, ['card: forbidden']],
    [{ method: 'cash' }, []],
    [{ method: 'gift', card: '' }, []],
  ])('judges %j by a field that is declared later', (input, expected) => {
    expect(codesFrom(Payment, input)).toEqual(expected);
    expect(brief(issuesOf(Payment.cast(input)))).toEqual(expected);
  });

  test('does not ask its condition about an absent value that no rule would judge', () => {
    const condition = jest.fn(() => true);
    expect(check(undefined, when(condition, min(1)))).toEqual([]);
    expect(condition).not.toHaveBeenCalled();
  });

  test('needs a function', () => {
    expect(() => when(true as any)).toThrow('when(condition, ...rules) needs a function');
  });
});

describe('@Validate({ type, provider })', () => {
  class Legacy extends EnTT {
    @Validate({ type: 'boolean' }) flag: any = true;
    @Validate({ type: 'object' }) bag: any = null;
    @Validate({ type: 'string' }) text: any = '';
    @Property(Number, { optional: true })
    @Validate({ provider: (value) => value !== undefined })
    size?: number = 1;
  }

  test('tests typeof, so undefined fails', () => {
    expect(new Legacy().valid).toBe(true);
    expect(issuesOf(Object.assign(new Legacy(), { flag: undefined }))).toMatchObject([
      { code: 'wrongType', message: 'must be of type boolean', params: { expected: 'boolean' } },
    ]);
  });

  test('runs a provider on undefined, even on a typed field', () => {
    expect(brief(issuesOf(Object.assign(new Legacy(), { size: undefined })))).toEqual(['size: invalid']);
  });

  test.each([
    [{ type: 'numbers' }, `type must be 'boolean', 'number', 'string' or 'object'`],
    [{ type: 'a string' }, 'type must be'],
    [{ providers: [] }, '@Validate has no option "providers"'],
  ])('refuses %j', (options, words) => {
    expect(() => {
      class Model {
        @Validate(options as any) a = 1;
      }
      return Model;
    }).toThrow(words);
  });
});
