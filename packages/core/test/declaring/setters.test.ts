import { describe, expect, test } from '@jest/globals';
import {
  clone,
  codec,
  commit,
  create,
  defineModel,
  EnTT,
  from,
  Integer,
  maxLength,
  minLength,
  parse,
  pick,
  Property,
  recordOf,
  rollback,
  Validate,
  Entity,
  applyDiff,
  max,
  patch,
  patchAsync,
  rule,
} from 'entt-models';
import { brief, codesFrom, refusalOf } from '../support/issues';

describe('code that writes other fields', () => {
  class Person extends EnTT {
    @Property(String, { optional: true }) @Validate(minLength(2)) first?: string;
    @Property(String, { optional: true }) last?: string;
    @Property(String) get full() {
      return `${this.first} ${this.last}`;
    }
    set full(full: string) {
      [this.first, this.last] = full.split(' ');
    }
  }
  const sent = { first: 'North Sea', last: 'Trading', full: 'North Sea Trading' };

  test('has what it wrote checked', () => {
    expect(Person.parse({ full: 'Acme Ltd' }).last).toBe('Ltd');
    expect(codesFrom(Person, { full: 'A Ltd' })).toEqual(['first: isTooShort']);
    const Page = defineModel('Page', {
      slug: { type: String, default: '', rules: maxLength(3) },
      title: { type: String, set: (title: string, page: any) => (page.slug = title) },
    });
    expect(codesFrom(Page, { title: 'Too long' })).toEqual(['slug: isTooLong']);
  });

  test('yields to the fields that were sent, if it is a view of them', () => {
    expect(Person.parse(sent).serialize()).toEqual(sent);
    expect(clone(Person.parse(sent)).serialize()).toEqual(sent);
    expect(Person.parse({ full: 'Acme Ltd' }).patch(sent).serialize()).toEqual(sent);
  });
});

describe('a setter that converts', () => {
  class Login extends EnTT {
    private hash = '';
    private tries = 0;
    @Property(String) name = '';
    @Property(String) get secret() {
      return this.hash;
    }
    set secret(secret: string) {
      this.hash = `h(${secret})`;
    }
    @Property(Integer) get attempts() {
      return this.tries;
    }
    set attempts(attempts: number) {
      if (attempts < 0) throw new RangeError('must not be negative');
      this.tries = attempts;
    }
  }
  const Team = defineModel('Team', { logins: recordOf(Login) });
  const login = () => Login.parse({ secret: 'x' });

  test.each<[string, () => Login]>([
    ['clone', () => clone(login())],
    ['create', () => create(Login, login())],
    ['parse', () => parse(Login, login())],
    ['a default', () => defineModel('Host', { login: { type: Login, default: login() } }).create({}).login],
    [
      'a merged entry',
      () =>
        Team.create({ logins: { a: login() } }).patch({ logins: { a: { name: 'b' } } }, { records: 'merge' })
          .logins.a!,
    ],
    [
      'a patch that was parsed first',
      () => Team.create({ logins: {} }).patch(Team.parsePatch({ logins: { a: { secret: 'x' } } })).logins.a!,
    ],
  ])('runs once in %s', (_, make) => {
    expect(make().secret).toBe('h(x)');
  });

  test('does not run for a merge that fails', () => {
    const instance = login();
    refusalOf(() => instance.merge({ secret: 'y', attempts: -1 }));
    expect(instance.secret).toBe('h(x)');
  });

  test('fails a rollback before anything is changed', () => {
    const instance = commit(login()).patch({ name: 'new', secret: 'y' });
    expect(() => rollback(instance)).toThrow('Login.secret cannot be copied or restored');
    expect([instance.name, instance.secret]).toEqual(['new', 'h(y)']);
  });
});

test('a set function does not run again on the values of an instance', () => {
  const User = defineModel('User', { secret: { type: String, set: (secret: string) => `h(${secret})` } });
  class Admin extends User {}
  const [target, source] = [() => User.parse({ secret: 'x' }), User.parse({ secret: 'y' })];
  const results = [
    target().patch(source),
    target().merge(source),
    target().deserialize(source),
    Admin.create(source),
    pick(User, ['secret']).create(source),
  ];
  expect(results.map(({ secret }) => secret)).toEqual(Array(5).fill('h(y)'));
});

