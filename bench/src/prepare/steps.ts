import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const benchFolder = fileURLToPath(new URL('../..', import.meta.url));
export const rootFolder = join(benchFolder, '..');

function lastChange(path: string): number {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((name) => lastChange(join(path, name))));
}

/** Steps are skipped when their product is fresh, so that measuring one thing again takes seconds. */
export function isStale(product: string, sources: string[]): boolean {
  return !existsSync(product) || sources.some((source) => lastChange(source) > lastChange(product));
}

/** Sends the command's output to stderr: stdout is for the report alone. */
export function runOrExit(command: string, cwd: string): void {
  console.error(`> ${command}`);
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
