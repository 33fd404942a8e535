import { expect } from '@jest/globals';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { blocksOf, TUTORIAL, type Block } from '../../scripts/docs/examples';
import { emptyFolder, locked, tarball, writeFiles } from '../support/projects';
import { root, run } from '../support/shell';
import { freePort, serve } from './terminal';

const home = emptyFolder();
export const project = join(home, 'hotel');

export function readJson(path: string) {
  return ts.parseConfigFileTextToJson(path, readFileSync(path, 'utf8')).config;
}

/** Gives each package that `npm install` names the version in our lockfile, which must be one that it allows. */
function pinned(command: string): string {
  if (!command.startsWith('npm install')) return command;
  const exact = command.replace(/(?<=^npm install.* )(@?\w[\w/-]*)(?:@(\d+))?/g, (_, name, major) => {
    if (major) expect(locked(name)).toContain(`@${major}.`);
    return locked(name);
  });
  return `${exact} --prefer-offline --no-audit --no-fund`;
}

/** Holds Vite's template to the lowest version of each range, so that a new release cannot break a run. */
function pinTemplate(): void {
  const manifest = readFileSync(join(project, 'web/package.json'), 'utf8');
  writeFiles(project, { 'web/package.json': manifest.replace(/"[~^](?=\d)/g, '"') });
}

async function type(commands: string): Promise<string> {
  const [scaffolding, rest] = commands.split(/(?<=^npm create .*\n)/m);
  const script = scaffolding!.split('\n').map(pinned).join('\n');
  const output = await run(existsSync(project) ? project : home, 'bash', '-ec', script);
  if (rest === undefined) return output;
  pinTemplate();
  return type(rest);
}

function save(file: string, body: string): void {
  const path = join(project, file);
  // The page may add to a stock configuration, but must keep every setting of it.
  if (file.endsWith('.json')) expect(JSON.parse(body)).toMatchObject(readJson(path));
  writeFiles(project, { [file]: body });
}

/** The blocks of the page by heading, with the real tarball and a port that is free. */
export async function readSections(): Promise<Map<string, Block[]>> {
  const page = readFileSync(join(root, TUTORIAL), 'utf8')
    .replace(/\b3000\b/g, String(await freePort()))
    .replace(/\/path\/to\/\S+\.tgz/g, tarball);
  return new Map(page.split(/^## /m).map((section) => [section.split('\n')[0]!, blocksOf(section)]));
}

/** Saves each file, runs each command and compares each output. Gives the addresses of the servers it started. */
export async function follow(blocks: Block[]): Promise<string[]> {
  const addresses: string[] = [];
  let output = '';
  for (const { language, flags, file, body } of blocks) {
    if (file) save(file, body);
    else if (language === 'text') expect(output.trim()).toBe(body.trim());
    else if (language !== 'sh') throw new Error(`a ${language} block needs a file= flag`);
    else if (flags.includes('serve')) addresses.push(await serve(project, body));
    else output = await type(body);
  }
  return addresses;
}
