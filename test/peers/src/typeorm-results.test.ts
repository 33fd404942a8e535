import { beforeAll, describe, expect, jest, test } from '@jest/globals';
// prettier-ignore
import { DateOnly, Entity, EnTT, Integer, minLength, parsePatch, patch, Property, Serializable, tupleOf, unionOf, Validate } from 'entt-models';
import * as orm from 'typeorm';
import { useDatabase } from './support/database';
import { sent, useZone, ZONES } from './support/returns';

const asDay: orm.ValueTransformer = {
  to: (day: unknown) => (day instanceof Date ? day.toISOString().slice(0, 10) : day),
  from: (text: string | null) => text && new Date(text),
};

@orm.Entity()
@Entity({ naming: 'snake_case' })
class Team extends EnTT {
  @orm.PrimaryGeneratedColumn() @Property(Integer, { optional: true }) id?: number;
  @orm.Column() @Property(String) @Validate(minLength(2)) fullName!: string;
  @orm.Column('text', { nullable: true }) @Property(String, { optional: true, nullable: true }) motto?:
    string | null;
  @orm.Column('date', { transformer: asDay }) @Property(DateOnly) founded!: Date;
  @orm.OneToMany(() => Member, (member) => member.team, { cascade: true })
  @Property([() => Member], { optional: true })
  members?: Member[];
}

@orm.Entity()
@Entity()
class Member extends EnTT {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column() @Property(String) role!: string;
  @orm.Column() @Property(String) @Serializable({ serialize: false }) pin!: string;
  @orm.ManyToOne(() => Team, (team) => team.members)
  @Property(() => Team, { optional: true })
  @Serializable({ serialize: false, deserialize: false })
  team?: orm.Relation<Team>;
}

@orm.Entity()
class Shop {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column('text', { nullable: true }) note!: string | null;
  @orm.Column('date') opened!: string;
  /** As PostgreSQL's and MySQL's drivers give a decimal. */
  @orm.Column('text') rent!: string;
  @orm.OneToMany(() => Item, (item) => item.shop) items!: Promise<Item[]>;
}

@orm.Entity()
class Item {
  @orm.PrimaryGeneratedColumn() @Property(Integer) id!: number;
  @orm.Column() cost!: number;
  @orm.ManyToOne(() => Shop, (shop) => shop.items, { lazy: true })
  @Property(() => ShopView, { optional: true })
  shop!: Promise<Shop> & ShopView;
}

const Depot = new orm.EntitySchema<{ id: number; items: Promise<object[]> }>({
  name: 'Depot',
  columns: { id: { type: Number, primary: true } },
  relations: {
    items: {
      type: 'many-to-many',
      target: 'Depot',
      joinTable: { inverseJoinColumn: { name: 'part' } },
      lazy: true,
    },
  },
});

class ShopView {
  @Property(String, { optional: true }) note?: string;
  @Property(DateOnly) opened!: Date;
  @Property(Number) rent!: number;
}
class ItemView {
  @Property(Integer) id!: number;
}
class MaybeStocked {
  @Property(Integer) id!: number;
  @Property([ItemView], { optional: true }) items?: ItemView[];
}
class Stocked {
  @Property([ItemView]) items!: ItemView[];
  @Property(Integer) get count() {
    return this.items.length;
  }
}

const database = useDatabase([Team, Member, Shop, Item, Depot]);
const { manager } = database;
const findShop = (relations = {}) => manager.findOneOrFail(Shop, { where: { id: 1 }, relations });

beforeAll(async () => {
  await manager.insert(Shop, { id: 1, note: null, opened: '2027-01-05', rent: '1200.50' });
  await manager.insert(Depot, { id: 1 });
  await manager.query('insert into item (id, cost, shopId) values (7, 3, 1)');
});

