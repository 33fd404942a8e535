import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Integer,
  Property,
  applyDiff,
  clone,
  diff,
  equals,
  trackHistory,
  configure,
} from 'entt-models';
import { reactive } from 'vue';
import { Part } from '../live/support';
import { brief, refusalOf } from '../support/issues';

@Entity({ construct: ({ cents, tag }: any) => new Money(cents, tag) })
class Money {
  readonly #cents: number;
  @Property(Part, { optional: true }) readonly tag?: Part | undefined;

  constructor(cents: number, tag?: Part) {
    if (cents < 0) throw new RangeError('must not be negative');
    this.#cents = cents;
    this.tag = tag;
    Object.freeze(this);
  }

  @Property(Integer, { readOnly: true }) get cents() {
    return this.#cents;
  }
}

@Entity({ migrations: [({ title }) => ({ name: title })] })
class Entry extends EnTT {
  @Property(String) name = '';
}

@Entity({ migrations: [(old) => old, (old) => old] })
class Ledger extends EnTT {
  @Property(Money) total = new Money(1, Part.create({ name: 'old' }));
  @Property(Money, { readOnly: true }) opening = new Money(2);
  @Property([Money]) sums = [new Money(3), new Money(4)];
  @Property([Entry]) entries = [Entry.create({ name: 'a' })];
}

const replace = (path: string, value: unknown) => ({ op: 'replace', path, value });
const refused = (operation: object) => brief(refusalOf(() => applyDiff(Ledger.create(), [operation])).issues);

describe.each([false, true])('under Vue: %p', (isReactive) => {
  const ledger = () => (isReactive ? (reactive(Ledger.create()) as Ledger) : Ledger.create());

  test('a frozen instance is replaced, with all that it holds, and an undo brings it back', () => {
    const a = ledger();
    const { total } = a;
    const history = trackHistory(a);
    applyDiff(a, [replace('/total/cents', 9), replace('/total/tag/name', 'new')]);
    expect([a.total.cents, a.total.tag!.name, Object.isFrozen(a.total)]).toEqual([9, 'new', true]);
    expect([total.cents, total.tag!.name]).toEqual([1, 'old']);
    history.undo();
    expect(a.total).toBe(total);
  });

  test.each([false, true])('a diff goes round (moves: %p)', (moves) => {
    const a = ledger();
    const b = clone(a);
    b.sums = [new Money(5), b.sums[1]!, b.sums[0]!];
    b.entries.unshift(Entry.create({ name: 'b' }));
    const [start, history] = [clone(a), trackHistory(a)];
    expect(equals(applyDiff(a, diff(a, b, { moves })), b)).toBe(true);
    history.undo();
    expect(equals(a, start)).toBe(true);
  });
});

test('what a constructor throws is an issue, and a read-only field keeps its value object', () => {
  expect(refused(replace('/sums/1/cents', -1))).toEqual([expect.stringMatching(/^sums\.1: /)]);
  expect(refused(replace('/opening/cents', 5))).toEqual(['opening: readOnly']);
});

test('a frozen instance takes neither a patch nor a history of its own', () => {
  expect(() => applyDiff(new Money(1), [])).toThrow('frozen');
  expect(() => trackHistory(new Money(1))).toThrow('frozen');
});

test('the version can be tested but not changed, and nothing is migrated', () => {
  const added = { op: 'add', path: '/entries/-', value: { name: 'b' } };
  expect(applyDiff(Ledger.create(), [{ op: 'test', path: '/_v', value: 3 }, added]).entries[1]!.name).toBe(
    'b',
  );
  expect(refused(replace('/_v', 1))).toEqual(['_v: wrongType']);
  expect(refused({ ...added, value: { _v: 1, title: 'b' } })).toContain('entries.1._v: wrongType');
});

test('a diff to empty text is applied, though serialize is set to leave that out', () => {
  configure({ omitEmpty: true });
  try {
    const [entry, emptied] = [Entry.create({ name: 'a' }), Entry.create()];
    expect(applyDiff(entry, diff(entry, emptied)).name).toBe('');
  } finally {
    configure({ omitEmpty: false });
  }
});
