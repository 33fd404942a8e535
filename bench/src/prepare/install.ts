import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { benchFolder, isStale, rootFolder, runOrExit } from './steps.ts';

export function installPeers(): void {
  const installed = join(benchFolder, 'node_modules/.package-lock.json');
  if (isStale(installed, [join(benchFolder, 'package-lock.json')])) {
    runOrExit('npm ci --ignore-scripts --no-audit --no-fund', benchFolder);
  }
}

/**
 * Copies the built package into node_modules. Unlike a link, a copy finds its optional peers here,
 * as it would in an application, and a rebuild cannot change it halfway through a run.
 */
export function installLibrary(): void {
  const packages = join(rootFolder, 'packages');
  const sources = readdirSync(packages)
    .map((name) => join(packages, name, 'src'))
    .filter(existsSync);
  if (isStale(join(rootFolder, 'dist/index.js'), sources)) runOrExit('npm run --silent build', rootFolder);

  const target = join(benchFolder, 'node_modules/entt-models');
  rmSync(target, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(rootFolder, part), join(target, part), { recursive: true });
}
