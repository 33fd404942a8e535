import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { defineModel, enumOf, parseJson, unionOf } from 'entt-models';
import { brief, refusalOf } from '../support/issues';

const ID = 1234567890123456789n;
const ROUNDED = Number(ID);

test.each([
  ['9007199254740993', 9007199254740993n],
  [' -9007199254740993 ', -9007199254740993n],
  ['9007199254740993.000', 9007199254740993n],
  ['1.5E+30', 15n * 10n ** 29n],
  ['12300e-2', 123n],
  ['0e999999999', 0n],
  ['9'.repeat(400), 10n ** 400n - 1n],
])('%# is read exactly', (json, expected) => {
  expect(parseJson(BigInt, json)).toBe(expected);
});

test.each(['9007199254740990.5', '1.0000000000000000001', '1e-400'])(
  '%s is not taken for the whole number that it rounds to',
  (json) => {
    expect(() => parseJson(BigInt, json)).toThrow('must be a whole number');
  },
);

test('the limit on digits holds, and an exponent cannot make a huge number of a short text', () => {
  expect(() => parseJson(BigInt, '1e309')).toThrow('must be a whole number');
  expect(() => parseJson(BigInt, '1e20', { limits: { digits: 20 } })).toThrow('limits.digits');
  expect(() => parseJson(BigInt, `${ID}`, { limits: { digits: 18 } })).toThrow('limits.digits');
  expect(() => parseJson(unionOf(String, BigInt), '1e999999999999')).toThrow(entt.ValidationError);
});

test('numbers that round alike stay apart, wherever a BigInt is', () => {
  const Post: any = defineModel(
    'Post',
    {
      postId: BigInt,
      author: { type: entt.nullable(entt.coerced(BigInt)), from: 'user.id' },
      byName: entt.mapOf(entt.setOf(BigInt)),
      pair: entt.tupleOf(Number, BigInt),
      reply: { type: (): any => Post, optional: true },
    },
    { naming: 'snake_case' },
  );
  const fields = `"post_id":${ID},"user":{"id":${ID + 1n}},"by_name":{"__proto__":[${ID},${ID + 2n}]},"pair":[${ID},${ID}]`;
  const expected = {
    postId: ID,
    author: ID + 1n,
    byName: new Map([['__proto__', new Set([ID, ID + 2n])]]),
    pair: [ROUNDED, ID],
  };
  expect(Post.parseJson(Buffer.from(`{${fields},"reply":{${fields}}}`))).toEqual({
    ...expected,
    reply: expected,
  });
});

test('every other type, a mapping and a kept key get what JSON.parse gives', () => {
  const Row = defineModel(
    'Row',
    {
      id: BigInt,
      size: Number,
      meta: Object,
      text: String,
      kind: { type: String, deserialize: (value) => typeof value },
    },
    { unknownKeys: 'keep' },
  );
  const json = `{"id":1,"id":${ID},"size":${ID},"meta":{"id":${ID}},"text":"\\":${ID}\\\\","kind":${ID},"other":${ID}}`;
  expect(Row.parseJson(json).serialize()).toEqual({ ...JSON.parse(json), id: `${ID}`, kind: 'number' });
  expect(
    brief(
      refusalOf(() => parseJson(entt.tupleOf(BigInt, String, entt.Integer), `[${ID},${ID},${ID}]`)).issues,
    ),
  ).toEqual(['1: wrongType', '2: wrongType']);
});

test('a union takes the first option that fits a number', () => {
  const unions = [unionOf(String, BigInt), unionOf(BigInt, Number), unionOf(Number, BigInt)];
  expect(unions.map((union) => parseJson(union, `${ID}`))).toEqual([ID, ID, ROUNDED]);
});

test('a tag decides what a field is', () => {
  const Base = defineModel('Base', {}, { subtypes: (): any => [Exact, Rough] });
  class Exact extends Base {
    static props = { kind: enumOf(['exact']), n: BigInt };
  }
  class Rough extends Base {
    static props = { kind: enumOf(['rough']), n: Number };
  }
  for (const type of [Base, unionOf(Exact, Rough)])
    expect(parseJson([type], `[{"n":${ID},"kind":"exact"},{"n":${ID},"kind":"rough"}]`)).toMatchObject([
      { n: ID },
      { n: ROUNDED },
    ]);
});

test('a codec gets the digits through its wire type', () => {
  const Hex = entt.codec({
    name: 'id',
    wire: BigInt,
    is: (value) => typeof value === 'string',
    decode: (id) => id.toString(16),
    encode: (hex) => BigInt(`0x${hex}`),
  });
  expect(parseJson(Hex, `${ID}`)).toBe(ID.toString(16));
});

test('deep input is still an issue', () => {
  const Tree: entt.TypeSpec = unionOf(BigInt, [() => Tree]);
  expect(() => parseJson(Tree, `${'['.repeat(20_000)}${ID}${']'.repeat(20_000)}`)).toThrow('levels deep');
});

describe('a number that a migration moves', () => {
  const Post = defineModel(
    'Post',
    { id: BigInt, size: { type: Number, optional: true } },
    { migrations: [({ key, bytes }) => ({ id: key, size: bytes })] },
  );

  test('is read exactly by a BigInt, and as ever by a Number', () => {
    expect(Post.parseJson(`{"key":${ID},"bytes":${ID}}`)).toEqual({ id: ID, size: ROUNDED });
    expect(() => Post.parseJson('{"key":1.0000000000000000001}')).toThrow('must be a whole number');
  });

  test('stays apart from those that round alike, through nested migrations and unions', () => {
    const migrations = [({ keys }: any) => ({ posts: keys.reverse().map((key: number) => ({ key })) })];
    const Draft = defineModel('Draft', { posts: [Post], note: String }, { migrations });
    const Feed = defineModel('Feed', { posts: [Post] }, { migrations });
    const feeds = parseJson(
      [unionOf(Draft, Feed)],
      `[{"keys":[${ID},${ID + 1n}]},{"keys":[${ID + 2n},${ID + 3n}]}]`,
    );
    expect(feeds.flatMap(({ posts }) => posts.map(({ id }) => id - ID))).toEqual([1n, 0n, 3n, 2n]);
  });

  test('is refused if the step computed with it', () => {
    for (const step of [(key: number) => key + 1, (key: number) => key * 1]) {
      const Next = defineModel('Next', { id: BigInt }, { migrations: [({ key }) => ({ id: step(key) })] });
      expect(() => Next.parseJson(`{"key":${ID}}`)).toThrow('must be a whole number');
    }
  });

  test('is refused where it might be given to another item', () => {
    const sorted = ({ rows }: any) => ({
      posts: rows.sort((a: any, b: any) => +(a.key > b.key) - +(a.key < b.key)),
    });
    const Feed = defineModel('Feed', { posts: [Post] }, { migrations: [sorted] });
    const json = `{"rows":[{"key":${ID + 1n},"bytes":1},{"key":${ID},"bytes":2}]}`;
    expect(() => Feed.parseJson(json)).toThrow('must be a whole number');
  });

  test('costs a second run of the steps only if it has lost digits', () => {
    let runs = 0;
    const Row = defineModel('Row', { id: BigInt }, { migrations: [(data) => (runs++, data)] });
    expect([Row.parseJson(`{"id":${ID},"share":0.30000000000000004}`).id, runs]).toEqual([ID, 1]);
  });
});
