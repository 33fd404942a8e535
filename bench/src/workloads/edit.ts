import assert from 'node:assert/strict';
import { type Order, orderInputs } from '../data/order.ts';
import type { EditedModel, Modules } from '../libraries/contract.ts';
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
    'Each edit is checked, and changes a value. The rule on the whole order reads two of its fields. ' +
    'A rule on each line makes a patch search the lines, and a `set` function that takes the instance makes it copy and compare them.',
  ratio: '× parse',
  baseline: () => ['edit-parse', 'entt'],
};

/** `make` sets what `read` shows to a number, and refuses one that is not whole. */
interface Edit {
  make(library: Modules['edit'], order: Order, value: number): unknown;
  read(order: Order): number;
}

const patchId: Edit = { make: ({ patch }, order, id) => patch(order, { id }), read: ({ id }) => id };

const edits: [id: string, title: string, edit: Edit][] = [
  ['patch', '`patch` one field', patchId],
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

/** Each sees that what the model adds is at work, and leaves the order open to the edit. */
const checks: Partial<Record<EditedModel, (library: Modules['edit'], order: Order) => void>> = {
  rule: ({ patch }, order) => assert.throws(() => patch(order, { gift: true, status: 'pending' })),
  'line-rule': ({ patch }, { lines }) => {
    patch(lines[middle], { quantity: 1, price: 10_000 });
    assert.throws(() => patch(lines[middle], { quantity: 2 }));
  },
  set: ({ patch }, order) => {
    const { id } = order;
    patch(order, { status: 'shipped' });
    patch(order, { id: id + 1 });
    assert.equal(order.id, id, 'the `set` function did not read the order');
    patch(order, { status: 'paid' });
  },
};

function workload(id: string, title: string, model: EditedModel, edit?: Edit): Workload {
  return {
    id: `edit-${id}`,
    title,
    group,
    contenders: ['entt'],
    async measure(milliseconds) {
      const library = await load('edit');
      const input = { ...orderInputs(1, lineCount)[0], gift: false, status: 'paid' };
      const parse = library.parser(model);
      const order = parse(input) as Order;
      assert.equal(order.lines.length, lineCount);
      if (!edit) return { gaps: [], nanoseconds: await timeLarge(() => parse(input), milliseconds) };

      assert.throws(() => edit.make(library, order, 0.5));
      checks[model]?.(library, order);
      const pair = (): void => {
        for (const value of [2, 1]) {
          edit.make(library, order, value);
          assert.equal(edit.read(order), value);
        }
      };
      // An edit that goes through the lines has a loop, as a parse has.
      const hasLoop = model === 'line-rule' || model === 'set';
      return {
        gaps: [],
        nanoseconds: await timePass(pair, 2, milliseconds, hasLoop ? 4 * milliseconds : warmUp),
      };
    },
  };
}

export const editWorkloads: Workload[] = [
  workload('parse', '`parse`', 'plain'),
  ...edits.flatMap(([id, title, edit]) => [
    workload(id, title, 'plain', edit),
    workload(`${id}-rule`, 'the same, with a rule on the whole order', 'rule', edit),
  ]),
  copying,
  workload('patch-line-rule', '`patch` one field, with a rule on each whole line', 'line-rule', patchId),
  workload('patch-set', '`patch` a field whose `set` takes the instance', 'set', patchId),
];
