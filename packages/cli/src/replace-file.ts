import { renameSync, rmSync, writeFileSync } from 'node:fs';

/** Writes beside the file first, so that a full disk leaves the old one whole. */
export function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
