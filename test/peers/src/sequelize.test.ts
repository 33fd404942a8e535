import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Property, Serializable } from 'entt-models';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { freePort, HOST } from '../../support/ports';
import { sent } from './support/returns';

class Member extends Model {
  @Property(String) @Serializable({ alias: 'user_name' }) declare name: string;
  @Property(String) @Serializable({ serialize: false }) declare password: string;
}

/** It is no model. */
class Team extends Model {}

let database: Sequelize;
let server: PGLiteSocketServer;
const postgres = new PGlite();

beforeAll(async () => {
  const port = await freePort();
  await (server = new PGLiteSocketServer({ db: postgres, host: HOST, port })).start();
  database = new Sequelize({
    dialect: 'postgres',
    host: HOST,
    port,
    username: 'postgres',
    pool: { max: 1 },
    logging: false,
  });
  const options = { sequelize: database, timestamps: false };
  Member.init({ name: DataTypes.TEXT, password: DataTypes.TEXT }, options);
  Team.init({ title: DataTypes.TEXT }, options);
  Team.hasMany(Member, { as: 'members', foreignKey: 'teamId' });
  await database.sync();
  await Team.create(
    { title: 'Ops', members: [{ name: 'buyer', password: 'secret' }] },
    { include: 'members' },
  );
});

afterAll(async () => {
  await database.close();
  await server.stop();
  await postgres.close();
});

test('a model that a parent includes is written by its class', async () => {
  const teams = await Team.findAll({ include: 'members' });
  expect(await sent(undefined, teams)).toEqual([{ id: 1, title: 'Ops', members: [{ user_name: 'buyer' }] }]);
});
