import { describe, expect, test } from '@jest/globals';
import {
  DefinitionError,
  Entity,
  EnTT,
  Integer,
  minLength,
  omit,
  patch,
  Property,
  Serializable,
  storedAs,
  Validate,
} from 'entt-models';
import * as orm from 'typeorm';
import { useDatabase } from './support/database';
import { declareAbove } from './support/order';

@orm.Entity('teams')
@Entity({ naming: 'snake_case' })
class Team extends EnTT {
  @orm.PrimaryGeneratedColumn() @Property(Integer, { optional: true }) id?: number;
  @orm.Column() @Property(String, { set: (name) => name.trim() }) @Validate(minLength(2)) fullName!: string;
  @orm.OneToMany(() => Member, (member) => member.team, { cascade: true })
  @Property([() => Member], { optional: true })
  members?: Member[];
}

@orm.Entity('members')
@Entity()
class Member extends EnTT {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column() @Property(String) role!: string;
  @orm.ManyToOne(() => Team, (team) => team.members) team!: orm.Relation<Team>;
}

describe("@Entity() below TypeORM's", () => {
  const database = useDatabase([Team, Member]);

  test('saves a parsed model, and loads it as one, with its relations', async () => {
    const { id } = await database.manager.save(Team.parse({ full_name: 'Ops', members: [{ role: 'lead' }] }));
    const team = await database
      .getRepository(Team)
      .findOneOrFail({ where: { id }, relations: { members: true } });
    expect(team).toBeInstanceOf(Team);
    expect(team.members![0]).toBeInstanceOf(Member);
    expect(team.serialize()).toEqual({ id, full_name: 'Ops', members: [{ role: 'lead' }] });
  });

  test('applies the options and rules of a field to a loaded row', async () => {
    const { id } = await database.manager.save(new Team({ fullName: 'Sales' }));
    const team = await database.manager.findOneByOrFail(Team, { id });
    team.fullName = ' x ';
    expect([team.fullName, team.errors.fullName![0]!.type]).toEqual(['x', 'isTooShort']);
  });

  test('takes a derived model as the values of a row', async () => {
    const draft = omit(Team, ['id', 'members']).parse({ id: 99, full_name: 'Legal' });
    const { id } = await database.getRepository(Team).save({ ...draft });
    expect(id).not.toBe(99);
    expect((await database.manager.findOneByOrFail(Team, { id })).fullName).toBe('Legal');
  });
});

describe('storedAs, as the transformer of a column', () => {
  @Entity({ migrations: [({ pin, ...rest }) => ({ ...rest, code: pin })] })
  class Lock extends EnTT {
    @Property(String, { set: (code) => `h(${code})` }) @Serializable({ serialize: false }) code!: string;
    @Property(Date) setAt = new Date(0);
  }

  @orm.Entity('doors')
  class Door {
    @orm.PrimaryGeneratedColumn() id!: number;
    @orm.Column('simple-json', { nullable: true, transformer: storedAs(Lock) }) lock!: Lock | null;
  }
  const database = useDatabase([Door]);
  const saved = async (door: Partial<Door>) => {
    const { id } = await database.manager.save(Object.assign(new Door(), door));
    return database.manager.findOneByOrFail(Door, { id });
  };

  test('brings a model back equal, and saves an edit inside it', async () => {
    const door = await saved({ lock: Lock.create({ code: '1' }) });
    expect(door.lock).toStrictEqual(Lock.create({ code: '1' }));
    patch(door.lock!, { code: '2' });
    expect((await saved(door)).lock!.code).toBe('h(2)');
    expect((await saved({ lock: null })).lock).toBeNull();
  });

  test('migrates an old row', async () => {
    await database.query(`insert into doors (id, lock) values (99, '{"pin":"h(7)"}')`);
    expect((await database.manager.findOneByOrFail(Door, { id: 99 })).lock!.code).toBe('h(7)');
  });
});

test.each<[string, () => ClassDecorator]>([
  ['Entity', () => orm.Entity()],
  ['ViewEntity', () => orm.ViewEntity({ expression: 'select 1' })],
  ['TableInheritance', () => orm.TableInheritance({ column: 'kind' })],
])("@Entity() above TypeORM's %s is refused, with the fix", (_, theirs) => {
  const declare = () => declareAbove(theirs());
  expect(declare).toThrow(DefinitionError);
  expect(declare).toThrow("Lost: put @Entity() of entt-models below TypeORM's class decorators");
});
