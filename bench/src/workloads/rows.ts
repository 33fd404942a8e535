import assert from 'node:assert/strict';
import { checkAccepts, checkRefuses } from '../checks/parser.ts';
import { compareResult } from '../checks/result.ts';
import { type ContenderId, parsers } from '../contenders.ts';
import { flatInputs, flatShape } from '../data/flat.ts';
import { list } from '../data/shape.ts';
import { load } from '../libraries/load.ts';
import { retained } from '../measure/memory.ts';
import { timeLarge } from '../measure/time.ts';
import type { Workload } from './workload.ts';

const shape = list(flatShape);

function rows(id: string, count: number, contenders: ContenderId[]): Workload {
  return {
    id,
    title: `Parse a list of ${count.toLocaleString('en')} flat rows`,
    contenders,
    singleRound: count > 100_000 ? ['entt-interpreted'] : ['class-validator'],
    async verify() {
      checkRefuses((await load('flat')).parseRows, shape, [flatInputs(100)]);
    },
    async measure(milliseconds) {
      const { parseRows } = await load('flat');
      const input = flatInputs(count);
      const gaps = checkAccepts(parseRows, shape, [input.slice(0, 1000)]);

      // In a function of its own, so that the result is garbage by the time the clock starts.
      const weigh = (): number => {
        const { value, bytes } = retained(() => parseRows(input));
        assert(Array.isArray(value) && value.length === count, 'rows were lost');
        compareResult(shape, input.slice(-1000), value.slice(-1000), new Set());
        return Math.max(bytes, 0);
      };
      return { gaps, bytes: weigh(), nanoseconds: await timeLarge(() => parseRows(input), milliseconds) };
    },
  };
}

export const hundredThousandRows = rows('rows-100k', 100_000, parsers);

/** Only here to show how the cost grows, so it needs just the contenders that the target names. */
export const millionRows = rows('rows-1m', 1_000_000, ['entt', 'entt-interpreted', 'hand']);
