import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

export interface Environment {
  date: string;
  command: string;
  machine: string;
  versions: Record<string, string>;
}

const peers = [
  'entt-models',
  'zod',
  'arktype',
  'valibot',
  'ajv',
  'typia',
  'sury',
  'class-transformer',
  'class-validator',
  'mobx',
  'vue',
  '@nestjs/core',
  'fastify',
  'mitata',
  'autocannon',
];

/** This file runs from src, and also compiled, from dist/js/bench/src. */
export const benchUrl = new URL(import.meta.url.replace(/(dist\/js\/bench\/)?src\/runner\/[^/]+$/, ''));

function installedVersion(name: string): string {
  return JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, benchUrl), 'utf8')).version;
}

function describeCommand(script: string): string {
  const words = process.argv.slice(2).map((word) => (word.includes('*') ? `'${word}'` : word));
  return words.length === 0 ? `npm run ${script}` : `npm run ${script} -- ${words.join(' ')}`;
}

export function describeEnvironment(script = 'bench', packages = peers): Environment {
  return {
    date: new Date().toISOString(),
    command: describeCommand(script),
    machine: `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`,
    versions: Object.fromEntries(packages.map((name) => [name, installedVersion(name)])),
  };
}
