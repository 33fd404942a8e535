import { readFileSync } from 'node:fs';

/** The codes in the table of docs/errors.md, which safety/error-codes.test.ts holds to the source. */
export function issueCodes() {
  const [, table] = /^## Codes$([^]*?)(?:^## |$(?![^]))/m.exec(readFileSync('docs/errors.md', 'utf8'))!;
  return Array.from(table!.matchAll(/^\| `(\w+)`/gm), ([, code]) => code);
}
