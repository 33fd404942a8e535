import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { topicsIn } from './guide';

const FOLDER = 'packages/core/test/migrating';

test('every table of the guide has a file of tests', () => {
  const sources = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'));
  const tested = sources.flatMap((source) =>
    [...source.matchAll(/^rows\('(.*)', \{$/gm)].map(([, heading]) => heading),
  );
  expect(tested.sort()).toEqual([...topicsIn().keys()].sort());
});

test('no row is overlooked, in a second table or before the first heading', () => {
  const table = (topic: string) => `| Topic | Ours |\n| --- | :-: |\n| ${topic} | \`a \\| b\` |\n`;
  const markdown = `# Guide\n${table('Stray')}\n## One\n${table('First')}\ntext\n${table('Second')}\n## Two\ntext`;
  expect([...topicsIn(markdown)]).toEqual([
    ['# Guide', ['Stray']],
    ['One', ['First', 'Second']],
  ]);
});
