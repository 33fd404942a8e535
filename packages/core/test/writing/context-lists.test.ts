import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { DefinitionError, Unknown, defineModel, serialize } from 'entt-models';

const Note = defineModel(
  'Note',
  {
    id: { type: Number, id: true, serialize: ['admin'] },
    text: String,
    draft: { type: String, serialize: ['owner'] },
  },
  { contexts: { card: { include: ['text'] } } },
);
const Account = defineModel('Account', {
  name: String,
  email: { type: String, serialize: ['owner'] },
  notes: [Note],
  audit: { type: Note, serialize: ['admin'] },
});
const note = (id: number) => ({ id, text: 'a', draft: 'b' });
const input = { name: 'Ada', email: 'ada@example.com', notes: [note(1), note(2)], audit: note(3) };
const both = { context: ['owner', 'admin'] };

describe('writing in a list of contexts', () => {
  test('writes the inside of a field as the contexts that show the field would', () => {
    const expected = { ...input, audit: { id: 3, text: 'a' } };
    expect(Account.parse(input).serialize(both)).toEqual(expected);
    expect(JSON.parse(Account.parse(input).serialize('json', both))).toEqual(expected);
  });

  test('takes an empty list as no context', () => {
    const account = Account.parse(input);
    expect(serialize(account, { context: [] })).toEqual(serialize(account));
    expect(serialize(account, { context: [], io: 'stored' })).toEqual(input);
  });

  test('refuses a name that no model knows, wherever it is in the list', () => {
    for (const context of [['admn'], ['admn', 'owner'], ['owner', 'admn']])
      expect(() => serialize(Account.parse(input), { context })).toThrow('Account has no context "admn"');
  });

  test("hands on the user's own objects untouched", () => {
    const own: Record<string, unknown> = { toJSON: () => 'own' };
    Object.freeze(Object.assign(own, { self: own }));
    const Box = defineModel('Box', { held: Unknown, account: Account });
    expect(serialize(Object.assign(Box.parse({ held: 1, account: input }), { held: own }), both).held).toBe(
      own,
    );
  });

  test('keeps a key named __proto__ as data', () => {
    const written = serialize(new Map([['__proto__', Note.parse(note(1))]]), both);
    expect(JSON.stringify(written)).toBe('{"__proto__":{"text":"a","draft":"b","id":1}}');
  });

  test('lets the earlier context win where two write different fields to one key', () => {
    const Price = defineModel('Price', {
      net: { type: Number, to: 'amount', serialize: ['admin'] },
      gross: { type: Object, to: 'amount', serialize: ['owner'] },
    });
    const price = Price.parse({ net: 10, gross: { sum: 12 } });
    expect(serialize(price, both)).toEqual({ amount: { sum: 12 } });
    expect(serialize(price, { context: ['admin', 'owner'] })).toEqual({ amount: 10 });
  });

  test('works in diff and changesOf', () => {
    const [before, after] = [Account.parse(input), Account.parse(input)];
    entt.commit(after);
    after.email = 'ada@example.org';
    after.audit.id = 4;
    expect(entt.changesOf(after, both)).toEqual({ email: 'ada@example.org', audit: { id: 4 } });
    after.audit.id = 3;
    after.notes.reverse();
    after.notes[0]!.text = 'c';
    expect(entt.diff(before, after, { ...both, moves: true }).map(({ op }) => op)).toEqual([
      'replace',
      'move',
      'replace',
    ]);
  });
});

describe('any other call with a list of contexts', () => {
  const calls: Record<string, (options: object) => unknown> = {
    parse: (options) => Account.parse(input, options),
    safeParse: (options) => entt.safeParse([Account], [input], options),
    parseAsync: (options) => Account.parseAsync(input, options),
    parsePatch: (options) => Account.parsePatch({}, options),
    cast: (options) => Account.cast(input, options),
    create: (options) => Account.create(input, options),
    patch: (options) => Account.parse(input).patch({}, options),
    applyDiff: (options) => entt.applyDiff(Account.parse(input), [], options),
    validate: (options) => Account.parse(input).validate(options),
    toJsonSchema: (options) => entt.toJsonSchema(Account, options),
  };

  test.each(Object.entries(calls))('%s is refused', async (_, call) => {
    // As text, a list of one is the name that this call leaves in the caches.
    await call({ context: 'admin' });
    for (const context of [[], ['admin'], both.context])
      await expect(async () => call({ context })).rejects.toEqual(
        new DefinitionError('only writing takes a list of contexts'),
      );
  });
});
