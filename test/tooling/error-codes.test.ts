import { describe, expect, test } from '@jest/globals';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { coded } from '../../packages/core/src/issues/coded';
import { PAGE, readList, spellOut, withSentences } from '../../scripts/production/list';
import { sentencesIn } from '../../scripts/production/sentences';
import { forProduction } from '../../scripts/production/transformer';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, root } from '../support/shell';

const textsIn = (source: string) =>
  sentencesIn(ts.createSourceFile('a.ts', source, ts.ScriptTarget.Latest)).map(({ text }) => text);

describe('the sentences of a file', () => {
  test.each([
    ["misuse('is wrong')", ['is wrong']],
    ['new DefinitionError(`${a.b} has no "${c}"`, { cause: "why" })', ['{1} has no "{2}"']],
    ["misuse(`${a} is ` + 'long, ' + b + `, and ${c}`)", ['{1} is long, {2}, and {3}']],
    ["misuse(a + b + ' is a sum')", ['{1} is a sum']],
    ["misuse(a ? 'first' : (b ? `second ${c}` : d))", ['first', 'second {1}']],
    ["misuse(`${a ?? misuse('inner')} outer`)", ['{1} outer', 'inner']],
  ])('%s has %j', (source, texts) => {
    expect(textsIn(source)).toEqual(texts);
  });

  test.each([
    'misuse(message)',
    'new DefinitionError(`${subject}: ${cause.message}`)',
    "new TypeError('is read-only')",
    "other.misuse('is not ours')",
    "// misuse('is a comment')",
  ])('%s has none', (source) => {
    expect(textsIn(source)).toEqual([]);
  });
});

describe('the transformer', () => {
  const list = ['is unused', '{1} has no "{2}"', 'first', 'second'];

  /** The constant `result` of a module, in which `misuse` gives its message. */
  function resultOf(source: string, before = [forProduction(list, 'helper')]): any {
    const { outputText } = ts.transpileModule(`${source}; export {};`, {
      compilerOptions: { module: ts.ModuleKind.ESNext },
      transformers: { before },
    });
    const script = outputText
      .replace(
        /^import \{ coded as (\S+) \} from "helper";$/m,
        'function $1(...all) { return helper(...all); }',
      )
      .replace('export {};', '');
    return runInNewContext(`${script}; result`, { helper: coded, misuse: String });
  }

  test('gives the code, the values and where to look them up', () => {
    expect(resultOf('const result = misuse(`${"Shop"} has no "${1 + 1}"`)')).toBe(
      'E2 ["Shop","2"] (see docs/error-codes.md in entt-models)',
    );
  });

  test.each([
    'misuse(`${"a \\"b\\"\\n] {2} $&"} has no "${[1, null]}"`)',
    'misuse(`${undefined} has no ` + `"${10n}"`)',
    "misuse(1 > 2 ? 'first' : 'second')",
    "'Shop.stock: ' + misuse('first')",
  ])('loses nothing of %s', (call) => {
    const [short, long] = [undefined, []].map((before) => resultOf(`const result = ${call}`, before));
    expect(short).not.toBe(long);
    expect(spellOut(short, list)).toBe(long);
  });

  test('leaves a sentence that is not listed', () => {
    expect(resultOf("const result = misuse('is new')")).toBe('is new');
  });

  test('turns HAS_ALL_CHECKS off, and no other constant', () => {
    expect(
      resultOf('const HAS_ALL_CHECKS: boolean = true, B = true, result = `${HAS_ALL_CHECKS} ${B}`'),
    ).toBe('false true');
  });
});

describe('the list', () => {
  const first = withSentences('# Codes\n', ['one', 'two {1}', 'one']);
  const second = withSentences(first, ['three', 'one']);

  test('gives each sentence one code', () => {
    expect(first).toBe('# Codes\n\n## In use\n\n- E1: `one`\n- E2: `two {1}`\n');
  });

  test('does not depend on where a sentence is', () => {
    expect(withSentences(first, ['two {1}', 'one'])).toBe(first);
  });

  test('retires a code, and never gives it to another sentence', () => {
    expect(second).toBe(
      '# Codes\n\n## In use\n\n- E1: `one`\n- E3: `three`\n\n## Retired\n\n- E2: `two {1}`\n',
    );
    expect(readList(withSentences(withSentences(second, ['one']), ['four']))).toEqual([
      'one',
      'two {1}',
      'three',
      'four',
    ]);
  });

  test('gives a sentence that comes back its old code', () => {
    expect(withSentences(second, ['two {1}'])).toContain('## In use\n\n- E2: `two {1}`\n\n## Retired');
  });

  test.each([
    ['removed', first.replace('- E1: `one`\n', '')],
    ['given twice, as by a merge', `${first}- E2: \`other\`\n`],
  ])('refuses a code that was %s', (_, page) => {
    expect(() => readList(page)).toThrow('must list each code once');
  });

  test.each(['a `word`', 'two\nlines'])('refuses %j, which it could not read back', (sentence) => {
    expect(() => withSentences(first, [sentence])).toThrow('cannot hold');
  });
});

describe('the command', () => {
  // Inside the checkout, to find its packages.
  const tree = emptyFolder(join(root, '.cache'));
  for (const part of ['scripts/production', 'scripts/shared'])
    cpSync(join(root, part), join(tree, part), { recursive: true });
  const codes = (...args: string[]) =>
    attempt(tree, 'node', '--import=tsx', 'scripts/production/codes.ts', ...args);

  test('fails when the source and the list disagree, until it has updated the list', async () => {
    writeFiles(tree, {
      'package.json': { type: 'module' },
      'packages/core/src/deep/a.ts': "misuse('is new');",
      [PAGE]: withSentences('# Codes\n', ['is gone']),
    });
    expect(await codes()).toMatchObject({ ok: false, output: expect.stringContaining('npm run codes') });
    expect([(await codes('--update')).ok, (await codes()).ok]).toEqual([true, true]);
    expect(readList(readFileSync(join(tree, PAGE), 'utf8'))).toEqual(['is gone', 'is new']);
  });
});
