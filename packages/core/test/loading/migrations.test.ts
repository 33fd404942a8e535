import { describe, expect, test } from '@jest/globals';
import {
  cast,
  clone,
  defineModel,
  EnTT,
  Entity,
  enumOf,
  intersect,
  omit,
  parse,
  parseJson,
  partial,
  pick,
  Property,
  serialize,
  stringify,
  toJsonSchema,
  unionOf,
} from 'entt-models';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

@Entity({
  unknownKeys: 'reject',
  contexts: { card: { include: ['first'] } },
  migrations: [
    ({ name, ...rest }) => ({ ...rest, first: name.split(' ')[0], last: name.split(' ')[1] }),
    (data) => ((data.tags ??= []).push('old'), data),
  ],
})
class Person extends EnTT {
  @Property(String) first!: string;
  @Property(String) last!: string;
  @Property([String]) tags: string[] = [];
}

const Team = defineModel('Team', { members: [Person], lead: { type: Person, optional: true } });
const current = { first: 'A', last: 'B', tags: ['old'], _v: 3 };

describe('a model with migrations', () => {
  test.each([[{ name: 'A B' }], [{ name: 'A B', _v: 1 }], [{ first: 'A', last: 'B', _v: 2 }], [current]])(
    'opens %j in every whole load',
    (data) => {
      const people = [
        Person.parse(data),
        cast(Person, data),
        parseJson(Person, JSON.stringify(data)),
        Team.parse({ members: [data] }).members[0],
      ];
      expect(serialize(people)).toEqual(people.map(() => current));
    },
  );

  test('reads its version from a query', () => {
    expect(Person.parse(new URLSearchParams('first=A&last=B&_v=3'), { source: 'query' }).tags).toEqual([]);
  });

  test('never changes the input', () => {
    const data = { first: 'A', last: 'B', tags: ['new'], _v: 2 };
    expect([Person.parse(data).tags, data]).toEqual([
      ['new', 'old'],
      { first: 'A', last: 'B', tags: ['new'], _v: 2 },
    ]);
  });

  test('writes its version in every form, so that nothing is migrated twice', () => {
    const person = Person.parse(current);
    expect(serialize(person, { context: 'card' })).toEqual({ first: 'A', _v: 3 });
    const again = [
      Person.parse(serialize(person, { io: 'input' })),
      Person.parse(person),
      Person.create({ ...person }),
      clone(person),
    ];
    expect(again.map((each) => stringify(each))).toEqual(again.map(() => JSON.stringify(current)));
    expect(toJsonSchema(Person)).toMatchObject({
      properties: { _v: { enum: [3] } },
      required: ['first', 'last', '_v'],
    });
  });

  test.each([4, 0, 1.5, '2', {}])('refuses the version %j, in a lenient load too', (_v) => {
    expect(issuesFrom(Person, { ...current, _v })).toMatchObject([
      { path: ['_v'], message: expect.stringContaining('from 1 to 3') },
    ]);
    refusalOf(() => cast(Person, { ...current, _v }));
  });

  test('reports a step that throws, without its words', () => {
    expect(issuesFrom(Team, { members: [{ name: 5 }] })).toMatchObject([
      { path: ['members', 0], code: 'unreadable', message: 'could not be brought from version 1 to 2' },
    ]);
  });

  test('does not migrate a patch, and refuses one that says it is old', () => {
    const team = Team.parse({ members: [], lead: current });
    team.patch({ lead: { first: 'C' }, members: [{ first: 'D', last: 'E' }] });
    expect([team.lead!.first, team.members[0].tags]).toEqual(['C', []]);
    const { issues } = refusalOf(() => team.patch({ lead: { _v: 2 }, members: [{ name: 'D E', _v: 1 }] }));
    expect(brief(issues)).toEqual(['members.0._v: wrongType', 'lead._v: wrongType']);
  });
});

test('versionKey renames the version, and must not be a field', () => {
  const Note = defineModel(
    'Note',
    { text: String },
    { migrations: [({ body }) => ({ text: body })], versionKey: 'schema' },
  );
  expect(serialize(Note.parse({ body: 'a' }))).toEqual({ text: 'a', schema: 2 });
  expect(() => defineModel('Bad', { _v: Number }, { migrations: [] }).parse({})).toThrow(
    'choose another with versionKey',
  );
});

test('a migration may bring in the tag of a subtype', () => {
  @Entity({
    subtypes: () => [Card, Cash],
    migrations: [(data) => ({ ...data, kind: data.last4 ? 'card' : 'cash' })],
  })
  class Payment extends EnTT {}
  class Card extends Payment {
    @Property(enumOf(['card'])) kind!: 'card';
  }
  class Cash extends Payment {
    @Property(enumOf(['cash'])) kind!: 'cash';
  }
  expect(parse([Payment], [{ last4: '1' }, {}]).map((payment) => payment.constructor)).toEqual([Card, Cash]);
  expect(codesFrom(Payment, { _v: 2 })).toEqual(['kind: unknownSubtype']);
});

