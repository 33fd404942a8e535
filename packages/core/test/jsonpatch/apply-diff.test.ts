import { describe, expect, test } from '@jest/globals';
import {
  DefinitionError,
  EnTT,
  Entity,
  Integer,
  Property,
  Serializable,
  Unknown,
  Validate,
  applyDiff,
  clone,
  codec,
  defineModel,
  diff,
  enumOf,
  equals,
  from,
  lowerCase,
  min,
  normalized,
  recordOf,
  rule,
  to,
  trackHistory,
  tupleOf,
  unionOf,
} from 'entt-models';
import { computed, reactive } from 'vue';
import { listen } from '../live/support';
import { brief, refusalOf } from '../support/issues';

class Cents {
  constructor(readonly amount: number) {}
}
const Price = codec({
  name: 'price',
  wire: String,
  is: (value) => value instanceof Cents,
  decode: (text) => (/^\d+\.\d\d$/.test(text) ? new Cents(Math.round(+text * 100)) : undefined),
  encode: ({ amount }: Cents) => (amount / 100).toFixed(2),
});

@Entity({ naming: 'snake_case' })
class User extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String, { set: (name: string) => name.trim() }) fullName = '';
  @Property(String) @Serializable({ serialize: false }) password!: string;
  @Property(String) @Serializable({ deserialize: false }) role = 'member';
  @Property(Integer) @Validate(min(0)) age = 0;
}

const Card = defineModel('Card', {
  kind: enumOf(['card']),
  label: String,
  number: { type: String, optional: true, serialize: false },
});
const Cash = defineModel('Cash', { kind: enumOf(['cash']), label: String });

const small = rule('tooLarge', (team: Team) => team.members.length <= team.seats, {
  fields: ['members', 'seats'],
});

@Entity({ naming: 'snake_case', rules: [small] })
class Team extends EnTT {
  @Property(Integer, { readOnly: true }) code = 1;
  @Property(Integer) seats = 5;
  @Property(String, { optional: true }) @from('meta.motto') @to('meta.motto') motto?: string;
  @Property(Integer)
  @from('hours', (hours: number) => hours * 60)
  @to('hours', (minutes: number) => minutes / 60)
  minutes = 60;
  @Property(String) @to('card', (card: string) => `**${card.slice(-2)}`) card = '1234';
  @Property(Price) fee = new Cents(100);
  @Property([Date]) meetings = [new Date(0)];
  @Property(tupleOf(String, Integer)) rank: [string, number] = ['a', 1];
  @Property(unionOf(Card, Cash)) payment: object = Card.create({ kind: 'card', label: 'a', number: '4242' });
  @Property([User]) members: User[] = [];
  @Property([User]) alumni: User[] = [];
  @Property(User, { optional: true }) lead?: User;
  @Property(User, { optional: true }) @Serializable({ deserialize: false }) owner?: User;
  @Property([User], { readOnly: true }) founders: User[] = [];
  @Property(Unknown) notes: any = {};
  @Property(Integer) get headCount() {
    return this.members.length;
  }
}

const user = (id: number) => User.create({ id, fullName: `u${id}`, password: `p${id}` });
const team = () =>
  Team.create({ members: [1, 2, 3].map(user), lead: user(4), owner: user(5), founders: [user(6)] });
const passwords = (users: User[]) => users.map(({ password }) => password);

const add = (path: string, value: unknown) => ({ op: 'add', path, value });
const replace = (path: string, value: unknown) => ({ op: 'replace', path, value });
const remove = (path: string) => ({ op: 'remove', path });
const move = (from: string, path: string) => ({ op: 'move', from, path });
const copy = (from: string, path: string) => ({ op: 'copy', from, path });

/** The issues of a patch, which must leave the team as it was. */
function refused(...operations: unknown[]) {
  const subject = team();
  const { take } = listen(subject);
  const { issues } = refusalOf(() => applyDiff(subject, operations));
  expect([equals(subject, team()), take()]).toEqual([true, []]);
  return brief(issues);
}

