import { describe, expect, test } from '@jest/globals';
import { z } from 'zod';
import {
  applyDiff,
  create,
  defineModel,
  each,
  EnTT,
  Entity,
  enumOf,
  from,
  handle,
  Integer,
  type Issue,
  issuesOf,
  min,
  minLength,
  parse,
  parseAsync,
  parsePatch,
  patch,
  pick,
  Property,
  recordOf,
  rule,
  to,
  toJsonSchema,
  transaction,
  unionOf,
  Validate,
  type ValidationError,
} from 'entt-models';
import { issuesFrom, refusalOf } from '../support/issues';

const labels = (issues: Issue[]) => issues.map(({ path, label }) => `${path.join('.')}: ${label ?? '-'}`);

class Line extends EnTT {
  @Property(Integer, { label: 'Quantity' }) @from('qty') @to('qty') @Validate(min(1)) quantity!: number;
  @Property(String) note = '';
}

class Order extends EnTT {
  @Property(Integer, { label: 'Number', readOnly: true }) id = 1;
  @Property([Line], { label: 'Lines' }) lines: Line[] = [];
  @Property(Line, { label: 'Extra', optional: true }) extra?: Line;
  @Property([String], { label: 'Tags' }) @Validate(each(minLength(2))) tags: string[] = [];
  @Property(recordOf(Number), { label: 'Prices' }) prices: Record<string, number> = {};
}

const order = () => Order.parse({ lines: [{ qty: 1 }], extra: { qty: 1 } });

