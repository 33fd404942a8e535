import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Integer,
  Property,
  Unknown,
  Validate,
  clone,
  configure,
  defineModel,
  from,
  issuesOf,
  min,
  recordOf,
  rule,
} from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { Part, errorOf, listen } from './support';

describe('get', () => {
  const Price = defineModel('Price', {
    currency: { type: String, default: 'EUR' },
    amount: { type: Number, get: (value: number, price: any) => `${value} ${price.currency}` },
    pin: { type: String, get: false, optional: true },
  });

  test('shows a value computed from the stored one and the instance', () => {
    const price = Price.create({ amount: 5 });
    price.currency = 'CHF';
    expect(price.amount).toBe('5 CHF');
  });

  test('leaves checks, output, copies and events with the stored value', () => {
    const price = Price.create({ amount: 5, pin: '1234' });
    const { events } = listen(price);
    price.amount = 6;
    expect(price.valid).toBe(true);
    expect(clone(price).serialize()).toEqual({ currency: 'EUR', amount: 6, pin: '1234' });
    expect(events).toMatchObject([{ oldValue: 5, newValue: 6 }]);
    expect(price.pin).toBeUndefined();
  });
});

describe('set', () => {
  const Counter = defineModel('Counter', {
    doubled: { type: Number, set: (value: number) => value * 2, default: 1 },
    note: { type: String, set: (value: string) => value.trim(), optional: true },
  });

  test('runs once on a default, on input and on an assignment, and not again on a copy', () => {
    expect(new Counter().doubled).toBe(2);
    expect(new Counter({ doubled: 3 }).doubled).toBe(6);
    const counter = Counter.parse({ doubled: 4 });
    listen(counter);
    expect([counter.doubled, clone(counter).doubled]).toEqual([8, 8]);
    counter.doubled = 5;
    expect(counter.doubled).toBe(10);
  });

  test('is not given undefined, or a value of the wrong type that a lenient load keeps', () => {
    const counter = Counter.create({ note: ' a ' });
    counter.note = undefined;
    expect(counter.note).toBeUndefined();
    expect(Counter.cast({ note: 7 }).note).toBe(7);
  });

  test('may convert an assigned value of another type', () => {
    const counter: any = Counter.create();
    counter.doubled = '4';
    expect(counter.doubled).toBe(8);
  });

  test('finds later fields filled when it runs on an initializer', () => {
    @Entity()
    class Gauge extends EnTT {
      @Property(Number, { set: (value: number, gauge: Gauge) => Math.min(value, gauge.most) }) level = 9;
      @Property(Number, { readOnly: true }) most = 5;
    }
    expect([new Gauge().level, Gauge.create().level]).toEqual([5, 5]);
  });

  test('keeps the old value and emits nothing when it throws', () => {
    const counter: any = Counter.create({ note: 'a' });
    const { take } = listen(counter);
    expect(() => (counter.note = 7)).toThrow(TypeError);
    expect([counter.note, take()]).toEqual(['a', []]);
  });

  test('emits nothing when it gives the value already stored', () => {
    const counter = Counter.create({ note: 'a' });
    const { take } = listen(counter);
    counter.note = ' a ';
    expect(take()).toEqual([]);
  });

  test('false refuses assignment and keeps the initial value', () => {
    const fixed: any = defineModel('Fixed', { kind: { type: String, set: false, default: 'a' } }).create();
    expect(() => (fixed.kind = 'b')).toThrow(new TypeError('Fixed.kind is read-only'));
    expect(fixed.kind).toBe('a');
  });
});

test('a field that is not enumerable stays so when it is given its first value', () => {
  const user = defineModel('User', { pin: { type: String, optional: true, enumerable: false } }).create();
  user.pin = '1234';
  expect([user.pin, Object.keys(user)]).toEqual(['1234', []]);
});

test('default fills only a field that its initializer left empty', () => {
  @Entity()
  class Lamp extends EnTT {
    @Property(Number, { default: 1 }) watts = 2;
    @Property(Number, { default: 1 }) bulbs!: number;
  }
  expect({ ...new Lamp() }).toEqual({ watts: 2, bulbs: 1 });
});

