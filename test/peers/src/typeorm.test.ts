import { describe, expect, test } from '@jest/globals';
import { DefinitionError, Entity, EnTT, Integer, minLength, omit, Property, Validate } from 'entt-models';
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

test.each<[string, () => ClassDecorator]>([
  ['Entity', () => orm.Entity()],
  ['ViewEntity', () => orm.ViewEntity({ expression: 'select 1' })],
  ['TableInheritance', () => orm.TableInheritance({ column: 'kind' })],
])("@Entity() above TypeORM's %s is refused, with the fix", (_, theirs) => {
  const declare = () => declareAbove(theirs());
  expect(declare).toThrow(DefinitionError);
  expect(declare).toThrow("Lost: put @Entity() of entt-models below TypeORM's class decorators");
});
