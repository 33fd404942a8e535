import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import * as orm from '@mikro-orm/libsql';
// prettier-ignore
import { DateOnly, Integer, minLength, parse, parsePatch, patch, Property, Serializable, Validate } from 'entt-models';
import { sent, useZone, ZONES } from './support/returns';

@orm.Entity()
class Team {
  @orm.PrimaryKey() @Property(Integer, { optional: true }) id!: number;
  @orm.Property() @Property(String) @Validate(minLength(2)) name!: string;
  @orm.OneToMany(() => Member, 'team') members = new orm.Collection<Member>(this);

  @Property([() => Member], { optional: true })
  @Serializable({ alias: 'members' })
  get loadedMembers(): Member[] | undefined {
    return this.members.isInitialized() ? this.members.getItems() : undefined;
  }
}

@orm.Entity()
class Member {
  @orm.PrimaryKey() id!: number;
  @orm.Property() @Property(String) role!: string;
  @orm.Property() @Property(String) @Serializable({ serialize: false }) pin!: string;
  @orm.ManyToOne(() => Team) team!: orm.Rel<Team>;
  @orm.ManyToOne(() => Shop, { nullable: true, ref: true }) shop?: orm.Ref<Shop>;
}

@orm.Entity()
class Shop {
  @orm.PrimaryKey() id!: number;
  @orm.Property({ type: 'text', nullable: true }) note!: string | null;
  @orm.Property({ type: 'date' }) opened!: string;
  @orm.Property({ type: 'decimal', scale: 2 }) rent!: string;
  @orm.Property({ type: 'bigint' }) visits!: bigint;
  @orm.Property({ type: 'text', lazy: true, ref: true }) story!: orm.Ref<string>;
  @orm.OneToMany(() => Member, 'shop') staff = new orm.Collection<Member>(this);
}

@orm.Entity()
class Safe {
  @orm.PrimaryKey() id!: number;
  @orm.Property({ hidden: true }) @Property(String) code!: string;
}

class Key {
  @Property(Integer) id!: number;
}
class Role {
  @Property(String) role!: string;
  @Property(String) get title() {
    return this.role.toUpperCase();
  }
}
class ShopView {
  @Property(String, { optional: true }) note?: string;
  @Property(DateOnly) opened!: Date;
  @Property(Number) rent!: number;
  @Property(Integer) visits!: number;
  @Property(String, { optional: true }) story?: string;
  @Property([Role], { optional: true }) staff?: Role[];
}
class Staffed {
  @Property([Role]) staff!: Role[];
}

const SHOP = { opened: '2027-01-05', rent: 1200.5, visits: 12 };
const queries: string[] = [];
let database: orm.MikroORM;

beforeAll(async () => {
  database = await orm.MikroORM.init({
    dbName: ':memory:',
    entities: [Team, Member, Shop, Safe],
    debug: ['query'],
    logger: (query) => queries.push(query),
  });
  await database.schema.createSchema();
  const em = database.em.fork();
  await em.insert(Team, { id: 1, name: 'Ops' });
  await em.insert(Shop, { id: 1, opened: '2027-01-05', rent: '1200.50', visits: 12n, story: 'Long' } as any);
  await em.insert(Member, { id: 1, role: 'lead', pin: 'secret', team: 1, shop: 1 });
});
afterAll(() => database.close());

const find = <T extends object>(type: new () => T, ...populate: any[]) =>
  database.em.fork().findOneOrFail(type, 1 as any, { populate });

const sentAsLoaded: typeof sent = async (type, result) => {
  const before = queries.length;
  const body = await sent(type, result);
  expect([before > 0, queries.slice(before)]).toEqual([true, []]);
  return body;
};

test('one class is parsed, saved, loaded, patched and returned, with a back reference', async () => {
  const created = parse(Team, { name: 'Legal' });
  created.members.add(parse(Member, { role: 'clerk', pin: 'secret' }));
  await database.em.fork().persist(created).flush();

  const em = database.em.fork();
  const team = await em.findOneOrFail(Team, created.id, { populate: ['members'] });
  patch(team, parsePatch(Team, { name: 'Sales' }));
  await em.flush();

  const expected = { id: created.id, name: 'Sales', members: [{ role: 'clerk' }] };
  expect([await sentAsLoaded(Team, team), await sentAsLoaded(undefined, team)]).toEqual([expected, expected]);
  const stored = await database.em.fork().findOneOrFail(Team, created.id);
  expect(await sentAsLoaded(Team, stored)).toEqual({ id: created.id, name: 'Sales' });
});

describe.each(ZONES)('in %s', (zone, offset) => {
  useZone(zone, offset);

  test('columns go out as their fields say, without what was not loaded', async () => {
    expect(await sentAsLoaded(ShopView, await find(Shop))).toEqual(SHOP);
  });
});

describe('a Collection', () => {
  const staff = [{ role: 'lead', title: 'LEAD' }];

  test('is a list once it is loaded, in a field or as the result', async () => {
    const shop = await find(Shop, 'staff', 'story');
    expect(await sentAsLoaded(ShopView, shop)).toEqual({ ...SHOP, story: 'Long', staff });
    expect(await sentAsLoaded(Staffed, { staff: shop.staff })).toEqual({ staff });
    expect(await sentAsLoaded([Role], shop.staff)).toEqual(staff);
  });

  test('is an error where it is required and was not loaded', async () => {
    const shop = await find(Shop);
    expect(await sentAsLoaded(Staffed, shop)).toContain('staff: must be a list (it was not loaded');
    expect(await sentAsLoaded([Role], shop.staff)).toContain('must be a list (it was not loaded');
  });

  test('keeps the hidden fields of its models hidden without @Returns', async () => {
    const shop = await find(Shop, 'staff');
    expect(await sentAsLoaded(undefined, { all: shop.staff })).toEqual({ all: [{ role: 'lead' }] });
    shop.visits = 12 as any;
    expect((await sentAsLoaded(undefined, shop)).staff).toEqual([{ role: 'lead' }]);
  });
});

describe('a reference', () => {
  class Keys {
    @Property(Key) team!: Key;
    @Property(Key) shop!: Key;
  }
  class Placed {
    @Property(ShopView) shop!: ShopView;
  }
  class MaybePlaced {
    @Property(String) role!: string;
    @Property(ShopView, { optional: true }) shop?: ShopView;
  }

  test('is written once it is loaded', async () => {
    expect(await sentAsLoaded(Placed, await find(Member, 'shop'))).toEqual({ shop: SHOP });
  });

  test('gives its key if that is enough, and is otherwise left out or an error', async () => {
    const member = await find(Member);
    expect(await sentAsLoaded(Keys, member)).toEqual({ team: { id: 1 }, shop: { id: 1 } });
    expect(await sentAsLoaded(MaybePlaced, member)).toEqual({ role: 'lead' });
    expect(await sentAsLoaded(Placed, member)).toContain('shop: must be an object (it was not loaded');
  });
});

test('a field that only MikroORM hides is refused, with the fix', async () => {
  const safe = database.em.fork().create(Safe, { id: 1, code: 'secret' });
  expect(await sent(undefined, safe)).toContain("Safe.code would be sent, because MikroORM's hidden");
  await expect(sent(Safe, safe)).rejects.toThrow('Safe.code would be sent');
});