describe('the wire form', () => {
  test.each([false, true])(
    'names, mappings, codecs, unions and computed fields go round (moves: %p)',
    (moves) => {
      const [a, b] = [team(), team()];
      Object.assign(b, { motto: 'Onward', minutes: 120, fee: new Cents(250), rank: ['b', 2] });
      b.payment = Cash.create({ kind: 'cash', label: 'a' });
      b.meetings.unshift(new Date(5000));
      b.members.reverse().pop();
      b.members[0]!.fullName = 'Renamed';
      b.lead = undefined;
      expect(equals(applyDiff(a, diff(a, b, { moves })), b)).toBe(true);
    },
  );

  test('what no operation touches stays the very same value', () => {
    const a = team();
    a.notes = { at: new Date(0), seen: new Set([1]), byId: new Map([[7, 'a']]), gone: undefined };
    const [{ members, fee, payment }, [meeting], { at }] = [a, a.meetings, a.notes];
    applyDiff(a, [
      replace('/members/0/age', 9),
      add('/meetings/0', '2027-01-05T00:00:00Z'),
      replace('/payment/label', 'b'),
      add('/notes/seen/-', 2),
      replace('/notes/byId/7', 'b'),
    ]);
    expect([
      a.members === members,
      a.fee === fee,
      a.payment === payment,
      a.meetings[1] === meeting,
    ]).not.toContain(false);
    expect(a.notes).toStrictEqual({ at, seen: new Set([1, 2]), byId: new Map([[7, 'b']]), gone: undefined });
  });

  test('a value that is sent goes through the set function', () => {
    expect(applyDiff(team(), [replace('/lead/full_name', ' Ada ')]).lead!.fullName).toBe('Ada');
  });

  test('a type that converts sees the whole of its value', () => {
    const byId = (users: User[]) => [...users].sort((x, y) => x.id - y.id);
    const Club = defineModel('Club', {
      tags: normalized([String], (tags) => [...new Set(tags)]),
      users: normalized([User], byId),
      scores: recordOf(Integer, { keys: normalized(String, lowerCase) }),
    });
    const club = Club.create({ tags: ['a'], users: [user(2)], scores: {} });
    applyDiff(club, [add('/tags/-', 'a'), add('/users/-', { id: 1, password: 'new' }), add('/scores/A', 1)]);
    expect([club.tags, passwords(club.users), club.scores]).toEqual([['a'], ['new', 'p2'], { a: 1 }]);
    expect(() => applyDiff(club, [replace('/users/0/role', 'admin')])).toThrow('cannot be changed');
  });

  test('a mapping with no inverse takes no value', () => {
    expect(refused(replace('/card', '**99x'))).toEqual(['card: readOnly']);
  });

  test('an option of a union with no tag changes when the keys say so', () => {
    const [Dot, Disc] = [defineModel('Dot', { x: Number }), defineModel('Disc', { x: Number, r: Number })];
    const sheet = defineModel('Sheet', { shape: unionOf(Dot, Disc) }).parse({ shape: { x: 1 } });
    expect(applyDiff(sheet, [add('/shape/r', 2)]).shape).toBeInstanceOf(Disc);
    expect(applyDiff(sheet, [remove('/shape/r')]).shape).toBeInstanceOf(Dot);
  });

  test('unknown keys are kept where the model keeps them, and are otherwise refused', () => {
    const loose = defineModel('Loose', { name: String }, { unknownKeys: 'keep' }).parse({ name: 'a', x: 1 });
    expect(applyDiff(loose, [move('/x', '/y')]).serialize()).toEqual({ name: 'a', y: 1 });
    expect(refused(add('/lead/fullName', 'Ada'))).toEqual(['lead.fullName: unknownKey']);
    expect(equals(applyDiff(team(), [add('/x', 1)], { unknownKeys: 'strip' }), team())).toBe(true);
  });

  test('__proto__ is a key like any other', () => {
    const a = applyDiff(team(), [add('/notes/__proto__', { a: 1 }), add('/notes/__proto__/b', 2)]);
    expect(JSON.stringify(a.notes)).toBe('{"__proto__":{"a":1,"b":2}}');
    expect(refused(add('/notes/__proto__/polluted', 1))).toEqual(['0.path: unknownPath']);
    expect(refused(add('/constructor/prototype/polluted', 1))).toEqual(['0.path: unknownPath']);
    expect(refused(add('/__proto__', { polluted: 1 }))).toEqual(['__proto__: unknownKey']);
    expect('polluted' in {}).toBe(false);
  });
});

