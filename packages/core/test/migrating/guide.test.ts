import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { issueCodes } from '../support/codes';
import { codesIn, guide, topicsIn } from './guide';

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

test('every issue code that the guide names as ours is one', () => {
  const named = codesIn(guide());
  expect(named).toEqual(expect.arrayContaining(['required', 'invalidJavascriptIdentifier']));
  expect(issueCodes()).toEqual(expect.arrayContaining(named));
});

test('a code is found by the word before it or by its look, but not in their column', () => {
  const markdown = 'The codes `a`,\n`b` and `c`.\n| Topic | `notADate` | `notNull` | `notANumber` for `d` |';
  expect(codesIn(markdown)).toEqual(['a', 'b', 'c', 'notANumber']);
});
