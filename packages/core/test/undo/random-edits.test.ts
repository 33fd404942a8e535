import { describe, expect, test } from '@jest/globals';
import { applyDiff, commit, rollback, trackHistory, type Change } from 'entt-models';
import fc from 'fast-check';
import { computed, reactive } from 'vue';
import { holds } from '../properties/cases';
import { EDITS, editor, knotsIn, movesOf, stateOf, type Edit, type Knot, type Move } from '../support/graph';

const RUNS = Number(process.env.FUZZ_CASES ?? 25);

const edits: Record<string, Edit> = {
  ...EDITS,
  bump: (knot, _, n) => (knot.bumped = n),
  patch: (knot, _, n) => knot.patch({ size: n, bumped: n, weight: n, grid: [[n]] }),
  commit: (knot) => commit(knot),
  rollback: (knot) => rollback(knot),
  applyDiff: (knot, _, n) => {
    // A cycle has no wire form.
    const inner = knotsIn(knot).slice(1);
    const holdsItself = (each: Knot) => stateOf(each).includes(`"#${each.id}"`);
    if (!holdsItself(knot) && !inner.some(holdsItself))
      applyDiff(knot, [{ op: 'add', path: '/list/0', value: { id: 1000 + n, secret: 'new' } }]);
  },
  editWhileOut: (knot, _, n) =>
    knot.update(() => {
      const item = knot.list.pop();
      item?.grid.push([n]);
      if (item) knot.set.add(item);
    }),
  nestedUpdates: (knot, other, n) =>
    knot.update(() => {
      other.update(() => (other.size++, knot.list.push(other), other.numbers.add(n)));
      knot.list.reverse();
    }),
};

/** Reacts to every change, an undo too, and never in the same way twice. */
function meddle(root: Knot) {
  root.watch('list', () => root.size++);
  root.watch('map', () => root.grid.push([root.size]));
}

/** An `update` that changes nothing is an event, but no step. */
const hasEdit = ({ origin }: Change): boolean => origin.changes?.some(hasEdit) ?? true;

describe.each([
  ['plain', false, false],
  ['with watchers that edit', true, false],
  ['under Vue, with watchers that edit', true, true],
])('%s', (_, hasWatchers, isReactive) => {
  const start = (before: Move[]) => {
    const { root, apply } = editor(edits, { wrap: (knot) => (isReactive ? (reactive(knot) as Knot) : knot) });
    before.forEach(apply);
    if (hasWatchers) meddle(root);
    const history = trackHistory(root);
    return { root, apply, history };
  };

  test('undoing everything restores the start, and redoing restores the end', () => {
    const check = ([before, after]: [Move[], Move[]]) => {
      const { root, apply, history } = start(before);
      const shown = computed(() => [
        [...root.numbers],
        [...root.map.keys()],
        root.list.map(({ size }) => size),
      ]);
      const look = () => [stateOf(root), isReactive && shown.value];
      const [first, instances] = [look(), knotsIn(root)];
      after.forEach(apply);
      const last = look();
      for (let round = 0; round < 2; round++) {
        while (history.undo());
        expect(look()).toEqual(first);
        expect(knotsIn(root).every((knot, index) => knot === instances[index])).toBe(true);
        while (history.redo());
        expect(look()).toEqual(last);
      }
    };
    holds(fc.tuple(movesOf(edits, 20), movesOf(edits)), check, RUNS);
  }, 600_000);

  test('any mix of edits, undo and redo passes through the states that it should', () => {
    const check = ([before, after]: [Move[], Move[]]) => {
      const { root, apply, history } = start(before);
      let [states, at, isHeard] = [[stateOf(root)], 0, false];
      root.watch((change) => (isHeard ||= hasEdit(change)));
      for (const move of after) {
        if (move.n % 5 < 2) {
          const isUndo = move.n % 15 < 10;
          expect([history.canUndo, history.canRedo]).toEqual([at > 0, at < states.length - 1]);
          if (isUndo ? history.undo() : history.redo()) at += isUndo ? -1 : 1;
        } else {
          isHeard = false;
          root.update(() => apply(move));
          if (isHeard) states = [...states.slice(0, ++at), stateOf(root)];
        }
        expect(stateOf(root)).toBe(states[at]);
      }
    };
    holds(fc.tuple(movesOf(edits, 20), movesOf(edits, 60)), check, RUNS);
  }, 600_000);
});
