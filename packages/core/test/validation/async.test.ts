import { describe, expect, jest, test } from '@jest/globals';
// prettier-ignore
import {
  defineModel, DefinitionError, each, email, issuesOf, maxLength, parseAsync, patchAsync, rule, unionOf, validateAsync, when,
  type RuleSpec, type ValidationError,
} from 'entt-models';
import { brief, codesFrom } from '../support/issues';

function database(...taken: string[]) {
  return { has: jest.fn(async (value: string) => taken.includes(value)) };
}

const free = rule('taken', async (value, _, { services }) => !(await services.has(value)));
const User = defineModel('User', {
  email: { type: String, alias: 'mail', rules: [email(), free] },
  age: Number,
});
const issuesIn = (call: Promise<unknown>) =>
  call.then(
    () => [],
    (error: ValidationError) => error.issues ?? Promise.reject(error),
  );
const codesIn = async (call: Promise<unknown>) => brief(await issuesIn(call));
const USED = 'sales@example.com';

test('an async rule is reported beside the others, in its place', async () => {
  const call = parseAsync([User], [{ mail: USED }], { services: database(USED) });
  expect(await issuesIn(call)).toMatchObject([
    { code: 'taken', path: [0, 'email'], wirePath: [0, 'mail'] },
    { code: 'required', path: [0, 'age'] },
  ]);
});

test('calls at the same time each have their own services', async () => {
  const calls = [database(USED), database()].map((services) =>
    codesIn(User.parseAsync({ mail: USED, age: 1 }, { services })),
  );
  expect(await Promise.all(calls)).toEqual([['email: taken'], []]);
});

test('validateAsync gives the instance back or rejects', async () => {
  const user = User.cast({ mail: USED, age: 1 });
  await expect(validateAsync(user, { services: database() })).resolves.toBe(user);
  await expect(validateAsync(user, { services: database(USED) })).rejects.toThrow(
    'Invalid User (1 issue)\n  mail: is invalid',
  );
});

test('patchAsync applies nothing that an async rule refuses', async () => {
  const user = User.cast({ mail: 'ops@example.com', age: 1 });
  expect(await codesIn(patchAsync(user, { mail: USED, age: 2 }, { services: database(USED) }))).toEqual([
    'email: taken',
  ]);
  expect(user.age).toBe(1);
});

describe('no service is asked about a value that is already refused', () => {
  test.each<[string, RuleSpec[], unknown, string[]]>([
    ['by its type', [free], 5, ['to: wrongType']],
    ['by an earlier rule', [email(), free], 'x', ['to: invalidEmail']],
    [
      'inside when',
      [when(() => true, email(), free, maxLength(0))],
      'x',
      ['to: invalidEmail', 'to: isTooLong'],
    ],
    ['inside each', [each(email(), maxLength(5), free)], ['x'], ['to.0: invalidEmail']],
    ['before each', [maxLength(1), each(free)], ['a', 'b'], ['to: isTooLong']],
  ])('%s', async (_, rules, to, expected) => {
    const services = database();
    const Mail = defineModel('Mail', { to: { type: unionOf(String, [String]), rules } });
    expect(await codesIn(Mail.parseAsync({ to }, { services }))).toEqual(expected);
    expect(services.has).not.toHaveBeenCalled();
  });
});

test('each and when await their rules, and when awaits its condition', async () => {
  const rules = [when(async () => false, maxLength(0)), when(async () => true, each(email(), free))];
  const Mail = defineModel('Mail', { to: { type: [String], rules } });
  const call = Mail.parseAsync({ to: ['ops@example.com', USED, 'x'] }, { services: database(USED) });
  expect(await codesIn(call)).toEqual(['to.1: taken', 'to.2: invalidEmail']);
});

test('whole-model rules are independent of each other', async () => {
  const rules = [rule('first', () => false), rule('second', async () => false, { path: 'age' })];
  const Model = defineModel('Model', { age: { type: Number, alias: 'years' } }, { rules });
  expect(await issuesIn(Model.parseAsync({ years: 1 }))).toMatchObject([
    { code: 'first' },
    { code: 'second', wirePath: ['years'] },
  ]);
});

test('a service that fails rejects the call with its own error', async () => {
  const outage = new Error('The database is down');
  const services = { has: () => Promise.reject(outage) };
  await expect(User.parseAsync({ mail: USED, age: 1 }, { services })).rejects.toBe(outage);
});

describe.each<[string, RuleSpec]>([
  ['an async function', async () => false],
  ['a function that gives a promise', () => Promise.reject(new Error('Nobody awaits this'))],
  [
    'an async rule inside when',
    when(
      () => true,
      () => false,
      async () => false,
    ),
  ],
])('%s in a sync call', (name, spec) => {
  const Model = defineModel('Model', { a: { type: String, rules: [maxLength(1), spec] } });

  test('is a DefinitionError that names the field and the way out, never a pass', () => {
    for (const call of [
      () => Model.safeParse({ a: 'x' }),
      () => Model.parse({ a: 'long' }),
      () => Model.cast({ a: 'x' }).validate(),
      () => Model.cast({ a: 'x' }).valid,
    ]) {
      expect(call).toThrow(DefinitionError);
      expect(call).toThrow(/^a has an async rule: use parseAsync/);
    }
  });

  test('is left out with skipAsync, and the other rules run', () => {
    const expected = name.endsWith('when') ? ['a: isTooLong', 'a: invalid'] : ['a: isTooLong'];
    expect(codesFrom(Model, { a: 'long' }, { skipAsync: true })).toEqual(expected);
    expect(brief(issuesOf(Model.cast({ a: 'long' }), { skipAsync: true }))).toEqual(expected);
  });
});

test('a sync call does not even start an async function', () => {
  const services = database();
  expect(() => User.parse({ mail: USED, age: 1 }, { services })).toThrow(DefinitionError);
  User.parse({ mail: USED, age: 1 }, { services, skipAsync: true });
  expect(services.has).not.toHaveBeenCalled();
  expect(() => defineModel('Model', {}, { rules: [async () => true] }).parse({})).toThrow(
    'The model has an async rule',
  );
});
