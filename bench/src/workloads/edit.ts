import assert from 'node:assert/strict';
import { type Order, orderInputs } from '../data/order.ts';
import type { Modules } from '../libraries/contract.ts';
import { load } from '../libraries/load.ts';
import { timeLarge, timePass } from '../measure/time.ts';
import type { Group, Workload } from './workload.ts';

const lineCount = 20_000;
const middle = lineCount / 2;

/** One parse runs its loop often enough to be optimised. An edit runs its code once, and needs thousands of calls. */
const warmUp = 3000;

const group: Group = {
  title: `One edit to an order of ${lineCount.toLocaleString('en')} lines (\`edit-*\`)`,
  description:
    'Each edit is checked, and changes a value. The rule on the whole order reads two of its fields.',
  ratio: '× parse',
  baseline: () => ['edit-parse', 'entt'],
};

/** `make` sets what `read` shows to a number, and refuses one that is not whole. */
interface Edit {
  make(library: Modules['edit'], order: Order, value: number): unknown;
  read(order: Order): number;
}

const edits: [id: string, title: string, edit: Edit][] = [
  [
    'patch',
    '`patch` one field',
    { make: ({ patch }, order, id) => patch(order, { id }), read: ({ id }) => id },
  ],
  [
    'diff-field',
    '`applyDiff`: replace one field',
    {
      make: ({ applyDiff }, order, value) => applyDiff(order, [{ op: 'replace', path: '/id', value }]),
      read: ({ id }) => id,
    },
  ],
  [
    'diff-line',
    '`applyDiff`: replace a field of one line',
    {
      make: ({ applyDiff }, order, value) =>
        applyDiff(order, [{ op: 'replace', path: `/lines/${middle}/quantity`, value }]),
      read: ({ lines }) => lines[middle].quantity,
    },
  ],
  [
    'diff-list',
    '`applyDiff`: add or remove one line',
    {
      make: ({ applyDiff }, order, quantity) =>
        applyDiff(order, [
          quantity === 1
            ? { op: 'remove', path: `/lines/${middle}` }
            : { op: 'add', path: `/lines/${middle}`, value: { sku: 'new', quantity, price: 1 } },
        ]),
      read: ({ lines }) => lines.length - lineCount + 1,
    },
  ],
];

/** What any edit costs at the least if it has to give the order a new list. */
const copying: Workload = {
  id: 'edit-copy',
  title: 'for comparison, `lines.slice()`',
  group,
  contenders: ['entt'],
  async measure(milliseconds) {
    const [{ lines }] = orderInputs(1, lineCount);
    return { gaps: [], nanoseconds: await timePass(() => lines.slice(), 1, milliseconds) };
  },
};

function workload(id: string, title: string, hasRule: boolean, edit?: Edit): Workload {
  return {
    id: `edit-${id}`,
    title,
    group,
    contenders: ['entt'],
    async measure(milliseconds) {
      const library = await load('edit');
      const input = { ...orderInputs(1, lineCount)[0], gift: false };
      const parse = library.parser(hasRule);
      const order = parse(input) as Order;
      assert.equal(order.lines.length, lineCount);
      if (!edit) return { gaps: [], nanoseconds: await timeLarge(() => parse(input), milliseconds) };

      assert.throws(() => edit.make(library, order, 0.5));
      if (hasRule) assert.throws(() => library.patch(order, { gift: true, status: 'pending' }));
      const pair = (): void => {
        for (const value of [2, 1]) {
          edit.make(library, order, value);
          assert.equal(edit.read(order), value);
        }
      };
      return { gaps: [], nanoseconds: await timePass(pair, 2, milliseconds, warmUp) };
    },
  };
}

export const editWorkloads: Workload[] = [
  workload('parse', '`parse`', false),
  ...edits.flatMap(([id, title, edit]) => [
    workload(id, title, false, edit),
    workload(`${id}-rule`, 'the same, with a rule on the whole order', true, edit),
  ]),
  copying,
];
