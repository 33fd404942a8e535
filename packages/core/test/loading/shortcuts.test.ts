// Where generated code leaves steps out, a user must not be able to tell.
import { inspect } from 'node:util';
import { afterEach, describe, expect, test } from '@jest/globals';
import { reactive } from 'vue';
import {
  clone,
  commit,
  configure,
  create,
  DateOnly,
  defineModel,
  EnTT,
  Entity,
  Integer,
  is,
  isChanged,
  parse,
  Property,
  rollback,
  safeParse,
  Serializable,
  serialize,
  stringify,
  Unknown,
} from 'entt-models';

describe('a small model of a fixed shape', () => {
  const made: string[] = [];
  class Point extends EnTT {
    mark = made.push('point');
    @Property(Integer) x!: number;
  }
  class Pin extends EnTT {
    mark = made.push('pin');
    @Property(Point) at!: Point;
    @Property(String) label!: string;
  }
  const good = { at: { x: 1 }, label: 'a' };

  afterEach(() => void delete (Object.prototype as any).label);

  test('runs each constructor once, from the outside in, for good input and for bad', () => {
    for (const load of [parse, create, safeParse] as any[]) load(Pin, good);
    safeParse(Pin, { ...good, label: 7 });
    expect(made.splice(0)).toEqual(Array(4).fill(['pin', 'point']).flat());
  });

  test('keeps to the limit on depth, of the call and of the settings', () => {
    expect(safeParse(Pin, good).ok && is(Pin, good)).toBe(true);
    expect(safeParse(Pin, good, { limits: { depth: 1 } }).ok).toBe(false);
    expect(() => parse(Pin, good, { limits: { depth: 0 } })).toThrow('limits.depth must be');
    configure({ limits: { depth: 1 } });
    expect([safeParse(Pin, good).ok, is(Pin, good)]).toEqual([false, false]);
  });

  test('reads no inherited value', () => {
    const inherits = { ...good, at: Object.create({ x: 1 }) };
    expect([safeParse(Pin, good).ok, safeParse(Pin, inherits).ok, is(Pin, inherits)]).toEqual([
      true,
      false,
      false,
    ]);
    Object.defineProperty(Object.prototype, 'label', { value: 'a', configurable: true, writable: true });
    expect([safeParse(Pin, { at: good.at }).ok, is(Pin, { at: good.at })]).toEqual([false, false]);
  });

  test('sees a name with brackets in a query', () => {
    expect(parse(Point, { x: '1', 'utm[a]': 'b' }, { source: 'query' }).x).toBe(1);
    expect(safeParse(Point, { x: '1', 'x[]': '2' }, { source: 'query' }).ok).toBe(false);
  });

  test('sees an unknown key at any level', () => {
    const more = { ...good, at: { x: 1, y: 2 } };
    expect([good, more].map((input) => is(Pin, input, { unknownKeys: 'reject' }))).toEqual([true, false]);
    expect(serialize(parse(Pin, more, { unknownKeys: 'keep' }))).toEqual(more);
  });
});

describe('instances with accessors', () => {
  let count = 0;
  class Tag extends EnTT {
    @Property(String) first = 'a';
    @Property(String, { readOnly: true }) id = 'b';
    local = 'c';
    @Property(String, { set: (text) => text.toUpperCase(), optional: true }) name?: string =
      count % 3 ? undefined : 'd';
    constructor() {
      super();
      if (count++ % 2) Object.assign(this, { odd: true });
    }
  }

  test('keep their keys, their order and their options, however each constructor leaves them', () => {
    for (let turn = (count = 0); turn < 12; turn++) {
      const tag = parse(Tag, { id: 'e' });
      const name = turn % 3 ? undefined : 'D';
      const expected = { first: 'a', id: 'e', local: 'c', name, ...(turn % 2 && { odd: true }) };
      expect(Object.entries(tag)).toEqual(Object.entries(expected));
      expect(inspect(tag)).toContain("id: 'e'");
      expect(() => (tag.id = 'f')).toThrow('read-only');
      tag.name = 'g';
      expect(tag.name).toBe('G');
    }
  });
});

