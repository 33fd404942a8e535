import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from '../support/shell';

// ESLint finds the circles that exist at run time. This also finds those that an `import type` closes.

type Graph = Map<string, string[]>;

function circlesIn(graph: Graph): string[][] {
  const done = new Set<string>();
  const visit = (file: string, trail: string[]): string[][] => {
    if (trail.includes(file)) return [trail.slice(trail.indexOf(file))];
    if (done.has(file)) return [];
    const circles = (graph.get(file) ?? []).flatMap((next) => visit(next, [...trail, file]));
    done.add(file);
    return circles;
  };
  return [...graph.keys()].flatMap((file) => visit(file, []));
}

function importsOf(file: string, source: string): string[] {
  const specifiers = ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName);
  return specifiers.filter((name) => name.startsWith('.')).map((name) => `${join(dirname(file), name)}.ts`);
}

test('a circle of type imports is found', () => {
  const sources = { 'a.ts': "import type { B } from './b';", 'b.ts': "import { type A } from './a';" };
  const graph = new Map(Object.entries(sources).map(([file, source]) => [file, importsOf(file, source)]));
  expect(circlesIn(graph)).toEqual([['a.ts', 'b.ts']]);
});

test('no package has a circle of files', () => {
  const sources = readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name, 'src'));
  const files = sources
    .filter((folder) => ts.sys.directoryExists(folder))
    .flatMap((folder) => ts.sys.readDirectory(folder, ['.ts']));
  expect(files.length).toBeGreaterThan(100);
  expect(
    circlesIn(new Map(files.map((file) => [file, importsOf(file, readFileSync(file, 'utf8'))]))),
  ).toEqual([]);
});