test('a step that gives no object fails the load, and one that gives a promise is a mistake', () => {
  const Note = defineModel('Note', {}, { migrations: [(data) => data.inner] });
  expect(codesFrom(Note, { inner: 'x' })).toEqual([': unreadable']);
  const Late = defineModel('Late', {}, { migrations: [(() => Promise.resolve({})) as any] });
  expect(() => Late.parse({})).toThrow('must not give a promise');
});

describe('data that a step multiplies', () => {
  const steps = [(data: any) => ({ ...data, size: data.size * 10 })];
  const Disk = defineModel(
    'Disk',
    { size: Number, label: { type: String, default: '' } },
    { migrations: steps },
  );

  test('is migrated once by a derived model', () => {
    const Tag = defineModel('Tag', { tag: { type: String, default: '' } });
    for (const model of [pick(Disk, ['size']), omit(Disk, ['label']), intersect(Disk, Tag)] as any[]) {
      expect(Disk.parse(serialize(model.parse({ size: 1 }))).size).toBe(10);
      expect(codesFrom(model, { size: 1, _v: 9 })).toEqual(['_v: wrongType']);
    }
  });

  test('cannot be derived from where the steps would not fit', () => {
    expect(() => partial(Disk)).toThrow('use parsePatch');
    const Other = defineModel('Other', {}, { migrations: [(data) => data] });
    expect(() => intersect(Disk, Other)).toThrow('Disk and Other both have migrations');
  });

  test('goes through the steps of a parent first', () => {
    const named = (data: any) => ({ ...data, label: 'old' });
    @Entity({ migrations: [...steps, named] })
    class Named extends Disk {}
    @Entity({ migrations: [named] })
    class Forgetful extends Disk {}
    expect(Named.parse({ size: 1 }).serialize()).toEqual({ size: 10, label: 'old', _v: 3 });
    expect(() => Forgetful.parse({ size: 1 })).toThrow("must start with its parent's");
  });

  test('is current when it is assigned, or comes from a form', () => {
    const host = defineModel('Host', { disk: { type: Disk, cast: true, optional: true } }).create({});
    host.disk = { size: 5 } as any;
    expect(host.disk!.size).toBe(5);
    expect(Disk.parse({ size: '5' }, { source: 'form' }).size).toBe(5);
    expect(codesFrom(Disk, { size: '5', _v: '1' }, { source: 'form' })).toEqual(['_v: wrongType']);
  });
});

describe('an untagged union that holds itself', () => {
  const LEVELS = 15;
  const steps: [string, (data: any, name: string) => object][] = [
    ['moves the nested data', ({ inner, ...rest }) => ({ ...rest, next: inner })],
    ['copies it', ({ inner, ...rest }) => ({ ...rest, next: inner && JSON.parse(JSON.stringify(inner)) })],
    ['edits it', ({ inner, ...rest }, name) => ({ ...rest, next: inner && { ...inner, parent: name } })],
  ];

  describe.each(steps)('with a step that %s', (_, step) => {
    test.each([
      [{ right: true }, []],
      [{ right: 1 }, [`${'next.'.repeat(LEVELS)}right: wrongType`]],
    ])('runs a few steps for each level above %j', (leaf, issues) => {
      let runs = 0;
      const option = (name: string): any =>
        defineModel(
          name,
          { next: { type: () => Branch, optional: true }, [name]: Boolean },
          { migrations: [(data) => (runs++, step(data, name))] },
        );
      const Branch = unionOf(option('left'), option('right'));
      let input: object = leaf;
      for (let level = 0; level < LEVELS; level++) input = { inner: input, right: true };
      expect(codesFrom(Branch, input)).toEqual(issues);
      expect(runs).toBeLessThanOrEqual(4 * (LEVELS + 1));
    });
  });

  test('migrates equal items each by itself, in a lenient load too', () => {
    let serial = 0;
    const Item = defineModel('Item', { id: Number }, { migrations: [() => ({ id: ++serial })] });
    const option = (name: string): any => defineModel(name, { items: [Item], [name]: Boolean });
    const type = [unionOf(option('left'), option('right'))];
    const ids = (lists: any) => lists.flatMap(({ items }: any) => items.map(({ id }: any) => id));
    const list = (rest: object) => ({ items: [{}, {}], ...rest });
    expect(ids(parse(type, [list({ right: true }), list({ right: true })]))).toEqual([1, 2, 3, 4]);
    expect(ids(cast(type, [list({}), list({})]))).toEqual([5, 6, 7, 8]);
  });
});
