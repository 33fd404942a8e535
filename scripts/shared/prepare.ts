// What the checks and benchmarks need first. A step whose inputs have not changed is not done again.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './workspace.ts';

/** Paths are from the root, and may be folders. */
interface Step {
  /** The file that records the last success. */
  stamp: string;
  inputs: string[];
  /** The step is also done again if any of these has been changed or removed. */
  outputs?: string[];
}

function fingerprint(paths: string[]): string {
  const hash = createHash('sha256');
  function add(path: string): void {
    const full = join(root, path);
    const stats = statSync(full, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${path} ${stats.size}\n`).update(readFileSync(full));
    else if (stats) for (const name of readdirSync(full).sort()) add(join(path, name));
  }
  paths.forEach(add);
  return hash.digest('hex');
}

export function unlessFresh({ stamp, inputs, outputs = [] }: Step, work: () => void): void {
  const path = join(root, stamp);
  // Taken before the work, so that an edit during it makes the result stale.
  const used = fingerprint(inputs);
  const state = (): string => `${used} ${fingerprint(outputs)}`;
  if (existsSync(path) && readFileSync(path, 'utf8') === state()) return;
  rmSync(path, { force: true });
  work();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, state());
}

/** Sends the command's output to stderr: `npm pack` and the benchmarks keep stdout for their results. */
export function runOrExit(command: string, folder = '.'): void {
  console.error(`> ${command} (in ${folder})`);
  const { status } = spawnSync(command, { cwd: join(root, folder), shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

export function build(): void {
  const sources = readdirSync(join(root, 'packages')).map((name) => `packages/${name}/src`);
  const settings = ['rollup.config.mjs', 'tsconfig.json', 'tsconfig.base.json', 'package-lock.json'];
  const production = ['scripts/production', 'docs/error-codes.md'];
  const inputs = [...sources, 'packages/core/strict.ts', ...settings, ...production];
  unlessFresh({ stamp: '.cache/built', inputs, outputs: ['dist'] }, () => {
    rmSync(join(root, 'dist'), { recursive: true, force: true });
    runOrExit('node node_modules/rollup/dist/bin/rollup --config --silent');
  });
}

/** Installs the packages of a folder that has a lockfile of its own. */
export function install(folder: string): void {
  const inputs = ['package.json', 'package-lock.json', '.npmrc'].map((name) => join(folder, name));
  unlessFresh({ stamp: join(folder, 'node_modules/.installed'), inputs }, () =>
    runOrExit('npm ci --prefer-offline --no-audit --no-fund --loglevel error', folder),
  );
}
