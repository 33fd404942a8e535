// The entry of `npm run bench:forms`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import vue from '@vitejs/plugin-vue';
import { build as bundle, preview, type InlineConfig } from 'vite';
import { launchChromium } from '../../examples/orders/client/test/harness.ts';
import { build, install, runOrExit } from '../../scripts/shared/prepare.ts';
import { copyBuild, root, scratchFolder } from '../../scripts/shared/workspace.ts';
import { describeEnvironment } from '../src/runner/environment.ts';
import { describeVerdicts } from '../src/targets.ts';
import { judgeTargets, writeMarkdown } from './report.ts';
import { measureAll, type Options } from './schedule.ts';

function readOptions(): Options {
  const { values } = parseArgs({
    options: {
      sizes: { type: 'string', short: 's', default: '200,2000,20000' },
      rounds: { type: 'string', short: 'r', default: '3' },
      time: { type: 'string', short: 't', default: '2000' },
      limit: { type: 'string', short: 'l', default: '60' },
    },
  });
  return {
    sizes: values.sizes.split(',').map((size) => count('sizes', size, 10)),
    rounds: count('rounds', values.rounds),
    milliseconds: count('time', values.time),
    limitSeconds: count('limit', values.limit),
  };
}

function count(name: string, text: string, least = 1): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new Error(`--${name} takes whole numbers from ${least}.`);
}

const options = readOptions();
install('bench');
build();
copyBuild(join(root, 'bench'));
runOrExit('node node_modules/vue-tsc/bin/vue-tsc.js -p bench/forms');

const config: InlineConfig = {
  root: join(import.meta.dirname, 'page'),
  logLevel: 'warn',
  plugins: [vue()],
  build: { outDir: scratchFolder(), emptyOutDir: true },
  preview: { host: '127.0.0.1', port: 0 },
};
await bundle(config);
const server = await preview(config);
const browser = await launchChromium();
const environment = describeEnvironment('bench:forms', ['entt-models', 'vue', '@regle/core', 'vee-validate']);
environment.machine = `Chromium ${browser.version()}, ${environment.machine}`;
const results = await measureAll(browser, server.resolvedUrls!.local[0], options);
await browser.close();
await server.close();

const markdown = writeMarkdown(environment, options, results);
const verdicts = judgeTargets(results);
console.log(markdown);
console.error(`${describeVerdicts(verdicts, verdicts.length)}\n`);

const folder = join(root, 'bench/reports');
mkdirSync(folder, { recursive: true });
writeFileSync(
  join(folder, 'forms.json'),
  JSON.stringify({ environment, options, results, verdicts }, null, 2),
);
writeFileSync(join(folder, 'forms.md'), markdown);
console.error('Wrote bench/reports/forms.json and .md');

// A time is only reported. The count of rows does not depend on the machine, so it is held like a check.
const rendersOneRow = results
  .filter(({ contender }) => contender === 'entt')
  .every(({ rounds }) => rounds.length > 0 && rounds.every(({ rowsRendered }) => rowsRendered === 1));
if (!rendersOneRow) console.error('entt-models must render one row for each keystroke.');
if (!rendersOneRow || results.some(({ failure }) => failure !== undefined)) process.exitCode = 1;
