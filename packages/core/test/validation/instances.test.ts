import { describe, expect, jest, test } from '@jest/globals';
// prettier-ignore
import {
  defineModel, EnTT, flatten, issuesOf, issueTree, mapOf, min, parse, Property, rule, tupleOf, unionOf, Unknown, Validate, validate,
  validateAsync,
} from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { Customer, Line, Order, orderJson } from '../support/order';

describe('validate', () => {
  test('gives the instance back, or throws under the name of the model', () => {
    const order = Order.parse(orderJson());
    expect(order.validate()).toBe(order);
    Object.assign(order, { createdAt: 'soon', customer: { name: 'Acme' } });
    expect(refusalOf(() => order.validate()).message).toBe(
      'Invalid Order (2 issues)\n  created_at: must be a valid Date\n' +
        '  customer: must be an object (as an instance of Customer)',
    );
  });

  test('takes a collection, and reports by index or key', () => {
    const lines = [Line.create({ price: 1 }), new Line()];
    expect(brief(issuesOf({ lines }))).toEqual(['lines.1.price: required']);
    expect(refusalOf(() => validate(lines)).message).toBe(
      'Invalid value (1 issue)\n  [1].price: is required',
    );
  });

  test('names a list of models as such, and nothing else', () => {
    const subjectOf = (type: any) => refusalOf(() => parse(type, 5)).message.split(' ')[1];
    expect([[Line], [String], tupleOf(Line)].map(subjectOf)).toEqual(['Line[]', 'value', 'value']);
  });

  test('refuses what can hold no instance, and options that are none', () => {
    expect(() => issuesOf('order' as any)).toThrow('expected an instance of a model');
    expect(() => issuesOf(new Line(), null as any)).toThrow('options must be an object');
    expect(() => issuesOf(new Line(), 'edit' as any)).toThrow('options must be an object');
  });

  test('uses the rules of the class that a nested instance really has', () => {
    class Bulk extends Line {
      @Validate(min(10)) override quantity = 5;
    }
    const order = Order.parse(orderJson());
    order.lines[0] = Object.assign(new Bulk(), { price: 1 });
    expect(brief(issuesOf(order))).toEqual(['lines.0.quantity: notGreaterThanOrEqualTo']);
  });
});

describe('objects that are met twice', () => {
  class Part extends EnTT {
    @Property(Number) @Validate(min(1)) size = 0;
    @Property([() => Part]) parts: Part[] = [];
  }

  test('are reported in both places', () => {
    const shared = new Part();
    expect(brief(issuesOf([shared, shared]))).toEqual(
      ['0.size', '1.size'].map((path) => `${path}: notGreaterThanOrEqualTo`),
    );
  });

  test('are reported once if they lie on a cycle', () => {
    const [a, b] = [new Part(), new Part()];
    a.parts.push(b, b);
    b.parts.push(a);
    expect(issuesOf(a).map(({ path }) => path.join('.'))).toEqual(['size', 'parts.0.size']);
  });

  test('stop at the depth limit', () => {
    const part = Part.cast({ size: 1, parts: [{ size: 1, parts: [{ size: 0 }] }] });
    expect(brief(issuesOf(part, { limits: { depth: 2 } }))).toEqual(['parts.0: tooDeep']);
  });
});

test('errors groups issues by dotted path, and is never stale', () => {
  const Model = defineModel('Model', { toString: { type: Number, rules: [min(1), min(2)] } });
  const model = Model.cast({ toString: 0 });
  expect(Object.entries(model.errors)).toMatchObject([
    [
      'toString',
      [1, 2].map((limit) => ({
        type: 'notGreaterThanOrEqualTo',
        message: `must be at least ${limit}`,
        context: { min: limit },
      })),
    ],
  ]);
  model.toString = 2;
  expect([model.valid, model.errors]).toEqual([true, {}]);
});

test('issueTree nests issues by path', () => {
  const issues = issuesOf(Order.cast({ ...orderJson(), lines: [{ price: 1 }, {}] }));
  expect(issueTree(issues).children.lines).toEqual({
    issues: [],
    children: { 1: { issues: [], children: { price: { issues, children: {} } } } },
  });
});

