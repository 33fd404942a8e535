import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesIn } from './files';

/** The packages of the monorepos that some folders are in. */
export class Workspaces {
  private readonly folders = new Map<unknown, string>();

  constructor(folders: readonly string[]) {
    for (const root of new Set(folders.flatMap((folder) => monorepoOf(folder) ?? [])))
      for (const path of filesIn(root, (name) => name === 'package.json'))
        this.folders.set(manifestAt(path).name, dirname(path));
  }

  /** The source that an import of such a package stands for, without its extension. */
  sourceOf(specifier: string): string | undefined {
    const [, name, subpath = ''] =
      /^((?:@[^/]+\/)?[^/]+)(?:\/(?:dist|build|src)\b)?(.*)/.exec(specifier) ?? [];
    const folder = this.folders.get(name);
    return folder && join(existsSync(join(folder, 'src')) ? join(folder, 'src') : folder, subpath);
  }
}

/** The folder of the package that a file is in, and the ranges of its dependencies by their names. */
export function manifestOf(file: string): { folder: string; dependencies: Partial<Record<string, string>> } {
  const folder = dirname(file);
  const path = join(folder, 'package.json');
  if (!existsSync(path))
    return folder === dirname(folder) ? { folder: '.', dependencies: {} } : manifestOf(folder);
  const { dependencies, devDependencies, peerDependencies } = manifestAt(path);
  return { folder, dependencies: { ...peerDependencies, ...devDependencies, ...dependencies } };
}

function monorepoOf(folder: string): string | undefined {
  const isRoot =
    ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json'].some((name) =>
      existsSync(join(folder, name)),
    ) || !!manifestAt(join(folder, 'package.json')).workspaces;
  return isRoot ? folder : folder === dirname(folder) ? undefined : monorepoOf(dirname(folder));
}

function manifestAt(path: string): Partial<Record<string, object>> {
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8').trim()) };
  } catch {
    // A template or a fixture may have a file of this name that is no JSON.
    return {};
  }
}
