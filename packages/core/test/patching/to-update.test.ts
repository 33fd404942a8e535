import { expect, test } from '@jest/globals';
import { DefinitionError, Integer, defineModel, recordOf, toUpdate } from 'entt-models';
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

test('names the entries of a record that was read by key', () => {
  expect(update({ scores: { a: 1, b: null } }, { records: 'merge' })).toEqual({
    'scores.a': 1,
    'scores.b': null,
  });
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
