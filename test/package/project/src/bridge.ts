// The model has standard decorators, so those of class-validator are called by hand.
import assert from 'node:assert/strict';
import { instanceToPlain, plainToInstance } from 'class-transformer';
import { MinLength, validateSync } from 'class-validator';
import { Entity, minLength, parse, Property, safeParse, Serializable, Validate } from 'entt-models';
import { modelOf } from 'entt-models/bridge';

class Named {
  name!: string;
}
MinLength(2)(Named.prototype, 'name');

@Entity({ naming: 'snake_case' })
class User extends Named {
  @Property(String) @Validate(minLength(2)) homeTown!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

const good = { name: 'Ann', home_town: 'Ulm', password: 'secret' };
const bad = { ...good, name: 'A', home_town: 'U' };
assert.deepEqual(instanceToPlain(plainToInstance(User, good)), { name: 'Ann', home_town: 'Ulm' });
assert.deepEqual(
  validateSync(plainToInstance(User, bad)).map(({ property }) => property),
  ['homeTown', 'name'],
);
assert.throws(() => parse(User, bad), /2 issues/);
assert.equal(safeParse(modelOf(Named), bad).ok, false);
// @ts-expect-error: the declarations were found, so this is not `any`
assert.equal(parse(modelOf(Named), good).title, undefined);

console.log('bridge works');
