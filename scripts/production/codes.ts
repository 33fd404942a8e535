// Fails if the list of error codes disagrees with the core's source. With --update, it rewrites the list instead.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../shared/workspace';
import { PAGE, withSentences } from './list';
import { sentencesIn } from './sentences';

const source = join(root, 'packages/core/src');
const sentences = readdirSync(source, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => ts.createSourceFile(name, readFileSync(join(source, name), 'utf8'), ts.ScriptTarget.Latest))
  .flatMap(sentencesIn)
  .map(({ text }) => text);

const page = readFileSync(join(root, PAGE), 'utf8');
const updated = withSentences(page, sentences);

if (process.argv.includes('--update')) writeFileSync(join(root, PAGE), updated);
else if (updated !== page) {
  console.error(`${PAGE} disagrees with the source. Run "npm run codes", and commit the page.`);
  process.exitCode = 1;
}
