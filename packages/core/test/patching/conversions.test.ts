import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Property,
  Validate,
  ValidationError,
  applyDiff,
  defineModel,
  maxLength,
  parse,
  trackHistory,
  patch,
  patchAsync,
  merge,
  deserialize,
  Integer,
  min,
  serialize,
  diff,
  max,
  parsePatch,
} from 'entt-models';
import { effect, reactive } from 'vue';
import { listen } from '../live/support';
import { brief, codesFrom, refusalOf } from '../support/issues';

type Door = (instance: any, values: Record<string, unknown>) => unknown;

const operationsFor = (values: object) =>
  Object.entries(values).map(([key, value]) => ({ op: 'add', path: `/${key}`, value }));

const checked: [string, Door][] = [
  ['patch', patch],
  ['patchAsync', patchAsync],
  ['applyDiff', (instance, values) => applyDiff(instance, operationsFor(values))],
];
const doors: [string, Door][] = [...checked, ['merge', merge], ['deserialize', deserialize]];

/** The issues that a door refuses some values with, whether it throws or rejects. */
async function refused(door: Door, instance: object, values: Record<string, unknown>) {
  const error = await (async () => door(instance, values))().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ValidationError);
  return brief(error.issues);
}

describe.each(doors)('through %s', (_, door) => {
  test('a set function runs once, on the instance itself, and its result is stored', async () => {
    const seen: unknown[] = [];
    const set = (code: string, self: unknown) => code + seen.push(self);
    const ticket = defineModel('Ticket', { code: { type: String, set, rules: maxLength(3) } }).parse({
      code: 'a',
    });
    await door(ticket, { code: 'bc' });
    expect([ticket.code, seen.length, seen[1] === ticket]).toEqual(['bc2', 2, true]);
  });

  test('a set function sees #private state and the values sent before its own', async () => {
    class Vault extends EnTT {
      #salt = 'fresh';
      @Property(String) realm = 'old';
      @Property(String, { set: (key: string, vault: Vault) => vault.salted(key) }) key = '';
      salted(key: string) {
        return `${this.realm}/${this.#salt}/${key}`;
      }
      resalt() {
        this.#salt = 'own';
        return this;
      }
    }
    const vault = Vault.create().resalt();
    await door(vault, { realm: 'new', key: 'k' });
    expect(vault.key).toBe('new/own/k');
  });

  describe.each([false, true])('under Vue: %p', (isReactive) => {
    class Page extends EnTT {
      edits = 0;
      @Property(String, { optional: true }) slug?: string;
      @Property([String]) past: string[] = [];
      @Property(String, {
        optional: true,
        set(title: string, page: Page) {
          page.slug = title.toLowerCase();
          page.past.push(title);
          page.edits++;
          return title;
        },
      })
      title?: string;
      @Property(String, { optional: true, set: (link: string) => decodeURI(link) }) link?: string;
    }
    const observed = () => {
      const page = isReactive ? (reactive(Page.create()) as Page) : Page.create();
      const [history, { take }] = [trackHistory(page), listen(page)];
      const shown: string[] = [];
      effect(() => void shown.push(`${page.slug} ${page.past.length} ${page.edits}`));
      return { page, history, take, shown };
    };

    test('what it writes elsewhere is written once, in the same event and step', async () => {
      const { page, history, take, shown } = observed();
      await door(page, { title: 'Home' });
      expect([page.slug, page.past, page.edits, take()]).toEqual(['home', ['Home'], 1, ['update']]);
      expect(shown.at(-1)).toBe(isReactive ? 'home 1 1' : 'undefined 0 0');
      history.undo();
      expect([page.serialize(), history.canUndo]).toEqual([{ past: [] }, false]);
    });

    test('what it writes elsewhere leaves no trace if a later value is refused', async () => {
      const { page, history, take, shown } = observed();
      const keys = Object.keys(page);
      expect(await refused(door, page, { title: 'Home', link: '%' })).toEqual(['link: unreadable']);
      expect([page.serialize(), page.edits, Object.keys(page)]).toEqual([{ past: [] }, 0, keys]);
      expect([take(), history.canUndo, shown.length]).toEqual([[], false, 1]);
    });
  });

  describe('a root that has construct', () => {
    @Entity({ construct: ({ text }) => new Code(text) })
    class Code {
      @Property(String) text: string;
      constructor(text: string) {
        if (text.includes(' ')) throw new RangeError('must be one word');
        this.text = text.toUpperCase();
      }
    }

    test('gets what construct makes of the values', async () => {
      const code = parse(Code, { text: 'a' });
      await door(code, { text: 'b' });
      expect(code.text).toBe('B');
    });

    test.each(['b c', 'b'])('can be mended after it was assigned %j', async (text) => {
      const code = Object.assign(parse(Code, { text: 'a' }), { text });
      await door(code, { text: 'd' });
      expect(code.text).toBe('D');
    });

    test('refuses what construct refuses', async () => {
      const code = parse(Code, { text: 'a' });
      expect([await refused(door, code, { text: 'b c' }), code.text]).toEqual([[': unreadable'], 'A']);
    });
  });
});

