import { expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { Bytes, clone, defineModel, equals, parse, serialize } from 'entt-models';
import { codesFrom, issuesFrom } from '../support/issues';

const bytes = (...values: number[]) => new Uint8Array(values);
const Key = defineModel('Key', {
  data: { type: Bytes, rules: entt.maxLength(3), default: bytes(0) },
  old: { type: [Bytes], default: [] },
});

// RFC 4648, section 10.
test.each(
  ['', 'Zg==', 'Zm8=', 'Zm9v', 'Zm9vYg==', 'Zm9vYmE=', 'Zm9vYmFy'].map(
    (text, length) => [text, length] as const,
  ),
)('%j is read and written', (text, length) => {
  const value = parse(Bytes, text);
  expect([String.fromCharCode(...value), serialize(value, { as: Bytes })]).toEqual([
    'foobar'.slice(0, length),
    text,
  ]);
});

test('the alphabet for URLs is read, with or without padding', () => {
  for (const text of ['+/8=', '-_8=', '-_8']) expect(parse(Bytes, text)).toEqual(bytes(251, 255));
});

test.each(['Z', 'Zg=', 'Zg===', '====', 'Zg==Zg==', 'Zm9é', 7, [1]])('%j is refused', (input) => {
  expect(codesFrom(Bytes, input)).toEqual([': wrongType']);
});

test.each<[unknown, entt.LoadOptions, string]>([
  ['data:text/plain;base64,Zg==', {}, 'data URL'],
  ['Zm9v\nYmFy', {}, 'line breaks'],
  ['Zm v', { source: 'query' }, '%2B'],
  [new File(['a'], 'a.txt'), { source: 'form' }, 'fileOf()'],
])('usual mistake %# is named', (input, options, advice) => {
  expect(issuesFrom(Bytes, input, options)[0].message).toContain(advice);
});

test('megabytes go both ways', () => {
  const text = Buffer.alloc(2_000_000, 'abcde').toString('base64');
  expect(serialize(parse(Bytes, text), { as: Bytes }) === text).toBe(true);
});

test('a length counts bytes, and an instance holds nothing but bytes', () => {
  expect(['Zm9v', 'Zm9vYg=='].map((data) => codesFrom(Key, { data }))).toEqual([[], ['data: isTooLong']]);
  expect(() => Key.create({ data: 'Zm9v' as any })).toThrow('must be a Uint8Array');
  expect(Key.create({ data: Buffer.from('xfoo').subarray(1) }).serialize().data).toBe('Zm9v');
});

test('values are compared by their bytes', () => {
  const key = (data: Uint8Array) => Key.create({ data });
  expect(equals(key(bytes()), key(bytes()))).toBe(true);
  expect(equals(key(Buffer.from([1])), key(bytes(1)))).toBe(true);
  expect([bytes(2), bytes(1, 0)].map((data) => equals(key(bytes(1)), key(data)))).toEqual([false, false]);
});

test('a clone and a default share no memory', () => {
  const key = Key.create({ old: [Buffer.from([1])] });
  const copy = clone(key);
  key.data[0] = key.old[0][0] = 9;
  expect([copy.data[0], copy.old[0][0], Key.parse({}).data[0]]).toEqual([0, 1, 0]);
});

test('an edit in place is a change, and can be rolled back more than once', () => {
  const key = entt.commit(Key.parse({ data: 'AQ==' }));
  for (const byte of [2, 3]) {
    key.data[0] = byte;
    expect(entt.changesOf(key)).toEqual({ data: Buffer.from([byte]).toString('base64') });
    expect(entt.rollback(key).data).toEqual(bytes(1));
  }
});

test('bytes in a field of another type are still shared', () => {
  const held = defineModel('Held', { data: entt.instanceOf(Uint8Array) }).create({ data: bytes(1) });
  expect(clone(held).data).toBe(held.data);
});

test.each(['QUJDREU+', '+UJDREVG', 'QUJDRE++'])(
  'a bare + at an end of %s in a query is an issue',
  (cursor) => {
    const Page = defineModel('Page', { cursor: Bytes });
    expect(issuesFrom(Page, new URLSearchParams(`cursor=${cursor}`), { source: 'query' })).toMatchObject([
      { path: ['cursor'], message: expect.stringContaining('%2B') },
    ]);
  },
);

test.each(['Zg== ', 'Zg\n'])('space that cannot have been a + is dropped from %j', (text) => {
  expect(parse(Bytes, text, { source: 'form' })).toEqual(bytes(102));
});
