import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import Joi from 'joi';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import * as entt from 'entt-models';
import {
  cast,
  codec,
  defineModel,
  mapOf,
  parse,
  serialize,
  setOf,
  stringify,
  Unknown,
  enumOf,
  unionOf,
} from 'entt-models';
import { refusalOf } from '../support/issues';
import { Customer } from '../support/order';

const SECRET = 'hunter2';

describe('a hidden field', () => {
  const customer = () => Customer.parse({ name: 'Acme', password: SECRET });
  const shown = { name: 'Acme' };

  test.each<[string, (inner: unknown) => unknown]>([
    ['itself', (inner) => inner],
    ['a plain object', (inner) => ({ login: { inner } })],
    ['a list', (inner) => [[inner]]],
  ])('is absent from the JSON of %s', (_, wrap) => {
    expect(JSON.parse(JSON.stringify(wrap(customer())))).toEqual(wrap(shown));
    expect(JSON.parse(stringify(wrap(customer())))).toEqual(wrap(shown));
  });

  test('is absent from the JSON of a Map, a Set and an object of another class', () => {
    class Page {
      constructor(readonly items: unknown[]) {}
    }
    const value = {
      map: new Map([['a', customer()]]),
      set: new Set([customer()]),
      page: new Page([customer()]),
    };
    expect(JSON.parse(stringify(value))).toEqual({
      map: { a: shown },
      set: [shown],
      page: { items: [shown] },
    });
  });

  test('is absent when another model holds it, with a type or without', () => {
    const Team = defineModel('Team', {
      byRole: mapOf(Customer),
      all: setOf(Customer),
      anything: Unknown,
      text: String,
    });
    const team = Team.parse({
      byRole: { a: customer() },
      all: [customer()],
      anything: [customer()],
      text: '',
    });
    team.text = customer() as never;
    expect(JSON.parse(JSON.stringify(team))).toEqual({
      byRole: { a: shown },
      all: [shown],
      anything: [shown],
      text: shown,
    });
  });

  test('is absent from a plain object that was put in place of the model', () => {
    const Session = defineModel('Session', { user: Customer, others: [Customer] });
    const row = { name: 'Acme', password: SECRET } as Customer;
    const session = Object.assign(new Session(), { user: row, others: [row] });
    expect(serialize(session)).toEqual({ user: shown, others: [shown] });
  });

  test('is absent from a row with no prototype that is written as the model', () => {
    const row = Object.assign(Object.create(null), { name: 'Acme', password: SECRET });
    expect(serialize([row], { as: [Customer] })).toEqual([shown]);
  });

  test('does not come back as a kept key, under either of its names', () => {
    const Login = defineModel(
      'Login',
      { passWord: { type: String, serialize: false } },
      { naming: 'snake_case', unknownKeys: 'keep' },
    );
    expect(serialize(Login.parse({ pass_word: SECRET, passWord: SECRET, other: 1 }))).toEqual({ other: 1 });
  });

  test('is absent from the input form, unless that is asked for', () => {
    expect(serialize(customer(), { io: 'input' })).toEqual(shown);
    expect(serialize(customer(), { io: 'input', hidden: true })).toEqual({ ...shown, password: SECRET });
  });
});

describe('a rejected password', () => {
  function expectNoSecret(value: unknown) {
    expect(inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value)).not.toContain(SECRET);
  }

  const quoting = (text: string): never => {
    throw new Error(`Cannot read ${text}`);
  };

  const rules: Record<string, entt.RuleSpec> = {
    minLength: entt.minLength(12),
    pattern: entt.pattern(/^\d+$/),
    email: entt.email(),
    url: entt.url(),
    oneOf: entt.oneOf(['a']),
    noneOf: entt.noneOf([SECRET]),
    equalTo: entt.equalTo('a'),
    function: () => false,
    'Joi pattern': Joi.string().pattern(/^\d+$/),
    'Joi type': Joi.number(),
    'Yup type': yup.number(),
    'Yup length': yup.string().min(12),
    'Zod enum': z.enum(['a']),
    'Valibot type': v.number(),
    'Valibot e-mail': v.pipe(v.string(), v.email()),
  };

  const props: Record<string, entt.Props[string]> = {
    ...Object.fromEntries(
      Object.entries(rules).map(([name, rule]) => [name, { type: String, rules: [rule] }]),
    ),
    Number,
    Date,
    BigInt,
    enumOf: entt.enumOf(['a']),
    unionOf: entt.unionOf(Number, Boolean),
    'a model': Customer,
    'a codec that quotes it': codec({ name: 'key', is: () => false, decode: quoting, encode: String }),
    'a mapping that quotes it': { type: String, deserialize: quoting },
  };

  test.each(Object.keys(props))('is not in the error of %s', (name) => {
    const Login = defineModel('Login', { password: props[name] });
    const input = { password: SECRET };
    expectNoSecret(refusalOf(() => parse(Login, input)));
    expectNoSecret(refusalOf(() => parse(Login, input, { source: 'form' })));
    expectNoSecret(refusalOf(() => new Login().patch(input)));
  });

  test('is not in `errors`, nor in the error of a refused assignment', () => {
    const Login = defineModel('Login', {
      password: { type: String, rules: entt.minLength(12), reject: 'throw' },
    });
    const { errors } = cast(Login, { password: SECRET });
    expect(Object.keys(errors)).toEqual(['password']);
    expectNoSecret(errors);
    expectNoSecret(refusalOf(() => (new Login().password = SECRET)));
  });

  test.each([`{"password": ${SECRET}}`, `{"password": "${SECRET}",}`, `{"password": "${SECRET}`, SECRET])(
    'is not in the error of the broken JSON %s',
    (text) => expectNoSecret(refusalOf(() => Customer.parseJson(text))),
  );
});

test('a bad value that a lenient load keeps is written without what its models hide', () => {
  const token = { type: String, serialize: false, from: 'api_token' } as const;
  const Card = defineModel(
    'Card',
    { kind: enumOf(['card']), token },
    { contexts: { bare: { exclude: ['kind'] } } },
  );
  const Cash = defineModel('Cash', { kind: enumOf(['cash']) });
  const Till = defineModel('Till', { last: unionOf(Card, Cash), all: [Card] });
  const till = cast(Till, { all: { first: { kind: 'card', api_token: 'secret' } } });
  till.merge({ last: { token: 'secret', note: 'kept' } as never });
  expect(serialize(till)).toEqual({ last: { note: 'kept' }, all: { first: { kind: 'card' } } });
  expect(serialize(till, { context: 'bare' }).all).toEqual({ first: {} });
});
