// An app that loads the bridge late, and in both builds: node two-bridges.mjs <the first build> <the second>
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { Expose, instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { MinLength, ValidateNested, validateSync } from 'class-validator';

const load = (format, name) => (format === 'ESM' ? import(name) : createRequire(import.meta.url)(name));
const formats = process.argv.slice(2);
const cores = [await load(formats[0], 'entt-models'), await load(formats[1], 'entt-models')];

class Named {}
MinLength(2)(Named.prototype, 'name');
Expose({ name: 'full_name' })(Named.prototype, 'name');

let checks = 0;
const counted = cores[0].rule('short', (town) => ++checks && town.length > 1);
class User extends Named {
  static props = { town: { type: String, rules: counted } };
}
class Lone {
  static props = { town: String };
}

const good = { full_name: 'Ann', town: 'Ulm' };
const bad = { full_name: 'A', town: 'U' };
const faultsIn = (core, type) => core.safeParse(type, bad).issues.map(({ path }) => path[0]);
const before = cores.map((core) => faultsIn(core, User));
const early = Object.assign(new User(), { name: 'Ann', town: 'Ulm' });
const writtenBefore = cores[0].serialize(early);
const schemaBefore = cores[0].schemaOf(Lone);
validateSync(plainToInstance(User, bad));

const bridges = [await load(formats[0], 'entt-models/bridge'), await load(formats[1], 'entt-models/bridge')];

test('a model that was used before the bridge was loaded gains its other half, and no other model changes', () => {
  assert.deepEqual(before, [['town'], ['town']]);
  for (const core of cores) assert.deepEqual(faultsIn(core, User), ['town', 'name']);
  assert.deepEqual([writtenBefore, cores[0].serialize(early)], [{ town: 'Ulm' }, good]);
  assert.equal(cores[0].schemaOf(Lone), schemaBefore);
});

test('a model is asked once', () => {
  checks = 0;
  const errors = validateSync(plainToInstance(User, bad));

  assert.deepEqual([errors.map(({ property }) => property), checks], [['town', 'name'], 1]);
  assert.deepEqual(instanceToPlain(plainToInstance(User, good)), good);
});

test("each build's modelOf works with each core", () => {
  class Team {}
  ValidateNested()(Team.prototype, 'lead');
  Type(() => Named)(Team.prototype, 'lead');

  assert.notEqual(bridges[0].modelOf, bridges[1].modelOf);
  for (const core of cores) {
    for (const { modelOf } of bridges) {
      const model = modelOf(Team, { whitelist: true });
      assert.deepEqual(core.serialize(core.parse(model, { lead: good })), { lead: { full_name: 'Ann' } });
      assert.throws(() => core.parse(model, { lead: bad }), /lead.full_name/);
    }
  }
});
