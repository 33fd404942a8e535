import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

export interface Environment {
  date: string;
  machine: string;
  versions: Record<string, string>;
}

const packages = [
  'entt-models',
  'zod',
  'arktype',
  'valibot',
  'ajv',
  'typia',
  'class-transformer',
  'class-validator',
  'mobx',
  'vue',
  'mitata',
];

/** The runner is compiled to dist/js/bench/src. */
export const benchUrl = new URL('../../../../../', import.meta.url);

function installedVersion(name: string): string {
  return JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, benchUrl), 'utf8')).version;
}

export function describeEnvironment(): Environment {
  return {
    date: new Date().toISOString(),
    machine: `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`,
    versions: Object.fromEntries(packages.map((name) => [name, installedVersion(name)])),
  };
}