describe('ids', () => {
  const whole = jest.fn(() => true);
  const late = rule('late', () => false);
  const Seat = defineModel('Seat', {
    row: { type: Number, id: true },
    place: { type: Number, id: true },
    note: String,
  });
  const Ticket = defineModel(
    'Ticket',
    { id: { type: Number, id: true, rules: late }, title: { type: String, rules: late }, seats: [Seat] },
    { rules: [whole] },
  );
  const ticket = Ticket.cast({ id: 1, title: '', seats: [{}] });
  const placesOf = (value: object, options: object) =>
    issuesOf(value, options).map(({ path }) => path.at(-1));

  test.each([
    [{}, ['id', 'title', 'row', 'place', 'note'], 1],
    [{ ids: 'only' }, ['id'], 0],
    [{ ids: 'except' }, ['title', 'row', 'place', 'note'], 1],
    [{ nestedIds: 'only' }, ['id', 'title', 'row', 'place'], 1],
    [{ ids: 'except', nestedIds: 'except' }, ['title', 'note'], 1],
  ])('%j chooses the fields', (options, expected, wholeRuns) => {
    whole.mockClear();
    expect(placesOf(ticket, options)).toEqual(expected);
    expect(whole).toHaveBeenCalledTimes(wholeRuns);
  });

  test('every instance in a list counts as outermost', () => {
    expect(placesOf([ticket, ticket], { ids: 'only' })).toEqual(['id', 'id']);
  });
});

describe('a stored union', () => {
  const Holder = defineModel('Holder', { item: unionOf(Customer, Line, [Number], { pick: () => Customer }) });

  test('is judged by what it holds, and no pick function is asked', () => {
    const issuesWith = (item: unknown) => brief(issuesOf(Object.assign(new Holder(), { item })));
    expect(issuesWith(new Line())).toEqual(['item.price: required']);
    expect(issuesWith([1, 'a'])).toEqual(['item.1: wrongType']);
    expect(issuesWith({ name: 'Acme' })).toEqual(['item: wrongType']);
  });
});

describe('flatten', () => {
  test('lists every field, parents first, with computed ones', () => {
    const flat = flatten(Order.parse({ ...orderJson(), lines: [{ price: 2 }] }));
    // prettier-ignore
    expect(flat.map(({ path }) => path.join('.'))).toEqual([
      'id', 'createdAt', 'customer', 'customer.name', 'customer.email', 'customer.password',
      'lines', 'lines.0.quantity', 'lines.0.price', 'total',
    ]);
    expect(flat.at(-2)).toEqual({
      path: ['lines', 0, 'price'],
      value: 2,
      field: expect.objectContaining({ name: 'price' }),
    });
  });

  test('enters Maps and untyped data, but no cycle and no computed field', () => {
    class Box extends EnTT {
      @Property(mapOf(Line)) byName = new Map([['a', new Line()]]);
      @Property(Unknown) self: unknown = { box: this };
      @Property(Line) get fresh() {
        return new Line();
      }
    }
    expect(flatten(new Box()).map(({ path }) => path.join('.'))).toEqual([
      'byName',
      'byName.a.quantity',
      'byName.a.price',
      'self',
      'fresh',
    ]);
  });

  test('needs an instance', () => {
    expect(() => flatten({})).toThrow('expected an instance of a model');
  });
});

describe('a promise', () => {
  const promise = Promise.resolve(new Line());

  test.each([[promise], [[promise]], [{ lines: new Set([promise]) }], [new Map([['a', [promise]]])]])(
    'is refused in place of an instance, %#',
    async (value) => {
      expect(() => issuesOf(value)).toThrow('await it first');
      expect(() => validate(value)).toThrow('await it first');
      await expect(validateAsync(value)).rejects.toThrow('await it first');
    },
  );

  test('may be the value of a field that takes anything', () => {
    const Job = defineModel('Job', { result: Unknown });
    expect(issuesOf([Job.create({ result: promise })])).toEqual([]);
  });
});
