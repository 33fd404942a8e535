import assert from 'node:assert/strict';
import { compareResult } from '../checks/result.ts';
import type { Gap } from '../checks/gaps.ts';
import { type Order, orderInputs, orderShape } from '../data/order.ts';
import type { Modules } from '../libraries/contract.ts';
import { load } from '../libraries/load.ts';
import { timeLarge, timePass } from '../measure/time.ts';
import type { Group, Workload } from './workload.ts';

const lineCount = 100_000;

const group: Group = {
  title: `An order of ${lineCount.toLocaleString('en')} lines (\`large-*\`)`,
  description: '`equals` and `isChanged` find no difference, so they look at every line.',
  ratio: '× parse',
  baseline: () => ['large-parse', 'entt'],
};

/** Checks an operation, and returns the call to time. */
type Setup = (library: Modules['large'], order: Order, input: Order<string>) => () => unknown;

function large(id: string, title: string, setUp: Setup, time = timeLarge): Workload {
  return {
    id: `large-${id}`,
    title,
    group,
    contenders: ['entt', 'entt-released'],
    async measure(milliseconds) {
      const library = await load('large');
      const [input] = orderInputs(1, lineCount);
      const operation = setUp(library, library.parse(input), input);
      return { gaps: [], nanoseconds: await time(operation, milliseconds) };
    },
  };
}

/** For a pair of edits, which allocate little. It gives the time of one. */
const timeEach: typeof timeLarge = (pair, milliseconds) => timePass(pair, 2, milliseconds);

function checkHolds(order: Order, input: Order<string>): void {
  const gaps = new Set<Gap>();
  compareResult(orderShape, input, order, gaps);
  assert.deepEqual([...gaps], []);
}

/** `differs` is true just while the last line is changed. */
function checkNotices(order: Order, differs: () => boolean): void {
  for (const step of [1, -1]) {
    order.lines[lineCount - 1].quantity += step;
    assert.equal(differs(), step > 0, 'misjudged the last line');
  }
}

export const largeWorkloads: Workload[] = [
  large('parse', '`parse`', ({ parse }, order, input) => {
    checkHolds(order, input);
    return () => parse(input);
  }),
  large('patch', '`patch` one field', ({ patch }, order, input) => {
    const toggle = (): unknown => patch(order, { gift: !order.gift });
    toggle();
    assert.throws(() => patch(order, { gift: 'perhaps' }));
    checkHolds(order, { ...input, gift: !input.gift });
    return toggle;
  }),
  large('clone', '`clone`', ({ clone }, order, input) => {
    const copy = clone(order);
    for (const line of order.lines) line.quantity++;
    checkHolds(copy, input);
    return () => clone(order);
  }),
  large('equals', '`equals`', ({ parse, equals }, order, input) => {
    const twin = parse(input);
    checkNotices(order, () => !equals(order, twin));
    return () => equals(order, twin);
  }),
  large('first-commit', '`parse`, and the first `commit`', ({ parse, commit, isChanged }, order, input) => {
    commit(order);
    checkNotices(order, () => isChanged(order));
    return () => commit(parse(input));
  }),
  large('commit', 'a later `commit`', ({ commit, isChanged }, order) => {
    commit(order);
    checkNotices(order, () => isChanged(order));
    return () => commit(order);
  }),
  large('is-changed', '`isChanged`', ({ commit, isChanged }, order) => {
    commit(order);
    checkNotices(order, () => isChanged(order));
    return () => isChanged(order);
  }),
  large(
    'edit',
    'assign to a line, with a history',
    ({ trackHistory }, order, input) => {
      const history = trackHistory(order, { limit: 100 });
      const line = order.lines[lineCount / 2];
      const edit = (): unknown => (line.quantity++, line.quantity--);
      edit();
      assert(history.undo() && history.undo() && !history.undo(), 'each assignment must be a step');
      checkHolds(order, input);
      return edit;
    },
    timeEach,
  ),
  large(
    'undo',
    'undo or redo that',
    ({ trackHistory }, order, input) => {
      const history = trackHistory(order, { limit: 100 });
      const line = order.lines[lineCount / 2];
      const edited = ++line.quantity;
      history.undo();
      checkHolds(order, input);
      history.redo();
      assert.equal(line.quantity, edited);
      history.undo();
      return () => (history.redo(), history.undo());
    },
    timeEach,
  ),
];