describe('identity', () => {
  test('an instance follows a move, with its hidden fields', () => {
    const a = team();
    const [first, second] = a.members;
    applyDiff(a, [
      move('/members/0', '/alumni/-'),
      replace('/alumni/0/age', 70),
      move('/members/0', '/lead'),
    ]);
    expect([a.alumni[0] === first, a.lead === second, first!.age, first!.password]).toEqual([
      true,
      true,
      70,
      'p1',
    ]);
  });

  test('an item of a list that is written afresh is found by its id', () => {
    const a = team();
    applyDiff(a, [
      replace('/members', [
        { id: 3, full_name: 'c', role: 'member', age: 1 },
        { id: 9, password: 'new' },
      ]),
    ]);
    expect(passwords(a.members)).toEqual(['p3', 'new']);
  });

  test('an object with another id is another instance, and inherits no hidden field', () => {
    expect(refused(replace('/lead', { id: 9 }))).toEqual(['lead.password: required']);
    expect(refused(copy('/members/0', '/alumni/0'))).toEqual(['alumni.0.password: required']);
  });

  test('a shared instance stays shared if every place changes alike, and is otherwise copied', () => {
    const a = team();
    const shared = (a.lead = a.members[0]!);
    applyDiff(a, [replace('/lead/age', 1), replace('/members/0/age', 1)]);
    expect([a.lead === shared, a.members[0] === shared, shared.age]).toEqual([true, true, 1]);
    applyDiff(a, [replace('/lead/age', 2)]);
    expect([a.lead!.age, a.lead!.password, a.members[0] === shared, shared.age]).toEqual([2, 'p1', true, 1]);
  });
});

describe('hidden fields', () => {
  test.each([
    [{ op: 'test', path: '/lead/password', value: 'p4' }, '0.path: unknownPath'],
    [copy('/lead/password', '/notes/a'), '0.from: unknownPath'],
    [move('/payment/number', '/notes/a'), '0.from: unknownPath'],
    [remove('/lead/password'), '0.path: unknownPath'],
  ])('%j finds nothing', (operation, issue) => {
    expect(refused(operation)).toEqual([issue]);
  });

  test('do not come along with a copy, or show after a move to an untyped field', () => {
    const a = applyDiff(team(), [copy('/lead', '/notes/a'), move('/members/0', '/notes/b')]);
    expect(JSON.stringify(a)).not.toMatch(/password|p\d/);
  });

  test('can be written, as by patch', () => {
    expect(applyDiff(team(), [add('/lead/password', 'new')]).lead!.password).toBe('new');
  });

  test('do not show after a move into another context', () => {
    const Note = defineModel('Note', { text: { type: String, optional: true, serialize: ['staff'] } });
    const fields = { secret: { type: Note, optional: true }, open: { type: Note, optional: true } } as const;
    const Desk = defineModel('Desk', fields, { contexts: { web: { nested: { open: 'staff' } } } });
    const desk = applyDiff(Desk.create({ secret: { text: 'private' } }), [move('/secret', '/open')], {
      context: 'web',
    });
    expect(desk.serialize({ context: 'web' })).toEqual({ open: {} });
  });
});

describe('closed fields', () => {
  test.each([
    [[replace('/code', 2)], 'code'],
    [[replace('/lead/role', 'admin')], 'lead.role'],
    [[remove('/lead/role')], 'lead.role'],
    [[copy('/lead/full_name', '/lead/role')], 'lead.role'],
    [[move('/lead/role', '/notes/a')], 'lead.role'],
    [[replace('/owner/age', 1)], 'owner'],
    [[replace('/founders/0/age', 1)], 'founders'],
    [[add('/members/-', { id: 9, password: 'p', role: 'admin' })], 'members.3.role'],
    [[replace('/members/0', { id: 1, full_name: '', age: 0, role: 'admin' })], 'members.0.role'],
    [[move('/lead', '/notes/a'), replace('/notes/a/role', 'admin')], 'notes.a.role'],
  ])('%j is refused', (operations, path) => {
    expect(refused(...operations)).toEqual([`${path}: readOnly`]);
  });

  test('an instance cannot be fetched out of one to be edited', () => {
    const a = team();
    applyDiff(a, [move('/owner', '/notes/a'), copy('/notes/a', '/owner'), replace('/notes/a/age', 1)]);
    expect([a.owner!.age, a.notes.a.age]).toEqual([0, 1]);
  });

  test("one cannot be set through a codec's model", () => {
    const Boxed = codec({
      name: 'box',
      wire: User,
      is: (value) => value instanceof Set,
      decode: (inner) => new Set([inner]),
      encode: (box: Set<User>) => [...box][0],
    });
    const shelf = defineModel('Shelf', { box: Boxed }).create({ box: new Set([user(1)]) });
    const { issues } = refusalOf(() =>
      applyDiff(shelf, [replace('/box', { id: 2, password: 'p', role: 'admin' })]),
    );
    expect(brief(issues)).toEqual(['box.role: readOnly']);
    expect(passwords([...applyDiff(shelf, [replace('/box', { id: 2, password: 'p' })]).box])).toEqual(['p']);
  });

  test('a computed field can be tested, and a write to it is passed over', () => {
    expect(
      applyDiff(team(), [{ op: 'test', path: '/head_count', value: 3 }, replace('/head_count', 9)]).headCount,
    ).toBe(3);
  });
});

