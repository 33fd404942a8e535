import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/shell';
import { allSettings, toolchains } from './matrix';

const page = readFileSync(join(root, 'docs/toolchains.md'), 'utf8');

test('the matrix in the docs is the one that runs', () => {
  const table = /^## The matrix$[^]*?^((?:\|.*\n)+)/m.exec(page)![1]!;
  const rows = table
    .trim()
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

  expect(rows).toEqual(
    toolchains.map(({ name, settings, recordsTypes }) => [
      name,
      ...[...allSettings.map((setting) => settings.includes(setting)), recordsTypes].map((works) =>
        works ? 'yes' : 'no',
      ),
    ]),
  );
});

test('the configurations in the docs are the ones that run', () => {
  const shown = [...page.matchAll(/^```json\n([^]*?)^```/gm)].map(([, json]) => JSON.parse(json!));
  const used = toolchains
    .flatMap(({ settings, files }) => settings.filter(({ fields }) => fields === 'define').map(files))
    .flatMap((files) => Object.values(files).filter((content) => typeof content === 'object'));

  expect(shown).toEqual(expect.arrayContaining(used));
  expect(used).toEqual(expect.arrayContaining(shown));
});
