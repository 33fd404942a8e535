import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../../cli/src/command';

/** A file's text, and the way back to bytes in the form that it had. */
export interface Content {
  readonly text: string;
  encode(text: string): Buffer;
}

const SKIPPED = /^(node_modules|dist|coverage|\..+)$/;

export function filesIn(folder: string, isWanted: (name: string) => boolean): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED.test(entry.name) ? [] : filesIn(path, isWanted);
    return entry.isFile() && isWanted(entry.name) ? [path] : [];
  });
}

export function sourceFilesIn(folder: string): string[] {
  return filesIn(folder, isSourceFile);
}

export function isSourceFile(name: string): boolean {
  return /(?<!\.d)\.([mc]?ts|tsx)$/.test(name);
}

/** What is not UTF-8 or UTF-16 is read as Latin-1, which gives every byte back whatever the code page. */
export function readContent(path: string): Content {
  const bytes = readFileSync(path);
  const mark = ['efbbbf', 'fffe', 'feff'].find((hex) => bytes.toString('hex', 0, 3).startsWith(hex)) ?? '';
  const body = bytes.subarray(mark.length / 2);
  const isWide = mark.length === 4 && body.length % 2 === 0;
  const encoding = isWide ? 'utf16le' : Buffer.from(body.toString()).equals(body) ? 'utf8' : 'latin1';
  const ordered = (buffer: Buffer): Buffer =>
    isWide && mark === 'feff' ? Buffer.from(buffer).swap16() : buffer;
  return {
    text: ordered(body).toString(encoding),
    encode(text) {
      const encoded = Buffer.from(text, encoding);
      if (encoded.toString(encoding) !== text)
        throw new Failure(`${path} is in an encoding that cannot hold its new text. Save it as UTF-8.`);
      return Buffer.concat([Buffer.from(mark, 'hex'), ordered(encoded)]);
    },
  };
}

/** Writes every file beside its original before it replaces any, so that a full disk or a lock changes nothing. */
export function writeAll(files: readonly { path: string; bytes: Buffer }[]): void {
  const staged: [temporary: string, target: string][] = [];
  try {
    for (const { path, bytes } of files) {
      const target = realpathSync(path);
      const temporary = `${target}.${process.pid}.tmp`;
      accessSync(target, constants.W_OK);
      closeSync(openSync(temporary, 'wx'));
      staged.push([temporary, target]);
      writeFileSync(temporary, bytes);
      chmodSync(temporary, statSync(target).mode);
    }
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw new Failure(`No file was changed, because one cannot be written: ${(error as Error).message}`);
  }
  for (const [temporary, target] of staged) renameSync(temporary, target);
}
