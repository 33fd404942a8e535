import { describe, expect, test } from '@jest/globals';
import {
  clone,
  defineModel,
  Entity,
  EnTT,
  equals,
  from,
  Property,
  Serializable,
  serialize,
  Integer,
  intersect,
  omit,
  parse,
  partial,
  patch,
  pick,
} from 'entt-models';
import { codesFrom, brief, issuesFrom, refusalOf } from '../support/issues';
import { Line, Order, orderJson } from '../support/order';

test('unknown keys are stripped by default', () => {
  expect(Line.parse({ price: 1, extra: 2 })).not.toHaveProperty('extra');
});

describe('rejecting unknown keys', () => {
  @Entity({ unknownKeys: 'reject' })
  class Strict extends EnTT {
    @Property(Line) line!: Line;
    @Property(String) @Serializable({ deserialize: false }) id = 'own';
    @Property(String) @Serializable({ deserialize: false, serialize: false }) secret = '';
    @Property(Number) get total() {
      return this.line.price;
    }
  }

  test('applies to the model that asks for it', () => {
    expect(
      codesFrom(Strict, { line: { price: 1, inner: 1 }, outer: 1, secret: 'x', absent: undefined }),
    ).toEqual(['outer: unknownKey', 'secret: unknownKey']);
  });

  test('accepts what the model itself writes, without reading it', () => {
    expect(Strict.parse({ line: { price: 1 }, id: 'other', total: 9 })).toMatchObject({
      id: 'own',
      total: 1,
    });
  });

  test('can be asked for, or waived, for all models in one call', () => {
    const input = { ...orderJson(), lines: [{ price: 1, x: 1 }] };
    expect(codesFrom(Order, input, { unknownKeys: 'reject' })).toEqual(['lines.0.x: unknownKey']);
    expect(codesFrom(Strict, { line: { price: 1 }, outer: 1 }, { unknownKeys: 'strip' })).toEqual([]);
  });

  test('goes by property names in create', () => {
    expect(() => Strict.create({ line: { price: 1 }, lnie: 1 } as any)).toThrow('lnie: is not a known field');
  });
});

describe('keeping unknown keys', () => {
  @Entity({ unknownKeys: 'keep', contexts: { summary: { include: ['name'] } } })
  class Open extends EnTT {
    @Property(String) @from('title') name!: string;
    @Property(Boolean) @Serializable({ deserialize: false }) isAdmin = false;
    local = 'state';
  }

  test('makes them properties, and writes them after the fields', () => {
    const open = Open.parse({ extra: { a: [1] }, title: 'a' }) as Open & { extra: unknown };
    expect(open.serialize('json')).toBe('{"name":"a","isAdmin":false,"extra":{"a":[1]}}');
    open.extra = 2;
    expect(open.serialize().extra).toBe(2);
  });

  test('is no way round a field', () => {
    const open = Open.parse({ title: 'a', name: 5, isAdmin: true });
    expect(open.serialize()).toEqual({ name: 'a', isAdmin: false });
  });

  test('never hides a member, and loses nothing', () => {
    const extras = { local: 1, serialize: 2, valid: 3, __v_skip: 4 };
    const open = Open.parse({ title: 'a', ...extras });
    expect([open.local, open.valid, '__v_skip' in open]).toEqual(['state', true, false]);
    expect(open.serialize()).toMatchObject(extras);
  });

  test('carries them through copies and comparisons', () => {
    const open = Open.parse({ title: 'a', extra: 1 });
    expect([clone(open).serialize().extra, Open.parse(open).serialize().extra]).toEqual([1, 1]);
    expect(equals(open, Open.parse({ title: 'a', extra: 2 }))).toBe(false);
  });

  test('leaves them out where the fields are listed', () => {
    expect(Open.parse({ title: 'a', extra: 1 }).serialize({ context: 'summary' })).toEqual({ name: 'a' });
    const line = Line.parse({ price: 1, extra: 1 }, { unknownKeys: 'keep' });
    expect([serialize(line).extra, serialize(line, { as: Line }).extra]).toEqual([1, undefined]);
  });
});