describe.each(checked)('%s checks', (_, door) => {
  const spoil = (value: string, page: any) => ((page.slug = value), value);

  test.each([
    ['named parameters', spoil],
    ['a rest parameter', (...args: [string, any]) => spoil(...args)],
    [
      'arguments',
      function (value: string) {
        // eslint-disable-next-line prefer-rest-params
        return spoil(value, arguments[1]);
      },
    ],
    ['a binding', spoil.bind(undefined)],
    ['a default parameter', (value: string, page: any = {}) => spoil(value, page)],
  ])('a field that a set function with %s spoils, as parse does', async (_, set) => {
    const Page = defineModel('Page', {
      slug: { type: String, default: '', rules: maxLength(3) },
      title: { type: String, set },
    });
    const page = Page.parse({ title: 'ok' });
    expect(codesFrom(Page, { title: 'Too long' })).toEqual(['slug: isTooLong']);
    expect([await refused(door, page, { title: 'Too long' }), page.slug]).toEqual([
      ['slug: isTooLong'],
      'ok',
    ]);
  });

  test('a nested model that a set function spoils', async () => {
    const Link = defineModel('Link', { slug: { type: String, default: '', rules: maxLength(3) } });
    const set = (title: string, page: any) => spoil(title, page.link);
    const page = defineModel('Page', { link: Link, title: { type: String, set } }).parse({
      link: {},
      title: 'ok',
    });
    expect(await refused(door, page, { title: 'Too long' })).toEqual(['link.slug: isTooLong']);
    expect(page.link.slug).toBe('ok');
  });

  test('what a setter stores, if that is not what it made on the draft', async () => {
    class Ticket extends EnTT {
      static next = 0;
      private stamped = '';
      @Property(String) @Validate(maxLength(3)) get code() {
        return this.stamped;
      }
      set code(code: string) {
        this.stamped = code + Ticket.next++;
      }
    }
    for (let start = 7; start < 11; start++) {
      Ticket.next = 0;
      const ticket = Ticket.parse({ code: 'a' });
      const { take } = listen(ticket);
      Ticket.next = start;
      const isAccepted = await (async () => door(ticket, { code: 'bc' }))().then(
        () => true,
        () => false,
      );
      expect([ticket.valid, ticket.code === 'a0', take().length]).toEqual([true, !isAccepted, +isAccepted]);
    }
  });
});

describe('a class that calls super.entt()', () => {
  class Login extends EnTT {
    @Property(String, { set: (secret?: string) => secret && `h(${secret})` }) secret = '';
    constructor() {
      super();
      super.entt();
    }
  }

  test('has its set functions run by parse and patch, and not by cast or deserialize', () => {
    const sent = { secret: 'x' };
    const logins = [
      Login.parse(sent),
      new Login().patch(sent),
      Login.cast(sent),
      new Login().deserialize(sent),
    ];
    expect(logins.map(({ secret }) => secret)).toEqual(['h(x)', 'h(x)', 'x', 'x']);
  });
});

test('a read-only field that is sent with its own value is not converted again', () => {
  const set = (code: string) => `${code}!`;
  const ticket = defineModel('Ticket', { code: { type: String, readOnly: true, set } }).parse({ code: 'a' });
  expect(ticket.patch({ code: 'a!' }).code).toBe('a!');
});

test.each(checked)('%s does not run a set function on the default of its draft', async (_, door) => {
  const seen: string[] = [];
  const set = (code: string) => (seen.push(code), code);
  const ticket = defineModel('Ticket', { code: { type: String, default: 'new', set } }).create({});
  await door(ticket, { code: 'b' });
  expect(seen).toEqual(['new', 'b']);
});

