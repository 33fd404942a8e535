import { parseArgs } from 'node:util';
import { contenders } from '../contenders.ts';
import { workloads } from '../workloads/index.ts';

export interface Options {
  workloads: string[];
  contenders: string[];
  rounds: number;
  milliseconds: number;
}

const workloadIds = workloads.map(({ id }) => id);
const contenderIds = Object.keys(contenders);

const usage = `Usage: npm run bench -- [options]
  -w, --workload   comma-separated, * as a wildcard: ${workloadIds.join(', ')}
  -c, --contender  likewise: ${contenderIds.join(', ')}
  -r, --rounds     how often each is measured, in a fresh process (default 3)
  -t, --time       milliseconds of warm-up, and again of timing, in each round (default 200; route is timed for 8 times that)
  -h, --help`;

function select(ids: string[], filters: string[]): string[] {
  const patterns = filters.flatMap((filter) => filter.split(','));
  const matches = (pattern: string, id: string): boolean =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(id);
  const unmatched = patterns.find((pattern) => !ids.some((id) => matches(pattern, id)));
  if (unmatched !== undefined) throw new Error(`Nothing is called "${unmatched}".`);
  return ids.filter((id) => patterns.some((pattern) => matches(pattern, id)));
}

function count(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} must be a whole number above zero.`);
  return Number(text);
}

export function readOptions(): Options {
  try {
    const { values } = parseArgs({
      options: {
        workload: { type: 'string', short: 'w', multiple: true, default: ['*'] },
        contender: { type: 'string', short: 'c', multiple: true, default: ['*'] },
        rounds: { type: 'string', short: 'r', default: '3' },
        time: { type: 'string', short: 't', default: '200' },
        help: { type: 'boolean', short: 'h' },
      },
    });
    if (values.help) {
      console.log(usage);
      process.exit(0);
    }
    const options = {
      workloads: select(workloadIds, values.workload),
      contenders: select(contenderIds, values.contender),
      rounds: count('rounds', values.rounds),
      milliseconds: count('time', values.time),
    };
    const hasWork = workloads.some(
      ({ id, contenders }) =>
        options.workloads.includes(id) &&
        contenders.some((contender) => options.contenders.includes(contender)),
    );
    if (!hasWork) throw new Error('None of those contenders takes part in those workloads.');
    return options;
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${usage}`);
    process.exit(2);
  }
}