test('a setter that depends on #private state lets other fields be patched', () => {
  const STAGES = ['draft', 'sent', 'paid'];
  class Bill extends EnTT {
    #stage = 'draft';
    @Property(String) note = '';
    @Property(String) get stage() {
      return this.#stage;
    }
    set stage(stage: string) {
      if (STAGES.indexOf(stage) !== STAGES.indexOf(this.#stage) + 1) throw new RangeError('is not the next');
      this.#stage = stage;
    }
  }
  const bill = Bill.parse({ stage: 'sent' });
  expect(bill.patch({ stage: 'paid' }).patch({ note: 'Thanks' }).serialize()).toEqual({
    note: 'Thanks',
    stage: 'paid',
  });
  expect(brief(refusalOf(() => bill.patch({ note: 'Again', stage: 'draft' })).issues)).toEqual([
    'stage: unreadable',
  ]);
  expect(bill.note).toBe('Thanks');
  expect(() => clone(bill)).toThrow('Bill.stage cannot be copied or restored');
});

test('a getter that throws on what was loaded makes an issue of it', () => {
  class Link extends EnTT {
    private text?: string;
    @Property(String, { optional: true }) get href() {
      return this.text && new URL(this.text).href;
    }
    set href(href) {
      this.text = href;
    }
  }
  expect(codesFrom(Link, { href: 'no address' })).toEqual(['href: unreadable']);
  const link = Link.parse({ href: 'https://example.com/' });
  refusalOf(() => link.patch({ href: 'no address' }));
  expect(link.href).toBe('https://example.com/');
});

test('a short value hides a message only if it is a word in it', () => {
  const refusing = (message: string) =>
    defineModel('Code', {
      code: {
        type: String,
        set: () => {
          throw new RangeError(message);
        },
      },
    });
  const messageFor = (message: string) =>
    refusalOf(() => refusing(message).parse({ code: 'e' })).issues[0]!.message;
  expect([messageFor('is reserved'), messageFor('"e" is reserved')]).toEqual([
    'is reserved',
    'could not be read',
  ]);
});

test('an object that a mapping makes for a codec is taken as decoded', () => {
  const Point = codec({
    name: 'a point',
    wire: String,
    is: (value: any): value is { x: number } => typeof value?.x === 'number',
    decode: (text: string) => ({ x: Number(text) }),
    encode: ({ x }) => String(x),
  });
  class Marker extends EnTT {
    @Property(Point) @from('raw', (x: number) => ({ x })) at!: { x: number };
  }
  expect(Marker.parse({ raw: 5 }).at).toEqual({ x: 5 });
});

describe('a setter that keeps its value in an object of another class', () => {
  class Gauge {
    level = 1;
  }
  @Entity({ rules: [rule('overfull', ({ level, size }: Tank) => level <= size)] })
  class Tank extends EnTT {
    private gauge = new Gauge();
    @Property(Integer) size = 8;
    @Property(Integer) @Validate(max(10)) get level(): number {
      return this.gauge.level;
    }
    set level(level: number) {
      this.gauge.level = level;
    }
  }

  test.each<[string, (tank: Tank, level: number) => unknown]>([
    ['patch', (tank, level) => patch(tank, { level })],
    ['patchAsync', (tank, level) => patchAsync(tank, { level })],
    ['applyDiff', (tank, value) => applyDiff(tank, [{ op: 'replace', path: '/level', value }])],
  ])('is left as it was when %s refuses', async (_, call) => {
    const tank = Tank.parse({ level: 2 });
    const heard: unknown[] = [];
    tank.watch('level', () => heard.push(tank.level));
    for (const level of [50, 9]) await expect(async () => call(tank, level)).rejects.toThrow('Invalid Tank');
    expect(tank.level).toBe(2);
    await call(tank, 7);
    expect(heard).toEqual([7]);
  });
});

test('a setter that writes into a nested model has the last word there, in a patch as in parse', () => {
  const Address = defineModel('Address', { city: String });
  class Shop extends EnTT {
    @Property(Address) address = new Address();
    @Property(String) get city(): string {
      return this.address.city;
    }
    set city(city: string) {
      this.address.city = city;
    }
  }
  const sent = { address: { city: 'Oslo' }, city: 'Bergen' };
  expect([Shop.parse(sent).city, Shop.parse({ ...sent, city: 'Oslo' }).patch(sent).city]).toEqual([
    'Bergen',
    'Bergen',
  ]);
});

describe('a rule that reads #private state', () => {
  @Entity({ rules: [rule('overLimit', (card: Card) => card.isWithinLimit())] })
  class Card extends EnTT {
    #limit = 100;
    @Property(Integer) spent = 0;
    @Property(String) label = '';
    isWithinLimit(): boolean {
      return this.spent <= this.#limit;
    }
    restrict(): this {
      this.#limit = 5;
      return this;
    }
  }

  test('judges a patch by the state of the instance', () => {
    const card = Card.parse({}).restrict();
    expect(brief(refusalOf(() => card.patch({ spent: 50 })).issues)).toEqual([': overLimit']);
    expect([card.spent, card.patch({ spent: 5 }).valid]).toEqual([0, true]);
  });

  test('does not stop a patch with an issue that was there', () => {
    expect(Card.parse({ spent: 50 }).restrict().patch({ label: 'Old' }).label).toBe('Old');
  });
});

test('a class that seals its instances can be patched, and be the target of a clone', () => {
  class Dial {
    private turns = 1;
    @Property(String) label = '';
    constructor() {
      Object.seal(this);
    }
    @Property(Integer) get level(): number {
      return this.turns;
    }
    set level(level: number) {
      this.turns = level;
    }
  }
  const dial = patch(parse(Dial, { level: 2 }), { label: 'Bass' });
  expect(clone(dial, { target: new Dial() })).toMatchObject({ label: 'Bass', level: 2 });
});

test('a rule that leaves #private state alone runs once in a patch', () => {
  let runs = 0;
  @Entity({ rules: [() => ++runs > 0] })
  class Counter extends EnTT {
    #hits = 0;
    @Property(String) label = '';
    hit(): number {
      return ++this.#hits;
    }
  }
  new Counter().patch({ label: 'Visits' });
  expect(runs).toBe(1);
});