test('construct is given what a field holds, and not what its get function shows', () => {
  @Entity({ construct: ({ text }) => Object.assign(new Label(), { text }) })
  class Label {
    @Property(String, { get: (text?: string) => `<${text}>` }) text!: string;
  }
  expect(patch(parse(Label, { text: 'a' }), {}).text).toBe('<a>');
});

test('two patches in flight both keep what their set functions write', async () => {
  const Page = defineModel('Page', {
    past: { type: [String], default: [] },
    title: {
      type: String,
      optional: true,
      set: (title: string, page: any) => (page.past.push(title), title),
      rules: async () => true,
    },
  });
  const page = await Page.parseAsync({});
  await Promise.all([patchAsync(page, { title: 'a' }), patchAsync(page, { title: 'b' })]);
  expect(page.past).toEqual(['a', 'b']);
});

test('what the constructor of a draft makes is converted as ever', () => {
  const Tag = defineModel('Tag', {
    name: { type: String, default: ' a ', set: (name: string) => name.trim(), rules: maxLength(1) },
  });
  class Post extends EnTT {
    @Property(Tag) tag = Tag.create({});
    @Property(String) title = '';
  }
  expect(new Post().patch({ title: 'b' }).title).toBe('b');
});

describe('a setter that edits what it reaches', () => {
  class Line extends EnTT {
    order?: object;
    @Property(Integer) quantity = 1;
  }
  class Open extends EnTT {
    private held: Line[] = [];
    @Property(Integer) @Validate(min(0)) discount = 0;
    @Property([Line]) get lines() {
      return this.held;
    }
    set lines(lines: Line[]) {
      for (const line of (this.held = lines)) line.order = this;
    }
  }
  class Closed extends EnTT {
    #held: Line[] = [];
    #note = '';
    @Property(Integer) @Validate(min(0)) discount = 0;
    @Property([String]) notes: string[] = [];
    @Property([Line]) get lines() {
      return this.#held;
    }
    set lines(lines: Line[]) {
      for (const line of (this.#held = lines)) line.order = this;
    }
    @Property(String) get note() {
      return this.#note;
    }
    set note(note: string) {
      this.notes.push((this.#note = note));
    }
  }

  test.each([Open, Closed])('reaches nothing of the instance from the draft of %p', (Order: any) => {
    const order = Order.parse({ lines: [{}], note: 'a' });
    order.patch({ discount: 1 });
    refusalOf(() => order.patch({ discount: -1 }));
    applyDiff(order, [{ op: 'replace', path: '/lines/0/quantity', value: 2 }]);
    expect([order.lines[0].order === order, order.notes ?? ['a']]).toEqual([true, ['a']]);
  });
});

test('in applyDiff, the set function of a list sees its items as they will be', () => {
  const Share = defineModel('Share', { size: Integer });
  const set = (shares: any[]) => shares.filter(({ size }) => size > 0);
  const pie = defineModel('Pie', { shares: { type: [Share], set } }).parse({
    shares: [{ size: 1 }, { size: 2 }],
  });
  applyDiff(pie, [
    { op: 'replace', path: '/shares/0/size', value: 0 },
    { op: 'add', path: '/shares/-', value: { size: 3 } },
  ]);
  expect(pie.serialize()).toEqual({ shares: [{ size: 2 }, { size: 3 }] });
});

describe('what the constructor of a root works out', () => {
  test('stays as it is in an undecorated property, as after an assignment', () => {
    @Entity({ construct: ({ text }) => new Title(text) })
    class Title {
      isOpen = false;
      slug: string;
      @Property(String) text: string;
      constructor(text: string) {
        this.slug = (this.text = text).toLowerCase();
      }
    }
    const title = Object.assign(new Title('A'), { isOpen: true });
    expect({ ...patch(title, { text: 'B' }) }).toEqual({ text: 'B', slug: 'a', isOpen: true });
  });

  test('stops a patch if a computed field would show it stale', () => {
    @Entity({ construct: ({ text, note }) => Object.assign(new Word(text), { note }) })
    class Word {
      #size: number;
      @Property(String) text: string;
      @Property(String, { default: '' }) note!: string;
      constructor(text: string) {
        this.#size = (this.text = text).length;
      }
      @Property(Integer) get size() {
        return this.#size;
      }
    }
    const word = parse(Word, { text: 'a' });
    expect(() => patch(word, { text: 'ab' })).toThrow('Word.size shows state that only construct can set');
    expect(serialize(patch(word, { note: 'b' }))).toEqual({ text: 'a', note: 'b', size: 1 });
  });
});

test('applyDiff does not convert a value that another set function has put in its field', () => {
  const Page = defineModel('Page', {
    title: { type: String, set: (title, page) => (page.path = title) },
    path: { type: String, optional: true, set: (path) => `/${path}` },
  });
  const [page, wanted] = [Page.parse({ title: 'a' }), Page.parse({ title: 'b' })];
  expect(applyDiff(page, diff(page, wanted)).path).toBe('/b');
});

describe.each(checked)('when %s refuses, it takes back what a set function wrote', (_, door) => {
  test('inside a Date', async () => {
    const Plan = defineModel('Plan', {
      due: { type: Date, rules: (due: Date) => due.getUTCFullYear() < 2100 },
      year: { type: Integer, set: (year, plan) => (plan.due.setUTCFullYear(year), year) },
    });
    const plan = Plan.parse({ due: '2000-01-01T00:00:00Z', year: 2001 });
    await expect(async () => door(plan, { year: 3000 })).rejects.toThrow('due');
    expect(plan.due.getUTCFullYear()).toBe(2001);
    await door(plan, { year: 2002 });
    expect(plan.due.getUTCFullYear()).toBe(2002);
  });

  test('in #private state', async () => {
    class Lock {
      #code = 0;
      @Property(Integer, { set: (code, lock) => lock.keep(code) }) @Validate(max(9)) code!: number;
      keep(code: number): number {
        return (this.#code = code);
      }
      opensTo(code: number): boolean {
        return code === this.#code;
      }
    }
    const lock = parse(Lock, { code: 1 });
    await expect(async () => door(lock, { code: 50 })).rejects.toThrow('code');
    expect(lock.opensTo(1)).toBe(true);
    await door(lock, { code: 2 });
    expect([lock.code, lock.opensTo(2)]).toEqual([2, true]);
  });
});

describe('beside #private state', () => {
  let salt = 0;
  const seen: string[] = [];
  class Sheet {
    #limit = 10;
    @Property(String) slug = '';
    @Property(String, { set: (title, sheet) => (sheet.slug = title) }) title = '';
    @Property(Integer, { set: (size, sheet) => Math.min(size, sheet.limit) }) size = 0;
    @Property(Integer) @Validate((rows: number, sheet: Sheet) => rows <= sheet.limit) rows = 0;
    @Property(String, { set: (code, _sheet) => code + ++salt })
    @Validate(async (code: string) => !!seen.push(code))
    code = '';
    get limit(): number {
      return this.#limit;
    }
    widen(): this {
      this.#limit = 100;
      return this;
    }
  }
  const options = { skipAsync: true };

  test('set functions run in the order that parse has', () => {
    const sent = { slug: 'mine', title: 'Totals' };
    expect(patch(parse(Sheet, {}, options), sent, options).slug).toBe(parse(Sheet, sent, options).slug);
  });

  test('parsePatch leaves to patch the rules and set functions that read it', () => {
    const changes = parsePatch(Sheet, { size: 50, rows: 5 });
    expect(patch(parse(Sheet, {}, options).widen(), changes, options)).toMatchObject({ size: 50, rows: 5 });
  });

  test('patchAsync stores a value that the async rule has seen', async () => {
    expect(seen).toContain((await patchAsync(parse(Sheet, {}, options), { code: 'a' })).code);
  });
});

test('what a set function does to other values that were sent, it does once through parsePatch', () => {
  const addFee = (fee: number, order: any) => (order.prices.push(fee), fee);
  const Order = defineModel('Order', {
    prices: [Integer],
    fee: { type: Integer, optional: true, set: addFee },
  });
  expect(Order.parse({ prices: [] }).patch(Order.parsePatch({ prices: [1], fee: 4 })).prices).toEqual([1, 4]);
});

describe("a patch that was read for another class than the instance's", () => {
  const hashing = { type: String, set: (text: string) => `#${text}` };
  const Update = defineModel('Update', { password: hashing });

  test.each([
    ['lacks', String],
    ['has', hashing],
  ])('is converted once if that %s the set function', (_, password) => {
    const user = parse(defineModel('User', { password }), { password: 'old' });
    expect(patch(user, parsePatch(Update, { password: 'new' })).password).toBe('#new');
  });

  test('keeps a value that the program has put there', () => {
    const user = parse(defineModel('User', { password: String }), { password: 'old' });
    const changes = Object.assign(parsePatch(Update, { password: 'new' }), { password: '#own' });
    expect(patch(user, changes).password).toBe('#own');
  });
});
