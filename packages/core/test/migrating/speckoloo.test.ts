import { expect } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  issuesOf,
  issueTree,
  minLength,
  parse,
  pick,
  schemaOf,
  serialize,
  validate,
} from 'entt-models';
import { codesFrom, issuesFrom, refusalOf } from '../support/issues';
import { rows } from './guide';

const Team = defineModel(
  'Team',
  { id: Number, name: String },
  { contexts: { reference: { include: ['id'] } } },
);
const User = defineModel(
  'User',
  { name: String, team: Team },
  {
    contexts: {
      create: { rules: { name: minLength(3) }, nested: { team: 'reference' } },
      edit: { optional: ['name'], nested: { team: false } },
    },
  },
);

rows('Speckoloo', {
  Defaults() {
    const Model = defineModel('Model', { size: { default: 1 } });
    expect([Model.parse({}).serialize(), Model.parse({}, { defaults: false }).serialize()]).toEqual([
      { size: 1 },
      {},
    ]);
  },
  'Falsy input'() {
    const Model = defineModel('Model', { a: {} });
    for (const a of [null, 0, '', false]) expect(Model.parse({ a }).a).toBe(a);
  },
  'Unset fields'() {
    const Model = defineModel('Model', { given: {}, unset: {} });
    expect(Object.keys(Model.parse({ given: 1 }))).toEqual(['given']);
    expect(schemaOf(Model).fields.map(({ name }) => name)).toEqual(['given', 'unset']);
  },
  'Read-only fields'() {
    const model = defineModel('Model', { id: { type: Number, readOnly: true } }).create({ id: 1 });
    expect(() => (model.id = 2)).toThrow(TypeError);
    expect(model.id).toBe(1);
  },
  Factories() {
    const set = (value: unknown) => Number(value);
    const Model = defineModel('Model', { given: { set }, preset: { set, default: '1' }, absent: { set } });
    expect(Model.parse({ given: '2' }).serialize()).toEqual({ given: 2, preset: 1 });
    const Guarded = defineModel('Guarded', {
      given: { set: (value) => (value === null ? undefined : set(value)) },
    });
    expect([Model.parse({ given: null }).given, Guarded.parse({ given: null }).given]).toEqual([
      0,
      undefined,
    ]);
  },
  Validators() {
    const Model = defineModel('Model', {
      a: { rules: (value, model, { field }) => `${field} ${value} ${model.b}` },
      b: Number,
    });
    expect(issuesFrom(Model, { a: 1, b: 2 })[0].message).toBe('a 1 2');
    const Unconverted = defineModel('Model', { a: { rules: (): any => ({ error: 'is wrong' }) } });
    expect(() => Unconverted.parse({ a: 1 })).toThrow(DefinitionError);
  },
  Validating() {
    const team = Team.cast({ id: 1, name: 'Ops' });
    expect(team.validate().toJSON()).toEqual({ id: 1, name: 'Ops' });
    const tree = issueTree(issuesOf(User.cast({ name: 'a', team: { id: 1 } })));
    expect(tree.children.team.children.name.issues).toMatchObject([{ code: 'required' }]);
  },
  Contexts() {
    expect(codesFrom(User, { name: 'a', team: { id: 1 } }, { context: 'create' })).toEqual([
      'name: isTooShort',
    ]);
    expect(codesFrom(User, { team: { id: 1, name: '' } }, { context: 'edit' })).toEqual([]);
    const team = Team.create({ id: 1, name: 'Ops' });
    expect(team.serialize({ context: 'reference' })).toEqual({ id: 1 });
    expect(() => team.validate({ context: 'other' })).toThrow('has no context "other"');
    const Staff = defineModel('Staff', { team: Team }, { contexts: { reference: {} } });
    expect(Staff.create({ team }).serialize({ context: 'reference' })).toEqual({ team: { id: 1 } });
  },
  'Nested models'() {
    const input = { name: 'Acme', team: {} };
    expect([undefined, 'create', 'edit'].map((context) => codesFrom(User, input, { context }))).toEqual([
      ['team.id: required', 'team.name: required'],
      ['team.id: required'],
      [],
    ]);
  },
  'Nested contexts'() {
    const input = { name: 'Acme', team: { id: 1 } };
    expect(codesFrom(User, input)).toEqual(['team.name: required']);
    expect(codesFrom(User, input, { context: 'create' })).toEqual([]);
    expect(codesFrom(defineModel('Member', { team: pick(Team, ['id']) }), input)).toEqual([]);
  },
  'Compatible instances'() {
    const club = defineModel('Club', { id: Number, name: { type: String, alias: 'title' } }).create({
      id: 1,
      name: 'Ops',
    });
    const { team } = User.parse({ name: 'Acme', team: club });
    expect([team.constructor, team.name]).toEqual([Team, 'Ops']);
  },
  Collections() {
    const wire = [
      { id: 1, name: 'a' },
      { id: 2, name: 'b' },
    ];
    const teams = parse([Team], wire);
    expect(serialize(validate(teams))).toEqual(wire);
    Object.assign(teams[1], { id: null });
    expect(refusalOf(() => validate(teams)).issues[0].path).toEqual([1, 'id']);
  },
});
