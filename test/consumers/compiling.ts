import { expect } from '@jest/globals';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyBuild } from '../../scripts/shared/workspace';
import { emptyFolder, writeFiles } from '../support/projects';
import { tools } from '../support/shell';
import { tsc, VERSIONS, type Version } from '../support/tsc';

export interface Setting {
  version: Version;
  decorators: 'legacy' | 'standard';
}

export const settings = VERSIONS.flatMap((version) =>
  (['legacy', 'standard'] as const).map((decorators): Setting => ({ version, decorators })),
);

// Below the libraries, so that a project finds them.
const workspace = emptyFolder(join(tools, '.cache'));
copyBuild(workspace);

const DIRECTIVE = /\/\/ @ts-expect-error:? ?(.*)/;

/** Files by their path from a folder. */
export function read(folder: string, names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** What the errors must be: one on the line after each directive, with its words, and no other. */
export function expectedIn(files: Record<string, string>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(files).flatMap(([name, text]) =>
      text.split('\n').flatMap((line, index) => {
        const words = DIRECTIVE.exec(line)?.[1];
        return words === undefined ? [] : [[`${name}:${index + 2}`, expect.stringContaining(words)]];
      }),
    ),
  );
}

/** Compiles files against the build, without their directives. Gives the folder of the output, and the errors by place. */
export async function compile(
  files: Record<string, string>,
  { version, decorators }: Setting,
  options: object = {},
) {
  const project = mkdtempSync(join(workspace, 'project-'));
  const compilerOptions = {
    target: 'es2022',
    module: 'preserve',
    strict: true,
    skipLibCheck: true,
    types: [],
    rootDir: '.',
    outDir: 'out',
    experimentalDecorators: decorators === 'legacy',
    ...options,
  };
  const sources = Object.entries(files).map(([name, text]) => [
    name,
    text.replace(new RegExp(DIRECTIVE, 'g'), ''),
  ]);
  writeFiles(project, {
    ...Object.fromEntries(sources),
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions },
  });

  const output = await tsc(version, join(project, 'tsconfig.json'));
  const errors: Record<string, string> = {};
  for (const error of output ? output.trim().split(/\n(?=\S)/) : []) {
    const place = /^(.+?)\((\d+),/.exec(error)?.slice(1).join(':') ?? 'the project';
    errors[place] = (errors[place] ?? '') + error;
  }
  return { out: join(project, 'out'), errors };
}
