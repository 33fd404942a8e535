import { gapNotes } from '../checks/gaps.ts';
import { contenders } from '../contenders.ts';
import type { Environment } from '../runner/environment.ts';
import type { Options } from '../runner/options.ts';
import { type Result, best, figures } from '../runner/results.ts';
import { type Verdict, targetCount } from '../targets.ts';
import { workloads } from '../workloads/index.ts';
import type { Metric } from '../workloads/workload.ts';
import { quantity, table, threeDigits } from './format.ts';

function cell(result: Result, metric: Metric): string {
  const value = best(result, metric);
  return value === undefined ? '' : quantity(value, metric);
}

function spread(result: Result): string {
  const times = figures(result, 'nanoseconds');
  return times.length < 2 ? '' : `+${Math.round((Math.max(...times) / Math.min(...times) - 1) * 100)}%`;
}

function notes({ rounds, failure }: Result): string {
  if (failure !== undefined) return `FAILED: ${failure}`;
  return [...new Set(rounds.flatMap(({ gaps }) => gaps))]
    .sort()
    .map((gap) => gapNotes[gap])
    .join('; ');
}

function workloadTable(results: Result[]): string {
  const metric = results.some((result) => best(result, 'nanoseconds')) ? 'nanoseconds' : 'bytes';
  const own = best(
    results.find(({ contender }) => contender === 'entt'),
    metric,
  );
  const rows = results
    .map((result) => ({ result, value: best(result, metric) }))
    .sort((first, second) => (first.value ?? Number.MAX_VALUE) - (second.value ?? Number.MAX_VALUE))
    .map(({ result, value }) => [
      contenders[result.contender].label,
      cell(result, 'nanoseconds'),
      spread(result),
      cell(result, 'bytes'),
      own && value ? threeDigits(value / own) : '',
      notes(result),
    ]);
  return table(['contender', 'time', 'worst round', 'memory kept', '× entt-models', 'notes'], rows);
}

function targetSection(verdicts: Verdict[]): string[] {
  const rows = verdicts.map(({ what, against, ratio, limit, met }) => [
    what,
    against,
    threeDigits(ratio),
    threeDigits(limit),
    met ? 'met' : 'MISSED',
  ]);
  const metCount = verdicts.filter(({ met }) => met).length;
  return [
    '## Targets',
    `${metCount} met, ${verdicts.length - metCount} missed, ${targetCount - verdicts.length} not measured in this run.`,
    ...(rows.length > 0 ? [table(['entt-models on', 'against', 'ratio', 'at most', 'result'], rows)] : []),
  ];
}

export function writeMarkdown(
  environment: Environment,
  options: Options,
  results: Result[],
  verdicts: Verdict[],
): string {
  const versions = Object.entries(environment.versions).map((entry) => entry.join(' '));
  const sections = workloads.flatMap(({ id, title }) => {
    const group = results.filter(({ workload }) => workload === id);
    return group.length === 0 ? [] : [`## ${id}: ${title}`, workloadTable(group)];
  });
  const paragraphs = [
    '# Benchmark results',
    `${environment.date.slice(0, 10)}. ${environment.machine}. ${versions.join(', ')}.`,
    `Interleaved rounds: ${options.rounds}, each in a fresh process. A time is the lower quartile of the best round's samples. ` +
      '"Worst round" is how much slower that one was, and is blank where there was only one.',
    ...sections,
    ...targetSection(verdicts),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
