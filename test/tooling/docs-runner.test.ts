import { beforeAll, expect, test } from '@jest/globals';
import { join } from 'node:path';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, root, tool, type Outcome } from '../support/shell';

const folder = emptyFolder();

function block(flags: string, ...lines: string[]) {
  return ['```ts ' + flags, ...lines, '```', ''].join('\n');
}

const sound = [
  block(
    '',
    "import { defineModel } from 'entt-models';",
    "const Tag = defineModel('Tag', { name: String });",
  ),
  block('continue', "Tag.parse({ name: 'new' });", '// => {', "//   name: 'new',", '// }'),
  block('continue', 'await Tag.parseAsync({}); // throws name: is required'),
  block('continue no-run', 'Tag.parse(null);'),
  '## The `Tag` model, again\n[Here](#the-tag-model-again), [there](sound.md), and `[no](link.md)`.\n',
].join('Prose.\n');

const faults: [fault: string, page: string, report: string][] = [
  ['a wrong value', block('', 'const a = 1;') + block('continue', 'a + 1; // => 3'), ':5: expect('],
  ['a missing error', block('', 'Number(1); // throws bad'), ':2: nothing was thrown'],
  ['another error', block('', "JSON.parse('{'); // throws bad"), ':2: expected an error with "bad"'],
  ['an uncaught error', block('', '', "throw new Error('bad');"), ':3:7'],
  ['a claim that never ran', block('', '() => {', '  1; // => 1', '};'), ':3: this line never ran'],
  ['a claim inside an expression', block('', '[1, // => 1', '];'), ':2: "// =>" must follow a statement'],
  ['prose for a literal', block('', '1; // => the number one'), ':2: "// =>" must be followed by'],
  ['a type error in a block that is not run', block('no-run', "const a: number = '';"), ':2: TS2322'],
  ['a misspelt flag', block('norun', '1;'), ':1: a block takes'],
  ['a file of a project that nothing builds', block('file=a.ts', '1;'), ':1: a block takes'],
  ['a link to no file', '\n[Gone](gone.md)', ':2: gone.md leads to no file'],
  ['a link to no heading', '[Gone](sound.md#gone)', ':1: sound.md#gone leads to no heading'],
  ['a link to a comment in code', '[Code](#code)\n```sh\n# code\n```\n', ':1: #code leads to no heading'],
];

function check(...pages: string[]) {
  return attempt(root, tool('tsx'), 'scripts/docs/main.ts', ...pages.map((page) => join(folder, page)));
}

let faulty: Outcome;

beforeAll(async () => {
  const pages = Object.fromEntries(faults.map(([fault, page]) => [`${fault}.md`, page]));
  writeFiles(folder, { 'sound.md': sound, ...pages });
  faulty = await check(...Object.keys(pages));
});

test('a sound page passes', async () => {
  expect(await check('sound.md')).toMatchObject({
    ok: true,
    output: expect.stringContaining('1 run, 2 claims'),
  });
});

test.each(faults)('%s fails with its page and line', (fault, _page, report) => {
  expect(faulty).toMatchObject({ ok: false, output: expect.stringContaining(`${fault}.md${report}`) });
});