test('a kept key cannot stand in for a field that is hidden or outside the context', () => {
  const Account = defineModel(
    'Account',
    { name: String, role: { type: String, optional: true, from: ['in_role', 'old.role'], to: 'out_role' } },
    { unknownKeys: 'keep', contexts: { signup: { exclude: ['role'] } } },
  );
  const input = {
    name: 'a',
    role: 'admin',
    in_role: 'admin',
    old: { role: 'admin' },
    out_role: 'admin',
    x: 1,
  };
  expect(Account.parse(input, { context: 'signup' }).serialize()).toEqual({ name: 'a', x: 1 });
});

test('the local state of an instance is no unknown key', () => {
  const line = Object.assign(Line.create({ price: 1 }), { isSelected: true });
  expect(codesFrom(Line, line, { unknownKeys: 'reject' })).toEqual([]);
});

test('a kept value counts towards the depth limit from where it is', () => {
  const options = { unknownKeys: 'keep', limits: { depth: 2 } } as const;
  expect(codesFrom(Line, { price: 1, x: [1] }, options)).toEqual([]);
  expect(codesFrom(Line, { price: 1, x: [[1]] }, options)).toEqual(['x.0: tooDeep']);
});

describe('a field that a derived model leaves out is never a kept key', () => {
  const User = defineModel(
    'User',
    { name: String, role: { type: String, optional: true, alias: 'user_role' } },
    { unknownKeys: 'keep' },
  );
  const sent = { name: 'a', role: 'admin', user_role: 'admin', theme: 'dark' };

  test.each<[string, any]>([
    ['omit', omit(User, ['role'])],
    ['pick', pick(User, ['name'])],
    ['partial of omit', partial(omit(User, ['role']))],
    ['a subclass of omit', class extends omit(User, ['role']) {}],
    ['intersect with omit', intersect(omit(User, ['role']), defineModel('Empty', {}))],
  ])('%s', (_, Body) => {
    const user = () => User.create({ name: '' });
    const body = Body.parse(sent);
    for (const result of [
      user().patch(body),
      user().merge(body),
      User.create(body),
      user().patch(Body.parsePatch(sent)),
    ])
      expect(result.serialize()).toEqual({ name: 'a', theme: 'dark' });
  });

  test('nor does a key that another model kept take the place of a field', () => {
    const Loose = defineModel('Loose', { name: String }, { unknownKeys: 'keep' });
    expect(User.create({ name: '' }).patch(Loose.parsePatch(sent)).role).toBeUndefined();
    expect(clone(Loose.parse(sent), { target: User.create({ name: '' }) }).role).toBeUndefined();
  });
});

test('a frozen value cannot keep a key, which is an issue of the input', () => {
  @Entity({
    construct: ({ cents }) => Object.freeze(Object.assign(new Money(), { cents })),
    unknownKeys: 'keep',
  })
  class Money {
    @Property(Integer) cents!: number;
  }
  expect(codesFrom(Money, { cents: 1, note: 'a' })).toEqual(['note: unknownKey']);
  expect(brief(refusalOf(() => patch(parse(Money, { cents: 1 }), { note: 'a' })).issues)).toEqual([
    'note: unknownKey',
  ]);
});

test('the keys of an input are listed once, however many fields it lacks', () => {
  const Wide = defineModel(
    'Wide',
    Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`field${index}`, String])),
  );
  let listings = 0;
  const input = new Proxy({ Field_7: 'a' }, { ownKeys: (target) => (listings++, Reflect.ownKeys(target)) });
  expect([issuesFrom(Wide, input)[7]!.params, listings]).toEqual([{ sent: 'Field_7' }, 1]);
});

test('a key that another model kept does not fill a field that is closed to input', () => {
  const body = defineModel('Body', {}, { unknownKeys: 'keep' }).parse({ name: 'a', role: 'admin' });
  const User = defineModel('User', {
    name: String,
    role: { type: String, deserialize: false, default: 'member' },
  });
  for (const user of [User.create(body as any), User.create({ name: '' }).merge(body as any)])
    expect(user.serialize()).toEqual({ name: 'a', role: 'member' });
});