describe('readOnly', () => {
  @Entity()
  class Ticket extends EnTT {
    @Property(Integer, { readOnly: true }) id = 0;
  }

  test('takes a value at creation only', () => {
    for (const ticket of [new Ticket({ id: 7 }), Ticket.create({ id: 7 }), Ticket.parse({ id: 7 })]) {
      expect(errorOf(() => (ticket.id = 8))).toBeInstanceOf(TypeError);
      expect(ticket.id).toBe(7);
    }
  });

  test('takes the initializer and the constructor of a subclass', () => {
    @Entity()
    class Numbered extends Ticket {
      override id = 5;
      constructor() {
        super();
        this.id += 1;
      }
    }
    for (const ticket of [new Numbered(), Numbered.create()]) {
      expect(ticket.id).toBe(6);
      expect(() => (ticket.id = 8)).toThrow('Numbered.id is read-only');
    }
  });

  test('still holds after a constructor has thrown', () => {
    let fails = false;
    class Fragile extends Ticket {
      constructor() {
        super();
        if (fails) throw new Error('broken');
      }
    }
    const ticket = Fragile.create();
    fails = true;
    expect(() => Fragile.create()).toThrow('broken');
    expect(() => (ticket.id = 8)).toThrow('read-only');
  });

  test('can be lifted by a subclass, which leaves the parent as it was', () => {
    @Entity()
    class Draft extends Ticket {
      @Property(Integer, { readOnly: false }) override id = 0;
    }
    const draft = new Draft();
    draft.id = 3;
    expect(draft.id).toBe(3);
    expect(() => (new Ticket().id = 3)).toThrow('read-only');
  });
});

describe('cast', () => {
  const Shelf = defineModel('Shelf', {
    at: { type: Date, cast: true, optional: true, nullable: true },
    main: { type: Part, cast: true, optional: true },
    parts: { type: [Part], cast: true, default: [] },
    byName: { type: recordOf(Part), cast: true, default: {} },
    size: { type: Integer, cast: true, set: (size: number) => +size.toFixed(), reject: true, default: 0 },
  });

  test('converts to a date, a model, a list and a keyed object', () => {
    const shelf: any = new Shelf();
    Object.assign(shelf, { at: '2027-01-05T10:00:00Z', main: {}, parts: [{}], byName: { a: {} } });
    expect(shelf.at).toEqual(new Date('2027-01-05T10:00:00Z'));
    for (const each of [shelf.main, shelf.parts[0], shelf.byName.a]) expect(each).toBeInstanceOf(Part);
  });

  test('keeps an instance of the class, and converts one of another class', () => {
    const shelf: any = new Shelf();
    const main = (shelf.main = Part.create());
    expect(shelf.main).toBe(main);
    shelf.main = defineModel('Other', { name: String }).create({ name: 'bolt' });
    expect(shelf.main).toBeInstanceOf(Part);
    expect(shelf.main.name).toBe('bolt');
  });

  test('keeps null, undefined, and a value that it cannot convert', () => {
    const shelf: any = new Shelf();
    for (const value of [null, undefined, 'soon']) {
      shelf.at = value;
      expect(shelf.at).toBe(value);
    }
    expect(Object.keys(shelf.errors)).toEqual(['at']);
  });

  test('converts no other field', () => {
    const pair: any = new (defineModel('Pair', {
      a: { type: Number, cast: true },
      b: { type: Number, reject: true },
    }))();
    pair.a = pair.b = '1';
    expect([pair.a, pair.b]).toEqual([1, undefined]);
  });

  test('comes before set and reject', () => {
    const shelf: any = new Shelf();
    shelf.size = '4';
    shelf.size = 'many';
    expect([shelf.size, brief(issuesOf(shelf))]).toEqual([4, ['size: wrongType']]);
  });

  test('gives watchers the converted value, and watches it', () => {
    const shelf: any = new Shelf();
    const { take } = listen(shelf);
    shelf.parts = [{ name: 'bolt' }];
    shelf.parts[0].size = 2;
    expect(take()).toEqual(['set parts', 'set parts.0.size']);
  });
});

