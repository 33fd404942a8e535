import { mkdirSync, writeFileSync } from 'node:fs';
import { contenders } from './contenders.ts';
import { drawChart } from './report/chart.ts';
import { writeMarkdown } from './report/markdown.ts';
import { benchUrl, describeEnvironment } from './runner/environment.ts';
import { readOptions } from './runner/options.ts';
import { measureAll } from './runner/schedule.ts';
import { describeVerdicts, judgeTargets } from './targets.ts';
import { workloads } from './workloads/index.ts';

const options = readOptions();
const environment = describeEnvironment();
const results = measureAll(options);
const verdicts = judgeTargets(results);
const markdown = writeMarkdown(environment, options, results);
console.log(markdown);
if (verdicts.length > 0) console.error(`${describeVerdicts(verdicts)}\n`);

// A quick look at one workload must not overwrite the figures of a whole run.
const isWhole =
  options.workloads.length === workloads.length &&
  options.contenders.length === Object.keys(contenders).length;
const name = isWhole ? 'full' : 'partial';
const folder = new URL('reports/', benchUrl);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL(`${name}.json`, folder),
  JSON.stringify({ environment, options, results, verdicts }, null, 2),
);
writeFileSync(new URL(`${name}.md`, folder), markdown);
writeFileSync(new URL(`${name}.svg`, folder), drawChart(environment, results));
console.error(`Wrote bench/reports/${name}.json, .md and .svg`);

// A missed target is a finding; a failed check means that a figure is missing.
if (results.some(({ failure }) => failure !== undefined)) process.exitCode = 1;
