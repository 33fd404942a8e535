import { afterAll } from '@jest/globals';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root, run } from './shell';

/** An empty folder, outside the checkout unless `parent` is in it, that goes when the tests end. */
export function emptyFolder(parent = tmpdir()): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'entt-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes text as it is, and anything else as JSON. */
export function writeFiles(folder: string, files: Record<string, unknown>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** What `npm pack` wrote. `npm run check` packs it once, before the checks that use it. */
export const tarball = join(root, '.cache', `entt-models-${version}.tgz`);

export async function install(project: string, ...specs: string[]): Promise<void> {
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs);
}

/** A package at the version that the root's lockfile has, so that a new release cannot break a run. */
export function locked(name: string, folder = 'node_modules'): string {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return `${name}@${packages[`${folder}/${name}`].version}`;
}
