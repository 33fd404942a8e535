import { expect, test } from '@jest/globals';
import { DefinitionError, Integer, defineModel, recordOf, toUpdate, mapOf, setOf } from 'entt-models';
import { brief, refusalOf } from '../support/issues';

const Address = defineModel('Address', { street: String, floor: { type: Integer, alias: 'floor_no' } });
const User = defineModel('User', {
  id: { type: Integer, readOnly: true },
  note: { type: String, optional: true },
  secret: { type: String, set: (secret: string) => `h(${secret})` },
  handle: { type: String, set: (handle: string, user: any) => `${user.id}-${handle}` },
  address: Address,
  tags: [String],
  scores: recordOf(Integer),
});
const update = (input: unknown, options?: object) => toUpdate(User.parsePatch(input, options));

test('names each change by its property path, with collections whole and null for a cleared field', () => {
  expect(update({ note: null, address: { floor_no: 2 }, tags: ['a'], scores: { a: 1 } })).toEqual({
    note: null,
    'address.floor': 2,
    tags: ['a'],
    scores: { a: 1 },
  });
  expect(update({ address: {} })).toEqual({});
});

test('names the entries of a record that was read by key, and cannot remove one', () => {
  expect(update({ scores: { a: 1 } }, { records: 'merge' })).toEqual({ 'scores.a': 1 });
  expect(brief(refusalOf(() => update({ scores: { b: null } }, { records: 'merge' })).issues)).toEqual([
    'scores.b: cantBeNull',
  ]);
});

test.each(['a.b', '$inc', '', '__proto__'])('refuses the key %j, which would name another place', (key) => {
  const { issues } = refusalOf(() => update({ scores: { [key]: 1 } }, { records: 'merge' }));
  expect(issues).toMatchObject([{ code: 'invalidKey', path: ['scores', key] }]);
});

test('has what a set function makes of a value, or refuses if that is not known', () => {
  expect(update({ secret: 'x' })).toEqual({ secret: 'h(x)' });
  expect(() => update({ handle: 'x' })).toThrow('has not run on this value');
  expect(() => toUpdate(Object.assign(User.parsePatch({ secret: 'x' }), { secret: 'y' }))).toThrow(
    'has not run',
  );
});

test('refuses a read-only field, and what parsePatch did not give', () => {
  expect(brief(refusalOf(() => update({ id: 1 })).issues)).toEqual(['id: readOnly']);
  expect(() => toUpdate({ ...User.parsePatch({ address: { street: 'Yard' } }) })).toThrow(DefinitionError);
});

test('gives a whole value as plain data, with what its fields hold and its version', () => {
  const Card = defineModel(
    'Card',
    { pin: { type: String, get: () => '***', enumerable: false }, at: Date },
    { migrations: [(old) => old] },
  );
  const Wallet = defineModel('Wallet', { cards: mapOf(Card), tags: setOf(String) });
  expect(
    toUpdate(Wallet.parsePatch({ cards: { a: { pin: '1', at: '1970-01-01' } }, tags: ['x'] })),
  ).toStrictEqual({
    cards: { a: { pin: '1', at: new Date(0), _v: 2 } },
    tags: ['x'],
  });
});
