import { expect, test, describe } from '@jest/globals';
import {
  applyDiff,
  commit,
  defineModel,
  Entity,
  Integer,
  minLength,
  normalized,
  parse,
  patch,
  patchAsync,
  pick,
  Property,
  reset,
  rollback,
  rule,
  serialize,
  Validate,
  deserialize,
  merge,
  transaction,
  Serializable,
  max,
  clone,
} from 'entt-models';
import { brief, codesFrom, refusalOf } from '../support/issues';

@Entity({
  construct: ({ low, high, unit }) => new Span(low, high, unit),
  unknownKeys: 'keep',
  contexts: { bare: { exclude: ['unit'] } },
})
class Span {
  @Property(normalized(Integer, (metres) => metres * 100)) low: number;
  @Property(Integer) high: number;
  @Property(String) @Validate(minLength(2)) unit: string;

  constructor(low: number, high: number, unit: string) {
    if (low > high) throw new RangeError('ends before it starts');
    this.low = low;
    this.high = high;
    this.unit = unit?.trim();
  }
}

const Plot = defineModel('Plot', { span: Span }, { contexts: { bare: { nested: { span: 'bare' } } } });
const wire = { low: 1, high: 500, unit: 'cm' };

test('a rebuilt instance has each value converted once, and keeps its unknown keys', () => {
  const plot = Plot.parse({ span: { ...wire, old: 1 } }).patch({ span: { high: 600, added: 2 } });
  expect(serialize(plot.span)).toEqual({ low: 100, high: 600, unit: 'cm', old: 1, added: 2 });
  expect(plot.patch({ span: { low: 2 } }).span.low).toBe(200);
  expect(applyDiff(plot, [{ op: 'replace', path: '/span/high', value: 700 }]).span.low).toBe(200);
});

test('a rebuilt instance is checked in the context of the call', () => {
  const plot = Plot.parse({ span: wire }, { context: 'bare' });
  expect(plot.patch({ span: { high: 600 } }, { context: 'bare' }).span.high).toBe(600);
});

test('an edit in place must suit the constructor', () => {
  const span = parse(Span, wire);
  for (const edit of [
    () => patch(span, { high: 5 }),
    () => applyDiff(span, [{ op: 'replace', path: '/high', value: 5 }]),
  ])
    expect(refusalOf(edit).issues[0]!.message).toBe('ends before it starts');
  expect(span.high).toBe(500);
});

test('what the constructor changes is checked', () => {
  expect(codesFrom(Span, { ...wire, unit: 'm  ' })).toEqual(['unit: isTooShort']);
});

test('an async rule inside it is awaited', async () => {
  @Entity({ construct: ({ text }) => new Slug(text) })
  class Slug {
    @Property(String) @Validate(rule('taken', async (text: string) => text !== 'home')) text: string;
    constructor(text: string) {
      this.text = text;
    }
  }
  const page = defineModel('Page', { slug: Slug }).create({ slug: new Slug('a') }, { skipAsync: true });
  expect((await patchAsync(page, { slug: { text: 'b' } })).slug.text).toBe('b');
  expect(brief((await patchAsync(page, { slug: { text: 'home' } }).catch((error) => error)).issues)).toEqual([
    'slug.text: taken',
  ]);
});

test('what would get round the constructor is refused', () => {
  expect(() => pick(Span, ['low', 'high'])).toThrow('Span has construct');
  expect(() => reset(parse(Span, wire))).toThrow('cannot be reset');
  expect(() => rollback(parse(Span, wire))).toThrow('only to a commit');
});

test('a rollback that a frozen instance cannot follow changes nothing', () => {
  @Entity({ construct: ({ items }) => new Bag(items) })
  class Bag {
    @Property([String]) items: string[];
    constructor(items: string[]) {
      this.items = items;
      Object.freeze(this);
    }
  }
  const cart = commit(
    defineModel('Cart', { name: String, bag: Bag }).parse({ name: 'old', bag: { items: [] } }),
  );
  cart.name = 'new';
  cart.bag.items.push('pen');
  expect(() => rollback(cart)).toThrow('A frozen Bag cannot get its old items back');
  expect(cart.name).toBe('new');
});

@Entity({ construct: ({ net }) => new Price(net) })
class Price {
  @Property(Integer) net: number;
  constructor(net: number) {
    if (net < 0) throw new RangeError('must not be negative');
    this.net = Math.round(net);
  }
}

test.each([deserialize, merge])(
  'the constructor is not given a value of the wrong type that %p keeps',
  (load) => {
    expect(load(new Price(100), { net: 'x' as never }).net).toBe('x');
  },
);

test('a transaction asks the constructor of a nested instance too', () => {
  const offer = defineModel('Offer', { prices: [Price] }).parse({ prices: [{ net: 4 }, { net: 8 }] });
  const { issues } = refusalOf(() => transaction(offer, ({ prices }) => (prices[1]!.net = -5)));
  expect([brief(issues), offer.prices[1]!.net]).toEqual([['prices.1: unreadable'], 8]);
});

