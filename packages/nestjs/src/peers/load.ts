import { createRequire } from 'node:module';
import { cwd } from 'node:process';
import type { Members } from '../shared';

/**
 * Loads a package that the adapter does not depend on, and gives none if it cannot be found, as in a bundle. The
 * app's copy may not be the one beside this file, and a test runner may allow only one way of loading it.
 */
export async function loadPeer(name: string): Promise<Members[]> {
  const found: Members[] = [];
  for (const load of [() => import(name), () => createRequire(`${cwd()}/`)(name)]) {
    try {
      found.push((await load()) as Members);
    } catch {
      // It is not installed there.
    }
  }
  return found;
}
