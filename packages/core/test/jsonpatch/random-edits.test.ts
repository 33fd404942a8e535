import { expect, test } from '@jest/globals';
import { ValidationError, applyDiff, clone, defineModel, diff, equals, Unknown } from 'entt-models';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { reactive } from 'vue';
import { holds, holdsForModels } from '../properties/cases';
import { EDITS, Knot, editor, knotsIn, movesOf, stateOf, type Move } from '../support/graph';

const RUNS = Number(process.env.FUZZ_CASES ?? 30);

const json = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Two versions of a graph that has shared instances, and no cycle. */
function versions([before, after]: [Move[], Move[]]) {
  const mayReuse = (other: Knot, holder: Knot) =>
    !knotsIn(other).includes(holder) && knotsIn(other).length < 4;
  const { root, apply } = editor(EDITS, { mayReuse });
  before.forEach(apply);
  const a = clone(root);
  after.forEach(apply);
  return { a, b: root };
}

const pairs = fc.tuple(movesOf(EDITS), movesOf(EDITS, 15));

/** A `set` function runs on what is sent, and `bumped` is the field that has one. */
const wireOf = (knot: Knot) =>
  JSON.parse(JSON.stringify(knot, (key, value) => (key === 'bumped' ? undefined : value)));

test.each([false, true])(
  'a diff with moves turns one version into the other (under Vue: %p)',
  (isReactive) => {
    const check = (moves: [Move[], Move[]]) => {
      const { a, b } = versions(moves);
      const operations = json(diff(a, b, { moves: true }));
      expect(jsonPatch.applyPatch(json(a), json(operations), true).newDocument).toEqual(json(b));
      const listed = new Map(a.list.map((knot) => [knot.id, knot]));
      applyDiff(isReactive ? reactive(a) : a, operations);
      expect(wireOf(a)).toEqual(wireOf(b));
      // No instance has the secret of another, and one that stayed in the list has its own.
      for (const { id, secret } of knotsIn(a)) expect(['', `s${id}`]).toContain(secret);
      for (const id of listed.keys()) {
        const stayed = a.list.filter((knot) => knot.id === id);
        if (stayed.length) expect(stayed.map(({ secret }) => secret)).toContain(`s${id}`);
      }
    };
    holds(pairs, check, RUNS);
  },
  600_000,
);

test('a diff without moves does too, unless it would change a read-only id, and then it changes nothing', () => {
  const outcomes = new Set<string>();
  const check = (moves: [Move[], Move[]]) => {
    const { a, b } = versions(moves);
    const start = stateOf(a);
    try {
      applyDiff(a, diff(a, b));
    } catch (error) {
      for (const { code, path } of (error as ValidationError).issues)
        expect([code, path.at(-1)]).toEqual(['readOnly', 'id']);
      expect(stateOf(a)).toBe(start);
      return outcomes.add('refused');
    }
    expect(wireOf(a)).toEqual(wireOf(b));
    for (const { id, secret } of knotsIn(a)) expect(['', `s${id}`]).toContain(secret);
    return outcomes.add('applied');
  };
  holds(pairs, check, RUNS);
  expect(outcomes.size).toBe(2);
}, 600_000);

test('a patch that fails at its end changes nothing, and nobody hears of it', () => {
  const spoilers = fc.constantFrom(
    { op: 'test', path: '/size', value: -1 },
    { op: 'replace', path: '/size', value: 'large' },
    { op: 'replace', path: '/guarded', value: -1 },
    { op: 'replace', path: '/id', value: 9 },
    { op: 'copy', from: '/secret', path: '/notes/leak' },
    { op: 'remove', path: '/marks/99' },
  );
  const check = ([moves, spoiler]: [[Move[], Move[]], object]) => {
    const { a, b } = versions(moves);
    const [start, events] = [stateOf(a), [] as unknown[]];
    for (const knot of knotsIn(a)) knot.watch((change) => events.push(change));
    expect(() => applyDiff(a, [...diff(a, b, { moves: true }), spoiler])).toThrow(ValidationError);
    expect([stateOf(a), events]).toEqual([start, []]);
  };
  holds(fc.tuple(pairs, spoilers), check, RUNS);
}, 600_000);

test.each([false, true])('any JSON becomes any other (moves: %p)', (moves) => {
  const Box = defineModel('Box', { value: Unknown });
  const { any } = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, 'a'),
      fc.array(tie('any'), { maxLength: 6 }),
      fc.dictionary(
        fc.constantFrom('a', '', '~', '/', '0', '-', '__proto__', 'constructor', 'length'),
        tie('any'),
      ),
    ),
  }));
  holds(fc.tuple(any, any), (values) => {
    const [a, b] = values.map((value) => Box.parse({ value: json(value) }));
    expect(equals(applyDiff(a!, diff(a, b, { moves })), b)).toBe(true);
  });
});

test.each([false, true])(
  "random models of every type take each other's diffs, up to read-only fields (moves: %p)",
  (moves) => {
    let previous: any;
    let applied = 0;
    holdsForModels({ inputs: 'valid', without: ['oneWay'] }, (model: any, input) => {
      const [a, b] = [previous, (previous = model.parse(input))];
      if (a?.constructor !== b.constructor) return;
      const start = json(a);
      try {
        applyDiff(a, diff(a, b, { moves }));
      } catch (error) {
        if (!(error as ValidationError).issues.every(({ code }) => code === 'readOnly')) throw error;
        return expect(json(a)).toEqual(start);
      }
      expect(json(a)).toEqual(json(b));
      applied++;
    });
    expect(applied).toBeGreaterThan(0);
  },
  600_000,
);
