import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

/** A new folder that is removed on exit. Inside the checkout, 'entt-models' resolves to the build. */
export function scratchFolder(parent = join(root, '.cache')): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'entt-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Puts the built package in a folder's node_modules. Unlike a link, a copy finds its optional peers there,
 * as it would in an application.
 */
export function copyBuild(project: string): void {
  const target = join(project, 'node_modules/entt-models');
  rmSync(target, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(root, part), join(target, part), { recursive: true });
}
