import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  email,
  Entity,
  EnTT,
  Integer,
  issuesOf,
  min,
  minLength,
  parse,
  parsePatch,
  present,
  Property,
  Serializable,
  serialize,
  Validate,
} from 'entt-models';
import { brief, codesFrom } from '../support/issues';

@Entity({ contexts: { reference: { include: ['id'] }, strict: { rules: { name: minLength(5) } } } })
class Team extends EnTT {
  @Property(Integer) id!: number;
  @Property(String) @Validate(minLength(2)) name!: string;
}

@Entity({
  contexts: {
    create: { exclude: ['id'], rules: { password: [minLength(8)] }, nested: { team: 'reference' } },
    login: { include: ['email', 'password'] },
    edit: { optional: ['email', 'password'] },
    imported: { rules: { email: [] }, nested: { team: false } },
  },
})
class User extends EnTT {
  @Property(Integer) @Validate(min(1)) id!: number;
  @Property(String) @Validate(present(), email()) email!: string;
  @Property(String) @Validate(minLength(4)) password!: string;
  @Property(Team) team!: Team;
  @Property(String) @Serializable({ serialize: ['admin'], deserialize: ['admin'] }) role = 'member';
}

const good = { id: 1, email: 'sales@example.com', password: 'four', team: { id: 2, name: 'Ops' } };

describe.each<[string, string | undefined, object, string[]]>([
  ['no context', undefined, {}, []],
  ['include checks only its fields', 'login', { id: 0, team: undefined }, []],
  ['rules outside any context still run', 'login', { email: 'x' }, ['email: invalidEmail']],
  ['exclude leaves a field out', 'create', { id: 0, password: 'eight ch' }, []],
  ['rules replace those of the field', 'create', { password: 'ab' }, ['password: isTooShort']],
  ['no rules at all leave the type', 'imported', { email: 5 }, ['email: wrongType']],
  ['an empty list drops the rules', 'imported', { email: 'x' }, []],
  [
    'an optional field may be absent, whatever its rules say',
    'edit',
    { email: undefined, password: undefined },
    [],
  ],
  ['an optional field is checked when present', 'edit', { password: 'ab' }, ['password: isTooShort']],
  ['a nested model is sent into another context', 'create', { password: 'eight ch', team: { id: 2 } }, []],
  ['and is checked there', 'create', { password: 'eight ch', team: {} }, ['team.id: required']],
  ['a nested model is left unchecked', 'imported', { team: { name: 5 } }, []],
  ['a context that only a nested model has reaches it', 'strict', {}, ['team.name: isTooShort']],
])('%s', (_, context, changes, expected) => {
  const input = { ...good, ...changes };

  test('when loading', () => {
    expect(codesFrom(User, input, { context })).toEqual(expected);
  });

  test('when validating', () => {
    expect(brief(issuesOf(User.cast(input), { context }))).toEqual(expected);
  });
});

test('a load takes nothing from outside its context', () => {
  expect({ ...User.parse(good, { context: 'login' }) }).toEqual({
    email: good.email,
    password: 'four',
    role: 'member',
  });
});

test('an unchecked nested model is still an instance', () => {
  expect(User.parse({ ...good, team: {} }, { context: 'imported' }).team).toBeInstanceOf(Team);
});

test('writing follows the context, into nested models', () => {
  const user = User.parse(good);
  expect(user.serialize({ context: 'create' })).toEqual({
    email: good.email,
    password: 'four',
    team: { id: 2 },
  });
  expect(serialize([user], { context: 'login' })).toEqual([{ email: good.email, password: 'four' }]);
});

test('a field that lists contexts crosses the wire in those alone', () => {
  const input = { ...good, role: 'owner' };
  expect([undefined, 'edit', 'admin'].map((context) => User.parse(input, { context }).role)).toEqual([
    'member',
    'member',
    'owner',
  ]);
  const user = User.parse(good);
  expect([undefined, 'edit', 'admin'].map((context) => user.serialize({ context }).role)).toEqual([
    undefined,
    undefined,
    'member',
  ]);
});

