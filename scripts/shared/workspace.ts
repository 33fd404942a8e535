import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

/** A new folder that is removed on exit. Inside the checkout, 'entt-models' resolves to the build. */
export function scratchFolder(parent = join(root, '.cache')): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'entt-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
