import { expect } from '@jest/globals';
import { clone, defineModel, isModel, issuesOf, present, schemaOf } from 'entt-models';
import { brief, codesFrom } from '../support/issues';
import { rows } from './guide';

const Plan = defineModel('Plan', { id: { type: Number, id: true }, cost: Number });
const Account = defineModel(
  'Account',
  {
    region: { type: String, id: true },
    number: { type: Number, id: true },
    name: { type: String, rules: present() },
    plans: [Plan],
  },
  {
    methods: {
      cost() {
        return this.plans.reduce((sum, plan) => sum + plan.cost, 0);
      },
    },
  },
);
const wire = { region: 'eu', number: 1, name: 'Acme', plans: [{ id: 1, cost: 5 }] };

rows('Gotu', {
  Declaring() {
    expect(new Account(wire).cost()).toBe(5);
    expect(codesFrom(Account, { ...wire, region: undefined })).toEqual(['region: required']);
    expect(codesFrom(Account, { ...wire, region: null })).toEqual(['region: cantBeNull']);
  },
  Validating() {
    const account = Account.cast({ ...wire, name: '' });
    expect([account.valid, account.errors.name[0].type]).toEqual([false, 'cantBeEmpty']);
    account.name = 'Acme';
    Object.assign(account.plans[0], { cost: 'free' });
    expect(Object.keys(account.errors)).toEqual(['plans.0.cost']);
  },
  Ids() {
    const account = Account.cast({ plans: [{}] });
    expect(brief(issuesOf(account, { ids: 'only' }))).toEqual(['region: required', 'number: required']);
    expect(brief(issuesOf(account, { ids: 'except', nestedIds: 'only' }))).toEqual([
      'name: required',
      'plans.0.id: required',
    ]);
  },
  Loading() {
    expect(Account.parseJson(JSON.stringify(wire))).toEqual(Account.parse(wire));
    expect([Plan.safeParse({ id: 'a' }).ok, Plan.cast({ id: 'a' }).id]).toEqual([false, 'a']);
    expect(codesFrom([Date], [0, '01/05/2027'])).toEqual(['0: wrongType', '1: wrongType']);
  },
  'Extra keys'() {
    const input = { ...wire, colour: 'red' };
    expect([Account.parse(input, { unknownKeys: 'keep' }).toJSON(), Account.parse(input).toJSON()]).toEqual([
      input,
      wire,
    ]);
  },
  Copies() {
    const account = Account.parse(wire);
    const copy = clone(account);
    copy.plans[0].cost = 9;
    expect([account.cost(), copy.cost()]).toEqual([5, 9]);
  },
  Introspection() {
    const { fields, ids } = schemaOf(Account);
    expect([fields.map(({ name }) => name), ids]).toEqual([Object.keys(wire), ['region', 'number']]);
    expect([Account, new Account(), wire].map(isModel)).toEqual([true, true, false]);
  },
});
