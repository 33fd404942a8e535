import { checkAccepts, checkRefuses } from '../checks/parser.ts';
import { type ContenderId, ours, parsers } from '../contenders.ts';
import { realisticInputs, realisticShape } from '../data/features.ts';
import { flatInputs, flatShape } from '../data/flat.ts';
import { eventShapes, githubInputs } from '../data/github.ts';
import { orderInputs, orderShape } from '../data/order.ts';
import type { Shape } from '../data/shape.ts';
import { load } from '../libraries/load.ts';
import { timeEach } from '../measure/time.ts';
import type { Workload } from './workload.ts';

const withDates: ContenderId[] = [...parsers, 'entt-released', 'hand-platform'];

export function oneModel(
  module: 'flat' | 'small' | 'order' | 'realistic',
  shape: Shape,
  makeInputs: (count: number) => unknown[],
): Pick<Workload, 'measure' | 'verify'> {
  return {
    async verify() {
      const { parse } = await load(module);
      for (const input of makeInputs(2)) checkRefuses(parse, shape, [input]);
    },
    async measure(milliseconds) {
      const { parse } = await load(module);
      const inputs = makeInputs(256);
      const gaps = checkAccepts(parse, shape, inputs);
      return { gaps, nanoseconds: await timeEach(parse, inputs, milliseconds) };
    },
  };
}

export const realistic: Workload = {
  id: 'realistic',
  title: 'Parse a new order as an application would',
  description:
    'A customer, 5 lines and a date, with a tagged union of lines, a default, a trimmed name, a rule that asks a service, ' +
    'a rule on the whole order, and unknown keys refused. entt-models leaves out the id by a context, and is handed the ' +
    'service in the call. The peers have a schema with no id, and import the service.',
  contenders: [...ours, 'entt-released', 'zod-compiled', 'zod', 'sury', 'valibot', 'class-validator'],
  ...oneModel('realistic', realisticShape, realisticInputs),
};

export const flat: Workload = {
  id: 'flat',
  title: 'Parse a flat object of 8 fields',
  contenders: [...parsers, 'entt-released'],
  ...oneModel('flat', flatShape, flatInputs),
};

export const order: Workload = {
  id: 'order',
  title: 'Parse an order: 4 fields with an ISO date, a customer, 5 lines',
  contenders: withDates,
  ...oneModel('order', orderShape, orderInputs),
};

export const github: Workload = {
  id: 'github',
  title: 'Parse a GitHub webhook payload (mean of 65)',
  contenders: withDates,
  async verify() {
    const { parsers } = await load('github');
    for (const { name, examples } of githubInputs()) checkRefuses(parsers[name], eventShapes[name], examples);
  },
  async measure(milliseconds) {
    const { parsers } = await load('github');
    const events = githubInputs();
    const gaps = events.flatMap(({ name, examples }) =>
      checkAccepts(parsers[name], eventShapes[name], examples),
    );
    const deliveries = events.flatMap(({ name, examples }) =>
      examples.map((payload) => ({ parse: parsers[name], payload })),
    );
    // Compiled zod makes a few very large functions of these schemas, which take over half a second to be optimised.
    return {
      gaps,
      nanoseconds: await timeEach(
        ({ parse, payload }) => parse(payload),
        deliveries,
        milliseconds,
        4 * milliseconds,
      ),
    };
  },
};