describe('a long list of one model', () => {
  @Entity({ unknownKeys: 'keep' })
  class Row extends EnTT {
    @Property(Integer) id!: number;
    @Property(() => Row, { optional: true }) next?: any;
  }
  class Marked extends Row {
    @Property(Boolean) mark = true;
  }
  class Sheet extends EnTT {
    @Property(Row, { optional: true }) first?: Row;
    @Property([Row]) rows!: any[];
    @Property(Row, { optional: true }) last?: Row;
  }

  function sheet() {
    const rows: any[] = Array.from({ length: 300 }, (_, id) => parse(Row, { id }));
    rows.splice(
      1,
      6,
      undefined,
      null,
      parse(Marked, { id: 3 }),
      parse(Row, { id: 4, kept: [1] }),
      rows[0],
      reactive(rows[7]),
    );
    [rows[8].next, rows[9].next] = [rows[9], rows[8]];
    return Object.assign(new Sheet(), { first: rows[10], rows, last: rows[11] });
  }

  test('is cloned with its odd items, its sharing and its cycles', () => {
    const original = sheet();
    const { first, rows, last } = clone(original);
    expect(rows.slice(1, 5)).toEqual([undefined, null, expect.any(Marked), { id: 4, kept: [1] }]);
    expect(rows.filter((row) => row && original.rows.includes(row))).toEqual([]);
    const places = [rows[5], rows[7], rows[8].next, rows[9].next, first, last].map((row) =>
      rows.indexOf(row),
    );
    expect(places).toEqual([0, 6, 9, 8, 10, 11]);
  });

  test('is committed item by item', () => {
    const original = commit(sheet());
    const row = original.rows[299];
    row.id = -1;
    expect([original, row, original.rows[298]].map((each) => isChanged(each))).toEqual([true, true, false]);
    expect(rollback(original).rows[299]).toBe(row);
    expect(row.id).toBe(299);
  });
});

describe('a model that another holds', () => {
  test('is written as it is declared now, even if that has changed since the first write', () => {
    class User extends EnTT {
      @Property(String) password = 'secret';
    }
    class Team extends EnTT {
      @Property([User]) users = [new User()];
    }
    const team = new Team();
    expect([stringify(team), stringify(team)]).toEqual(Array(2).fill('{"users":[{"password":"secret"}]}'));
    (Serializable({ serialize: false }) as any)(User.prototype, 'password');
    expect([stringify(team), stringify(team.users[0])]).toEqual(['{"users":[{}]}', '{}']);
  });

  test('shows a mistake in its output only when it is written', () => {
    const Clash = defineModel(
      'Clash',
      { a: { type: String, alias: 'b' }, b: String },
      { unknownKeys: 'keep' },
    );
    const Holder = defineModel('Holder', { clash: { type: Clash, optional: true } });
    expect([stringify(parse(Holder, {})), stringify(parse(Holder, {}))]).toEqual(['{}', '{}']);
    expect(is(Clash, { b: 'x' })).toBe(true);
    expect(() => stringify(parse(Holder, { clash: { b: 'x' } }))).toThrow('are written to the same place');
  });
});

test.each(['2027-01-05', '1927-01-05'])('a subclass of Date is written in UTC: %s', (day) => {
  class Zoned extends Date {
    override toISOString = () => 'in its own zone';
  }
  const Event = defineModel('Event', { day: DateOnly, at: Date });
  const event = Object.assign(new Event(), { day: new Zoned(day), at: new Zoned(day) });
  expect(serialize(event)).toEqual({ day, at: `${day}T00:00:00.000Z` });
});

describe('the text of an instance', () => {
  class Inner extends EnTT {
    @Property(String, { optional: true }) text?: string;
  }
  class Outer extends EnTT {
    @Property(Unknown, { optional: true }) @Serializable({ alias: 'a"\\\n' }) any?: unknown;
    @Property(Inner, { optional: true }) inner?: unknown;
    @Property(Number, { optional: true }) @Serializable({ alias: '1' }) number?: number;
  }
  class Longer extends Inner {
    @Property(Integer) more = 1;
  }
  const keyed = { toJSON: (key: string) => `at ${key}` };

  test.each<object>([
    {},
    ...['', '"', '\\', '\n', '\u007f\u2028', '😀', '\ud83d', 'a\n'].map((text) => ({
      inner: create(Inner, { text }),
    })),
    ...[-0, NaN, Infinity, 1e21, 1n, null, true, [undefined], new Date(0), keyed, [keyed], Symbol()].map(
      (any) => ({ any }),
    ),
    ...[new Inner(), new Longer(), 'text', [1], keyed].map((inner) => ({ inner })),
    { any: 1, number: 2 },
  ])('is what JSON.stringify makes of its wire data: %p', (values) => {
    const outer = Object.assign(new Outer(), values);
    const expected = JSON.stringify(serialize(outer));
    expect([stringify(outer), stringify(outer)]).toEqual([expected, expected]);
  });
});
