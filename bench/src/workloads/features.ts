import { checkAccepts, checkRefuses } from '../checks/parser.ts';
import { ours } from '../contenders.ts';
import { type Feature, type FeatureId, features } from '../data/features.ts';
import { type Order, orderInputs } from '../data/order.ts';
import type { Operation, Parser } from '../libraries/contract.ts';
import { load } from '../libraries/load.ts';
import { timeEach } from '../measure/time.ts';
import type { Group, Workload } from './workload.ts';

const group: Group = {
  title: 'The order with one feature (`feature-*`)',
  description:
    'zod does the same work, and makes no class instances. For `readOnly` and `set`, it gives each line the same ' +
    'accessor, written by hand. It has nothing like `services`, `valid`, `create` or `patch`, so there it parses the order.',
  ratio: 'entt-models ÷ zod',
  baseline: (workload) => [workload, 'zod-compiled'],
};

async function loadOperation(id: FeatureId): Promise<Required<Operation> & { parse: Parser }> {
  const { prepare = (input) => input, run }: Operation = (await load('features')).operations[id]();
  return { prepare, run, parse: (input) => run(prepare(input)) };
}

function featureWorkload(id: FeatureId): Workload {
  const { title, shape, inputs: makeInputs = orderInputs, checkLine }: Feature = features[id];
  return {
    id: `feature-${id}`,
    title,
    group,
    contenders: [...ours, 'entt-released', 'zod-compiled'],
    async verify() {
      const { parse } = await loadOperation(id);
      // Two inputs, so that the last line is of each kind once.
      for (const input of makeInputs(2)) {
        checkRefuses(parse, shape, [input]);
        // A feature that checks lines is one of an order.
        if (checkLine) (parse(input) as Order).lines.forEach(checkLine);
      }
    },
    async measure(milliseconds) {
      const { prepare, run, parse } = await loadOperation(id);
      const inputs = makeInputs(256);
      const gaps = checkAccepts(parse, shape, inputs);
      return { gaps, nanoseconds: await timeEach(run, inputs.map(prepare), milliseconds) };
    },
  };
}

// `Object.keys` forgets the type of the keys.
export const featureWorkloads = (Object.keys(features) as FeatureId[]).map(featureWorkload);