describe('checks', () => {
  test.each([
    [replace('/members/1/age', -1), 'members.1.age: notGreaterThanOrEqualTo'],
    [replace('/seats', 2), ': tooLarge'],
    [replace('/fee', 'free'), 'fee: wrongType'],
    [remove('/lead/id'), 'lead.id: required'],
    [replace('/payment/kind', 'gold'), 'payment.kind: unknownSubtype'],
    [add('/rank/-', 1), 'rank: wrongType'],
    [move('/meetings', '/alumni'), 'alumni.0: wrongType'],
    [replace('', []), ': wrongType'],
    [null, '0: wrongType'],
    [{ op: 'merge', path: '' }, '0.op: invalidOperation'],
    [replace('seats', 1), '0.path: invalidOperation'],
    [add('/notes/a', undefined), '0.value: invalidOperation'],
    [move('/notes', '/notes/a'), '0.path: invalidOperation'],
    [add('/members/4', {}), '0.path: unknownPath'],
    [replace('/members/length', 0), '0.path: unknownPath'],
    [{ op: 'test', path: '/seats', value: '5' }, '0.value: testFailed'],
  ])('%j is refused', (operation, issue) => {
    expect(refused(operation)).toContain(issue);
  });

  test('an issue that the instance had elsewhere does not stand in the way, even if its item moves', () => {
    const a = team();
    a.members[0]!.age = -1;
    applyDiff(a, [move('/members/0', '/members/2'), replace('/members/2/full_name', 'Ada')]);
    expect(() => applyDiff(a, [replace('/members/2/age', -2)])).toThrow('members[2].age: must be at least 0');
  });

  test('a patch cannot grow without bound', () => {
    const doublings = Array.from({ length: 40 }, (_, index) => copy('/notes', `/notes/${index}`));
    expect(refused(...doublings)[0]).toMatch(/from: invalidOperation/);
    const deep = JSON.parse('['.repeat(300) + ']'.repeat(300));
    expect(refused(add('/notes/a', deep))[0]).toMatch(/tooDeep/);
  });

  test('a setter that fails only on the instance itself leaves it as it was', () => {
    class Safe extends EnTT {
      #isLocked = false;
      #sum = 0;
      @Property(String) label = '';
      @Property(Integer) get sum() {
        return this.#sum;
      }
      set sum(value: number) {
        if (this.#isLocked) throw new Error('is locked');
        this.#sum = value;
      }
      lock() {
        this.#isLocked = true;
        return this;
      }
    }
    const safe = Safe.create().lock();
    refusalOf(() => applyDiff(safe, [replace('/label', 'a'), replace('/sum', 1)]));
    expect(safe.serialize()).toEqual({ label: '', sum: 0 });
  });

  test('a mistaken call is no issue', () => {
    expect(() => applyDiff({}, [])).toThrow(DefinitionError);
    expect(() => applyDiff(team(), [], { io: 'input' } as object)).toThrow('no option "io"');
  });
});

test('a patch is one event and one step of a history, and Vue sees it', () => {
  const a = reactive(team()) as Team;
  const [start, history, { take }] = [clone(a), trackHistory(a), listen(a)];
  const ages = computed(() => a.members.map(({ age }) => age));
  expect(ages.value).toEqual([0, 0, 0]);
  applyDiff(a, [replace('/members/0/age', 1), remove('/members/1')]);
  expect([take(), ages.value]).toEqual([['update'], [1, 0]]);
  history.undo();
  expect(equals(a, start)).toBe(true);
});

test('the copy of a shared instance is edited as the instance would be', () => {
  const stamping = {
    afterWatchers: ({ kind, source }: any) => void (kind === 'update' && source.revision++),
  };
  const geo = { type: defineModel('Geo', { lat: Integer }), readOnly: true };
  const Address = defineModel(
    'Address',
    { geo, revision: { type: Integer, default: 0 } },
    { extensions: [stamping] },
  );
  const address = Address.parse({ geo: { lat: 0 } });
  const order = defineModel('Order', { ship: Address, bill: Address }).create({
    ship: address,
    bill: address,
  });
  expect(applyDiff(order, [{ op: 'replace', path: '/ship/geo/lat', value: 3 }]).serialize()).toEqual({
    ship: { geo: { lat: 3 }, revision: 1 },
    bill: { geo: { lat: 0 }, revision: 0 },
  });
});
