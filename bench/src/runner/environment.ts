import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

export interface Environment {
  date: string;
  command: string;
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
  '@nestjs/core',
  'fastify',
  'mitata',
  'autocannon',
];

/** The runner is compiled to dist/js/bench/src. */
export const benchUrl = new URL('../../../../../', import.meta.url);

function installedVersion(name: string): string {
  return JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, benchUrl), 'utf8')).version;
}

function describeCommand(): string {
  const words = process.argv.slice(2).map((word) => (word.includes('*') ? `'${word}'` : word));
  return words.length === 0 ? 'npm run bench' : `npm run bench -- ${words.join(' ')}`;
}

export function describeEnvironment(): Environment {
  return {
    date: new Date().toISOString(),
    command: describeCommand(),
    machine: `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`,
    versions: Object.fromEntries(packages.map((name) => [name, installedVersion(name)])),
  };
}