describe.each(ZONES)('TypeORM in %s', (zone, offset) => {
  useZone(zone, offset);

  test('one class is loaded, patched, saved and returned, with a back reference', async () => {
    const input = { full_name: 'Ops', founded: '2027-01-05', members: [{ role: 'lead', pin: '1' }] };
    const { id } = await manager.save(Team.parse(input));
    const find = () => manager.findOneOrFail(Team, { where: { id }, relations: { members: true } });
    const team = await find();
    team.members![0]!.team = team;
    await manager.save(patch(team, parsePatch(Team, { full_name: 'Sales' })));

    const expected = {
      id,
      full_name: 'Sales',
      motto: null,
      founded: '2027-01-05',
      members: [{ role: 'lead' }],
    };
    expect([await sent(Team, team), await sent(Team, await find())]).toEqual([expected, expected]);
    expect(await manager.query('select founded from team where id = ?', [id])).toEqual([
      { founded: '2027-01-05' },
    ]);
  });

  test('a day, a decimal and a null go out as their fields say', async () => {
    expect(await sent(ShopView, await findShop())).toEqual({ opened: '2027-01-05', rent: 1200.5 });
  });
});

describe('a lazy relation', () => {
  const withoutQuery = async (send: () => Promise<unknown>) => {
    const load = jest.spyOn(database.relationLoader, 'load');
    const result = await send();
    expect(load).not.toHaveBeenCalled();
    load.mockRestore();
    return result;
  };

  test('is written if it was joined or awaited', async () => {
    const [joined, awaited] = [await findShop({ items: true }), await findShop()];
    await awaited.items;
    const expected = { items: [{ id: 7 }], count: 1 };
    expect(await withoutQuery(() => sent([Stocked], [joined, awaited]))).toEqual([expected, expected]);
  });

  test('is left out of an optional field if it was not loaded', async () => {
    const shop = await findShop();
    expect(await withoutQuery(() => sent(MaybeStocked, shop))).toEqual({ id: 1 });
  });

  test('is not loaded inside a tuple or a union, or on an entity without a class', async () => {
    const page = await manager.findAndCount(Shop);
    expect(await withoutQuery(() => sent(unionOf([MaybeStocked], String), page[0]))).toEqual([{ id: 1 }]);
    expect(await withoutQuery(() => sent(tupleOf([MaybeStocked], Integer), page))).toEqual([[{ id: 1 }], 1]);
    const depot = await manager.findOneByOrFail(Depot, { id: 1 });
    expect(await withoutQuery(() => sent(MaybeStocked, depot))).toEqual({ id: 1 });
    await depot.items;
    expect(await withoutQuery(() => sent(MaybeStocked, depot))).toEqual({ id: 1, items: [] });
  });

  test('is an error in a required field if it was not loaded', async () => {
    const shop = await findShop();
    expect(await withoutQuery(() => sent(Stocked, shop))).toContain(
      'items: must be a list (it was not loaded: load it with the query, or make the field optional)',
    );
  });

  test.each([Item, undefined])('is not loaded by an entity that is a model (@Returns: %p)', async (type) => {
    const item = await manager.findOneByOrFail(Item, { id: 7 });
    expect(await withoutQuery(() => sent(type, item))).toEqual({ id: 7 });
    await item.shop;
    expect((await sent(type, item)).shop.opened).toBe('2027-01-05');
  });
});

describe('a column that does not fit its field', () => {
  class Noted {
    @Property(String) note!: string;
  }
  class Named {
    @Property(String) id!: string;
  }

  test('is an error that names the field and the fix', async () => {
    const shop = await findShop();
    expect(await sent(Noted, shop)).toContain(
      'note: must be a string (the row has null: make the field nullable',
    );
    expect(await sent(Named, shop)).toContain('id: must be a string (the row has a value of type number');
    shop.rent = '1234567890.1234567891';
    expect(await sent(ShopView, shop)).toMatch(
      /rent: must be .*would lose digits: declare the field as String/,
    );
  });

  test('is no error in a field that the context leaves out', async () => {
    @Entity({ contexts: { full: {} } })
    class Brief {
      @Property(Integer) id!: number;
      @Property([ItemView]) @Serializable({ serialize: ['full'] }) items!: ItemView[];
    }
    expect(await sent(Brief, await findShop())).toEqual({ id: 1 });
  });
});
