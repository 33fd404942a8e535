import { afterAll } from '@jest/globals';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from '../../../cli/src/run';

const scratch = mkdtempSync(join(tmpdir(), 'migrate-'));
afterAll(() => rmSync(scratch, { recursive: true }));

export function command(...args: string[]) {
  let output = '';
  const print = (text: string) => (output += text);
  const code = run(args, { print, warn: print, progress() {} });
  return { code, output };
}

/** A folder with these files and a strict tsconfig.json. */
export function project(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(scratch, 'app-'));
  for (const [name, content] of Object.entries({
    'tsconfig.json': '{ "compilerOptions": { "strict": true } }',
    ...files,
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const bytes = (name: string) => readFileSync(join(folder, name));
  return {
    folder,
    bytes,
    read: (name: string) => bytes(name).toString(),
    /** The files that are not as they were given. */
    changed: () => Object.keys(files).filter((name) => !bytes(name).equals(Buffer.from(files[name]))),
    migrate: (...args: string[]) => command('migrate', folder, ...args),
  };
}

export function fixture(name: string): Record<string, string> {
  const folder = join(import.meta.dirname, '../fixtures', name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), 'utf8')]),
  );
}