describe('the label of an issue', () => {
  test('is that of the innermost field, and an item goes by the field that holds it', () => {
    const input = { lines: [{ qty: 0, note: 1 }, 5], tags: ['ok', 'x'], prices: { EUR: 'x' } };
    expect(labels(issuesFrom(Order, input))).toEqual([
      'lines.0.quantity: Quantity',
      'lines.0.note: -',
      'lines.1: Lines',
      'tags.1: Tags',
      'prices.EUR: Prices',
    ]);
  });

  test('is no key of an issue whose field has none, nor of one with a stray key', () => {
    const issues = issuesFrom(Order, { extra: { qty: 1, note: 1, x: 1 } }, { unknownKeys: 'reject' });
    expect(issues.map((issue) => 'label' in issue)).toEqual([false, false]);
  });

  test.each<[string, () => unknown]>([
    ['create', () => create(Order, { extra: { quantity: 0 } })],
    ['a query', () => parse(Order, new URLSearchParams('extra[qty]=x'), { source: 'query' })],
    ['patch', () => patch(order(), { extra: { qty: 0 } })],
    ['parsePatch', () => parsePatch(Order, { extra: { qty: 0 } })],
    ['applyDiff', () => applyDiff(order(), [{ op: 'replace', path: '/extra/qty', value: 0 }])],
    ['transaction', () => transaction(order(), ({ extra }) => (extra!.quantity = 0))],
  ])('comes with a refusal by %s', (_, call) => {
    expect(labels(refusalOf(call).issues)).toEqual(['extra.quantity: Quantity']);
  });

  test('comes with a check, a locked field, a setter, a rejected assignment and a handler', () => {
    expect(labels(issuesOf(Object.assign(order(), { tags: ['x'] })))).toEqual(['tags.0: Tags']);
    expect(labels(refusalOf(() => patch(order(), { id: 2 })).issues)).toEqual(['id: Number']);

    const Stock = defineModel('Stock', {
      kept: { type: Number, label: 'Kept', default: 1, reject: true, rules: min(1) },
      thrown: { type: Number, label: 'Thrown', default: 1, reject: 'throw', rules: min(1) },
      set: { type: Number, label: 'Set', optional: true, set: () => JSON.parse('') },
      sku: { type: String, label: 'SKU', default: '', handlers: [{ code: 'taken', test: () => true }] },
    });
    const stock = Stock.parse({});
    expect(labels(refusalOf(() => patch(stock, { set: 1 })).issues)).toEqual(['set: Set']);
    expect(labels(refusalOf(() => (stock.thrown = 0)).issues)).toEqual(['thrown: Thrown']);
    expect(labels(handle(stock, new Error()))).toEqual(['sku: SKU']);
    stock.kept = 0;
    expect(labels(issuesOf(stock))).toEqual(['kept: Kept']);
  });

  test('is that of the field which a rule points at, even an async one', async () => {
    @Entity({ rules: [rule('late', async () => false, { path: 'end' }), async () => false] })
    class Stay {
      @Property(Number, { label: 'End' }) end = 0;
    }
    const Trip = defineModel('Trip', {
      stay: { type: Stay, label: 'Stay' },
      lines: { type: [Line], label: 'Lines', rules: z.array(z.object({ quantity: z.number().min(5) })) },
    });
    const error = await parseAsync(Trip, { stay: {}, lines: [{ qty: 1 }] }).catch((error) => error);
    expect(labels((error as ValidationError).issues)).toEqual([
      'stay.end: End',
      'stay: Stay',
      'lines.0.quantity: Quantity',
    ]);
  });

  test('is that of the option of a union that was read, or of its tag', () => {
    const option = (kind: string, label: string) =>
      defineModel(kind, { kind: { type: enumOf([kind]), label: 'Method' }, number: { type: String, label } });
    const type = unionOf(option('card', 'Card number'), option('transfer', 'IBAN'));
    const Checkout = defineModel('Checkout', { payment: { type, label: 'Payment' } });
    const found = ['card', 'transfer', 'cash'].flatMap((kind) => issuesFrom(Checkout, { payment: { kind } }));
    expect(labels(found)).toEqual([
      'payment.number: Card number',
      'payment.number: IBAN',
      'payment.kind: Method',
    ]);
  });

  test('is inherited, overridden and derived like any option', () => {
    class Plain extends Line {
      @Validate(min(2)) override quantity = 0;
    }
    class Hours extends Line {
      @Property(Integer, { label: 'Hours' }) override quantity = 0;
    }
    const found = [Plain, Hours, pick(Line, ['quantity'])].map((model) => issuesFrom(model, {})[0]!.label);
    expect(found).toEqual(['Quantity', 'Hours', 'Quantity']);
  });

  test('is asked of a function for each issue, and never for good data', () => {
    const words = ['Name', 'Nom'];
    const User = defineModel('User', { name: { type: String, label: () => words.shift()! } });
    User.parse({ name: 'a' });
    expect(labels([...issuesFrom(User, {}), ...issuesFrom(User, {})])).toEqual(['name: Name', 'name: Nom']);
  });
});

describe('a label in a message', () => {
  test('replaces {label}, for which a field without one gives its property name', () => {
    const messages = { wrongType: '{label} is wrong' };
    const User = defineModel('User', { nickNames: { type: [String], alias: 'nicks' }, line: Line });
    const issues = issuesFrom(User, { nicks: [1], line: { qty: 'x' } }, { messages });
    expect(issues.map(({ message }) => message)).toEqual(['nickNames is wrong', 'Quantity is wrong']);
  });

  test('leaves {label} to a param of that name where the field has none', () => {
    const rules = rule('odd', () => false, { params: { label: 'The param' } });
    const User = defineModel('User', { name: { type: String, rules } });
    expect(issuesFrom(User, { name: '' }, { messages: { odd: '{label}' } })[0]!.message).toBe('The param');
  });

  test('is handed to a function', () => {
    expect(issuesFrom(Line, {}, { messages: ({ label }) => `${label}?` })[0]!.message).toBe('Quantity?');
  });
});

test('a label is no title in JSON Schema, where generators of clients would name types after it', () => {
  expect(JSON.stringify(toJsonSchema(Line))).not.toContain('Quantity');
});
