import { gapNotes } from '../checks/gaps.ts';
import { contenders } from '../contenders.ts';
import { releasedCommit, releasedVersion } from '../release.ts';
import type { Environment } from '../runner/environment.ts';
import type { Options } from '../runner/options.ts';
import { type Result, best, figures, find } from '../runner/results.ts';
import { workloads } from '../workloads/index.ts';
import type { Group, Metric, Workload } from '../workloads/workload.ts';
import { quantity, table, threeDigits } from './format.ts';

function cell(result: Result, metric: Metric): string {
  const value = best(result, metric);
  return value === undefined ? '' : quantity(value, metric);
}

function rate(result: Result): string {
  const time = best(result, 'nanoseconds');
  return time === undefined ? '' : threeDigits(1e9 / time);
}

function spread(result: Result, metric: Metric): string {
  const times = metric === 'bytes' ? [] : figures(result, metric);
  return times.length < 2 ? '' : `+${Math.round((Math.max(...times) / Math.min(...times) - 1) * 100)}%`;
}

function notes({ rounds, failure }: Result): string {
  if (failure !== undefined) return `FAILED: ${failure}`;
  return [...new Set(rounds.flatMap(({ gaps }) => gaps))]
    .sort()
    .map((gap) => gapNotes[gap])
    .join('; ');
}

/** A table is sorted and compared by the first of these that its workload measures. */
const metrics: Metric[] = ['cpuNanoseconds', 'nanoseconds', 'bytes'];

function workloadTable(results: Result[]): string {
  const metric = metrics.find((candidate) => results.some((result) => best(result, candidate))) ?? 'bytes';
  const isServer = metric === 'cpuNanoseconds';
  const own = best(
    results.find(({ contender }) => contender === 'entt'),
    metric,
  );
  const rows = results
    .map((result) => ({ result, value: best(result, metric) }))
    .sort((first, second) => (first.value ?? Number.MAX_VALUE) - (second.value ?? Number.MAX_VALUE))
    .map(({ result, value }) => [
      contenders[result.contender].label,
      isServer ? rate(result) : cell(result, 'nanoseconds'),
      cell(result, 'cpuNanoseconds'),
      spread(result, metric),
      cell(result, 'bytes'),
      own && value ? threeDigits(value / own) : '',
      notes(result),
    ]);
  return table(
    [
      'Contender',
      isServer ? 'Requests a second' : 'Time',
      'Server CPU a request',
      'Worst round',
      'Memory kept',
      '× entt-models',
      'Notes',
    ],
    rows,
  );
}

/** A row for each workload of the group, and a column for each contender. */
function groupTable(group: Group, members: Workload[], results: Result[]): string {
  const columns = [...new Set(members.flatMap((member) => member.contenders))];
  const rows = members.map(({ id, title }) => {
    const own = best(find(results, id, group.subject ?? 'entt'), 'nanoseconds');
    const released = best(find(results, id, 'entt-released'), 'nanoseconds');
    const baseline = best(find(results, ...group.baseline(id)), 'nanoseconds');
    const times = columns.map((contender) => {
      const result = find(results, id, contender);
      return !result ? '' : result.failure === undefined ? cell(result, 'nanoseconds') : notes(result);
    });
    return [
      title,
      ...times,
      ...[baseline, released].map((other) => (own && other ? threeDigits(own / other) : '')),
    ];
  });
  return table(
    ['Operation', ...columns.map((id) => contenders[id].label), group.ratio, 'entt-models ÷ last release'],
    rows,
  );
}

function sections(results: Result[]): string[] {
  const measured = workloads.filter(({ id }) => results.some(({ workload }) => workload === id));
  return measured.flatMap(({ id, title, description, group }) => {
    if (!group) {
      const own = results.filter(({ workload }) => workload === id);
      return [`### ${title} (\`${id}\`)`, description ?? [], workloadTable(own)].flat();
    }
    const members = measured.filter((workload) => workload.group === group);
    return id === members[0].id
      ? [`### ${group.title}`, group.description, groupTable(group, members, results)]
      : [];
  });
}

/** Starts at the second level of headings, so that it can go into a page of the manual as it is. */
export function writeMarkdown(environment: Environment, options: Options, results: Result[]): string {
  const versions = Object.entries(environment.versions).map((entry) => entry.join(' '));
  const release = results.some(({ contender }) => contender === 'entt-released')
    ? ` The last release is ${releasedVersion}, built from commit ${releasedCommit.slice(0, 7)}.`
    : '';
  const rounds = options.rounds > 1 ? `the best of ${options.rounds} rounds` : 'one round';
  const paragraphs = [
    '## Results',
    `Measured with \`${environment.command}\` on ${environment.date.slice(0, 10)}: ${environment.machine}.`,
    `Versions: ${versions.join(', ')}.${release}`,
    [
      `- "Time" is for one operation: the lower quartile of the samples in ${rounds}, in a fresh process.`,
      ...(options.rounds > 1
        ? [
            '- "Worst round" is how much slower the slowest round was. It is blank for a contender that ran once.',
          ]
        : []),
      '- "× entt-models" is the figure divided by that of entt-models: above 1, the contender takes more.',
      '- "Notes" say where a contender was seen to do less.',
    ].join('\n'),
    ...sections(results),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