describe('a constructor that would convert a held value again', () => {
  @Entity({ construct: ({ name, password }) => new Login(name, password) })
  class Login {
    @Property(String) name: string;
    @Property(String) password: string;
    constructor(name: string, password: string) {
      [this.name, this.password] = [name.toUpperCase(), `hash(${password})`];
    }
  }

  test.each([patch, merge, deserialize])('converts only what %p changes', (change) => {
    expect({ ...change(new Login('a', 'p'), { name: 'b' }) }).toEqual({ name: 'B', password: 'hash(p)' });
    expect(change(new Login('a', 'p'), { password: 'hash(p)' }).password).toBe('hash(p)');
    expect(change(new Login('a', 'p'), { password: 'q' }).password).toBe('hash(q)');
  });

  test('still converts beside a bad value, and not under hooks: false', () => {
    const login = merge(new Login('a', 'p'), { name: 5 as never, password: 'q' });
    expect({ ...login }).toEqual({ name: 5, password: 'hash(q)' });
    expect(merge(new Login('a', 'p'), { password: 'hash(row)' }, { hooks: false }).password).toBe(
      'hash(row)',
    );
  });

  test('converts once in patchAsync', async () => {
    expect((await patchAsync(new Login('a', 'p'), { password: 'q' })).password).toBe('hash(q)');
  });

  test('is refused where a new instance would have to be made', () => {
    const team = defineModel('Team', { lead: Login }).create({ lead: new Login('a', 'p') });
    const message = 'construct changes password each time';
    expect(() => patch(team, { lead: { name: 'b' } })).toThrow(message);
    expect(() => applyDiff(team, [{ op: 'replace', path: '/lead/name', value: 'b' }])).toThrow(message);
    expect(patch(team, { lead: { password: 'q' } }).lead.password).toBe('hash(q)');
  });
});

test.each([patch, merge])('%p edits a root whose children point back to it', (change) => {
  class Line {
    @Property(() => Order, { optional: true }) @Serializable({ serialize: false }) order?: object;
  }
  @Entity({ construct: ({ note, lines }) => new Order(note, lines) })
  class Order {
    @Property(String) note: string;
    @Property([Line]) lines: Line[];
    constructor(note: string, lines: Line[]) {
      [this.note, this.lines] = [note.trim(), lines];
      for (const line of lines) line.order = this;
    }
  }
  const line = new Line();
  const order = change(new Order('a', [line]), { note: ' b' });
  expect([order.note, order.lines[0] === line, line.order === order]).toEqual(['b', true, true]);
});

test.each<[string, (root: object, name: string, size: number) => unknown]>([
  ['patch', (root, name, size) => patch(root, { group: { name }, size })],
  ['patchAsync', (root, name, size) => patchAsync(root, { group: { name }, size })],
  [
    'applyDiff',
    (root, name, size) =>
      applyDiff(root, [
        { op: 'replace', path: '/group/name', value: name },
        { op: 'replace', path: '/size', value: size },
      ]),
  ],
])(
  'what the constructor does to the children that it takes over stands only if %s does',
  async (_, change) => {
    class Member {
      group?: Group;
      @Property(Integer) id = 0;
    }
    @Entity({ construct: ({ name, members }) => new Group(name, members) })
    class Group {
      @Property(String) name: string;
      @Property([Member]) members: Member[];
      constructor(name: string, members: Member[]) {
        [this.name, this.members] = [name, members];
        for (const member of members) member.group = this;
      }
    }
    const member = new Member();
    const Club = defineModel('Club', { group: Group, size: { type: Integer, rules: max(9) } });
    const club = Club.create({ group: new Group('old', [member]), size: 1 });
    await expect(async () => change(club, 'new', 99)).rejects.toThrow('size');
    expect(member.group).toBe(club.group);
    await change(club, 'new', 2);
    expect([club.group.name, member.group === club.group]).toEqual(['new', true]);
  },
);

test('an edit inside a child is checked though the constructor keeps a copy of that child', () => {
  const Lid = defineModel('Lid', { size: { type: Integer, rules: max(9) } });
  @Entity({ construct: ({ lid }) => new Box(lid) })
  class Box {
    @Property(Lid) lid: InstanceType<typeof Lid>;
    constructor(lid: Box['lid']) {
      this.lid = clone(lid);
    }
  }
  const box = parse(Box, { lid: { size: 1 } });
  expect(brief(refusalOf(() => patch(box, { lid: { size: 50 } })).issues)).toEqual([
    'lid.size: notLessThanOrEqualTo',
  ]);
  merge(box, { lid: { size: 50 } });
  expect(patch(box, { lid: { size: 2 } }).lid.size).toBe(2);
});

test('after patchAsync, a child that keeps its parent in #private state has the one that was stored', async () => {
  class Leaf {
    #branch?: object;
    @Property(Integer) id = 0;
    join(branch: object): void {
      this.#branch = branch;
    }
    isOn(branch: object): boolean {
      return this.#branch === branch;
    }
  }
  @Entity({ construct: ({ name, leaf }) => new Branch(name, leaf) })
  class Branch {
    @Property(String) name: string;
    @Property(Leaf) leaf: Leaf;
    constructor(name: string, leaf: Leaf) {
      [this.name, this.leaf] = [name, leaf];
      leaf.join(this);
    }
  }
  const tree = defineModel('Tree', { branch: Branch }).parse({ branch: { name: 'old', leaf: {} } });
  const { branch } = await patchAsync(tree, { branch: { name: 'new' } });
  expect([branch.name, branch.leaf.isOn(branch)]).toEqual(['new', true]);
});