test.each<[string, (options: { context: string }) => unknown]>([
  ['parse', (options) => User.parse(good, options)],
  ['safeParse of bad input', (options) => User.safeParse(null, options)],
  ['a list', (options) => parse([User], [good], options)],
  ['cast', (options) => User.cast(good, options)],
  ['validate', (options) => User.parse(good).validate(options)],
  ['serialize', (options) => User.parse(good).serialize(options)],
])('an unknown context throws in %s, and the known ones are named', (_, call) => {
  expect(() => call({ context: 'signup' })).toThrow(DefinitionError);
  expect(() => call({ context: 'signup' })).toThrow(/User has no context "signup" \(it has: .*login/);
});

test('one model that knows the context is enough for a mixed list', () => {
  const [user, team] = [User.parse(good), Team.parse(good.team)];
  expect([
    issuesOf([team, user], { context: 'login' }),
    issuesOf([user, team], { context: 'login' }),
  ]).toEqual([[], []]);
});

test.each([
  [{ include: ['a'], exclude: [] }, 'give include or exclude, not both'],
  [{ optional: ['b'] }, 'there is no field "b"'],
  [{ nested: { a: 'other' } }, 'holds no model with the context "other"'],
])('the context %j is a mistake', (edit, words) => {
  expect(() =>
    defineModel('Model', { a: String }, { contexts: { edit } }).parse({}, { context: 'edit' }),
  ).toThrow(words);
});

test.each([
  ['has a context of its own', 'create'],
  ['is unchecked', 'imported'],
])('the depth limit counts a nested model that %s', (_, context) => {
  const input = { ...good, password: 'long enough' };
  expect(codesFrom(User, input, { context, limits: { depth: 2 } })).toEqual([]);
  expect(codesFrom(User, input, { context, limits: { depth: 1 } })).toEqual(['team: tooDeep']);
});

test('an unchecked nested model is loaded whole, past the issue limit, and none of its rules runs', () => {
  const judged: unknown[] = [];
  const Row = defineModel('Row', { size: { type: Number, rules: (size: number) => judged.push(size) > 0 } });
  const Sheet = defineModel('Sheet', { rows: [Row] }, { contexts: { raw: { nested: { rows: false } } } });
  const input = { rows: [{ size: 'a' }, { size: 'b' }, { size: 'c' }, { size: 1 }] };
  const { rows } = Sheet.parse(input, { context: 'raw', limits: { issues: 1 } });
  expect(rows.map(({ size }) => size)).toEqual(['a', 'b', 'c', 1]);
  expect(judged).toEqual([]);
});

test('a patch leaves a nested model unchecked if its context says so', () => {
  const { team } = parsePatch(User, { team: { name: 'x' } }, { context: 'imported' });
  expect(team).toBeInstanceOf(Team);
  expect(team?.name).toBe('x');
});

describe("a subclass's context of the same name", () => {
  const Card = defineModel('Card', { number: String }, { contexts: { masked: { exclude: ['number'] } } });
  const shown = (parent: object, own: object) => {
    const contexts = { web: { nested: { card: 'masked' }, ...parent } };
    @Entity({ contexts: { web: own } })
    class Employee extends defineModel('Person', { name: String, email: String, card: Card }, { contexts }) {
      @Property(Number) salary = 1;
      @Property(Number) desk = 2;
    }
    const employee = Employee.create({ name: 'a', email: 'e', card: { number: '4242' } });
    return JSON.stringify(employee.serialize({ context: 'web' }))
      .match(/\w+(?=":)/g)!
      .join(' ');
  };

  test.each([{ exclude: ['email'] }, { include: ['name', 'card'] }])(
    'goes on hiding what %j hid',
    (parent) => {
      expect(shown(parent, { exclude: ['salary'] })).toBe('name card desk');
    },
  );

  test('shows more only if it says so', () => {
    expect(shown({ exclude: ['email'] }, { include: ['email'] })).toBe('email');
    expect(shown({ exclude: ['email'] }, { exclude: ['salary'], inherit: false })).toBe(
      'name email card number desk',
    );
  });
});

test("a subclass's context that names no fields keeps its parent's list", () => {
  @Entity({ contexts: { card: { optional: ['name'] } } })
  class Clerk extends defineModel('Person', { name: String }, { contexts: { card: { include: ['name'] } } }) {
    @Property(Number) salary = 1;
  }
  expect(Clerk.create({ name: 'a' }).serialize({ context: 'card' })).toEqual({ name: 'a' });
});