describe('reject', () => {
  @Entity()
  class Range extends EnTT {
    @Property(Integer, { reject: true }) @Validate(min(0)) low = 0;
    @Property(Integer, { reject: true }) @Validate((high: number, range: Range) => high >= range.low) high =
      9;
    @Property(Integer, { reject: 'throw' }) @from('step_size') @Validate(min(1)) step = 1;
    @Property(Part, { reject: true, optional: true }) part?: Part;
  }

  test('shows why until the next assignment to that field', () => {
    const range = new Range();
    const { take } = listen(range);
    range.low = -1;
    range.high = -1;
    expect([range.low, range.high, take()]).toEqual([0, 9, []]);
    expect(brief(issuesOf(range))).toEqual(['low: notGreaterThanOrEqualTo', 'high: invalid']);
    range.low = 0;
    expect(Object.keys(range.errors)).toEqual(['high']);
    range.high = 5;
    expect([range.valid, take()]).toEqual([true, ['set high']]);
  });

  test('refuses a wrong type, an absent required value, and a model with an issue', () => {
    const range: any = new Range();
    Object.assign(range, { low: 'x', high: undefined, part: Part.cast({ size: 'big' }) });
    expect(brief(issuesOf(range))).toEqual(['low: wrongType', 'high: required', 'part.size: wrongType']);
    expect({ ...range }).toEqual({ low: 0, high: 9, step: 1 });
  });

  test("with 'throw', names the field and leaves the instance valid", () => {
    const range = new Range();
    const { message, issues } = refusalOf(() => (range.step = 0));
    expect(message).toBe('Invalid Range (1 issue)\n  step_size: must be at least 1');
    expect(issues[0]!.path).toEqual(['step']);
    expect([range.step, range.valid]).toEqual([1, true]);
  });

  test('lets a lenient load keep a bad value, in place of the last refusal', () => {
    const range = new Range();
    range.low = 1.5;
    range.deserialize({ low: -1 });
    expect([range.low, brief(issuesOf(range))]).toEqual([-1, ['low: notGreaterThanOrEqualTo']]);
  });

  test('leaves async rules out', () => {
    const rules = rule('taken', async () => false);
    const user = new (defineModel('User', { name: { type: String, reject: true, rules } }))();
    user.name = 'root';
    expect(user.name).toBe('root');
  });
});

test('a set hook is not run for an absent field, by an extension either', () => {
  const seen: unknown[] = [];
  const extensions = [{ set: (value: unknown) => (seen.push(value), value) }];
  const Note = defineModel('Note', { body: { type: Unknown, optional: true } }, { extensions });
  Note.parse({});
  expect(seen).toEqual([]);
});

test('a refused assignment adds no enumerable key, beside fields that refuse nothing', () => {
  const Box = defineModel('Box', {
    size: { type: Number, reject: true, rules: min(0) },
    id: { type: Number, readOnly: true },
  });
  const box = Box.create({ size: 1, id: 1 });
  box.size = -1;
  expect(Reflect.ownKeys({ ...box })).toEqual(['size', 'id']);
});

test('a refused assignment silences no rule of the list that holds the instance', () => {
  const Box = defineModel('Box', { size: { type: Number, reject: true, rules: min(0) } });
  const Shelf = defineModel('Shelf', {
    boxes: { type: [Box], rules: rule('heavy', (boxes) => boxes[0].size < 5) },
  });
  const shelf = Shelf.create({ boxes: [{ size: 1 }] });
  shelf.boxes[0].size = 9;
  shelf.boxes[0].size = -1;
  expect(brief(issuesOf(shelf))).toEqual(['boxes.0.size: notGreaterThanOrEqualTo', 'boxes: heavy']);
});

test('cast reads text as a form would only if the field does not take text as it is', () => {
  const Form = defineModel('Form', {
    note: { type: String, cast: true },
    sizes: { type: [Number], cast: true },
  });
  const form = Object.assign(Form.create({ note: 'a', sizes: [] }), { note: '', sizes: ['1'] });
  expect({ ...form }).toEqual({ note: '', sizes: ['1'] });
});

test('cast tells onIssue nothing', () => {
  const heard: unknown[] = [];
  configure({ onIssue: (issue) => heard.push(issue) });
  const Form = defineModel('Form', { size: { type: Number, cast: true } });
  const form = Object.assign(Form.create({ size: 1 }), { size: 'x' });
  expect([form.size, heard]).toEqual(['x', []]);
});
