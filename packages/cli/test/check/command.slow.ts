import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from '@jest/globals';

// The built command in a process of its own, because it changes how Node loads modules.

const root = fileURLToPath(new URL('../../../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'entt-check-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function project(files: Record<string, string>) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  function save(path: string, text: string) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/entt-models'), 'junction');
  for (const [path, text] of Object.entries(files)) save(path, text);
  return {
    save,
    lock: () => readFileSync(join(folder, 'entt-models.lock.json'), 'utf8'),
    check(args: string) {
      const command = [join(root, 'dist/cli.js'), 'check', ...args.split(' ')];
      const { status, stdout, stderr } = spawnSync(process.execPath, command, {
        cwd: folder,
        encoding: 'utf8',
      });
      return `${status}: ${stdout}${stderr}`;
    },
  };
}

const note = (fields: string, options = '{}') =>
  `import { defineModel, maxLength } from 'entt-models';
   export const Note = defineModel('Note', { ${fields} }, ${options});`;
const limited = (limit: number) => note(`text: { type: String, rules: maxLength(${limit}) }`);

test('a safe change must be written, and a break must be accepted by its place', () => {
  const { check, save, lock } = project({ 'note.mjs': limited(5) });
  expect(check('note.mjs')).toMatch(/^2: There is no entt-models.lock.json/);
  expect(check('note.mjs --write')).toMatch(/^0: Wrote/);
  save('note.mjs', limited(9));
  expect(check('note.mjs')).toMatch(/^3: These changes are safe: Note.text/);

  const before = lock();
  save('note.mjs', limited(4));
  expect(check('note.mjs --write')).toMatch(
    /^1: .*Note.text has .* maxLength\(4\).*--write --accept Note.text\n$/s,
  );
  expect(check('note.mjs --write --accept Note')).toMatch(/^2: There is nothing to accept at Note\. /);
  expect(lock()).toBe(before);
  expect(check('note.mjs --write --accept Note.text')).toMatch(/^0: You accepted/);
  expect(check('note.mjs')).toMatch(/^0: The models match/);
});

test('a new migration is tried on the samples in the lock, and the uses stay as they were edited', () => {
  const { check, save, lock } = project({ 'note.mjs': note('text: String') });
  check('note.mjs --write');
  save(
    'entt-models.lock.json',
    `\ufeff${lock().replace('"uses": ["stored", "input", "output"]', '"uses": ["stored"]')}`,
  );
  save('note.mjs', note('body: String', '{ migrations: [({ txet }) => ({ body: txet })] }'));
  expect(check('note.mjs --write')).toMatch(
    /^1: .*Note does not open whole after the migration: body is required/s,
  );
  save('note.mjs', note('body: String', '{ migrations: [({ text }) => ({ body: text })] }'));
  expect(check('note.mjs --write')).toMatch(/^0: These changes are left to a new migration/);
  expect(lock()).toContain('"uses": ["stored"]');
});

test('TypeScript under either kind of decorator and built JavaScript give one lock', () => {
  const source = `import { EnTT, Property, Validate, maxLength } from 'entt-models';
    import { Tag } from '@/tag';
    import { LIMIT } from './limit.js';
    export class Note extends EnTT {
      @Property(String) @Validate(maxLength(LIMIT), (text: string) => text !== 'x') text: string = 'a';
      @Property(Tag) tag!: Tag;
    }
    setInterval(() => import.meta.url, 1000);`;
  const tag = `import { defineModel, min } from 'entt-models';
    export const Tag = defineModel('Tag', { id: { type: Number, rules: min(1) } });`;
  const config = (experimentalDecorators: boolean) =>
    JSON.stringify({
      compilerOptions: { experimentalDecorators, paths: { '@/*': ['./src/*'] } },
      include: ['src'],
    });
  const { check, save } = project({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] } // As Vite has it',
    'tsconfig.app.json': config(true),
    'src/index.ts': `export * from './note';`,
    'src/note.ts': source,
    'src/limit.ts': 'export const LIMIT: number = 5;',
    'src/tag/index.ts': `export { Tag } from 'tags';`,
    'node_modules/tags/package.json':
      '{ "type": "module", "exports": { "import": "./index.js" }, "peerDependencies": { "entt-models": "*" } }',
    'node_modules/tags/index.js': tag,
    'built.cjs': `const { defineModel, maxLength, min } = require('entt-models');
      exports.Note = defineModel('Note', {
        text: { type: String, default: 'a', rules: [maxLength(5), text => text !== "x"] },
        tag: defineModel('Tag', { id: { type: Number, rules: min(1) } }),
      });`,
  });
  expect(check('src/index.ts --write')).toMatch(/^0: Wrote/);
  save('tsconfig.app.json', config(false));
  expect(check('src/index.ts')).toMatch(/^0: The models match/);
  expect(check('built.cjs')).toMatch(/^0: The models match/);
});

test('what the helpers for class-validator are given is compared too', () => {
  const dto = (limit: number, step: string) =>
    `import { Property, Validate, maxLength } from 'entt-models';
     import { converted, ifGiven, Transformed } from 'entt-models/class-validator';
     export class Dto {
       @Property(converted(String, String)) @Validate(ifGiven(maxLength(${limit}))) a!: string;
       @Property(String) @Transformed(({ value }) => value.${step}()) b!: string;
     }`;
  const { check, save } = project({
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'dto.ts': dto(5, 'trim'),
  });
  expect(check('dto.ts --write')).toMatch(/^0: Wrote/);
  save('dto.ts', dto(4, 'trimEnd'));
  expect(check('dto.ts')).toMatch(/^1: .*--accept Dto.a --accept Dto.b/s);
});

test.each([
  ['export const a = ;', /^2: bad.ts:1: Expression expected/],
  [`import './nowhere';`, /^2: bad.ts cannot be loaded: .*Cannot find module '.\/nowhere'/],
  ['export const a = await 1;', /^2: .*an await outside any function/s],
  ['export const a = 1;', /^2: No model or type is exported/],
  [note(`a: { type: String, optinal: true }`), /^2: .*Note.a: there is no option "optinal"/],
])('%s is refused with its cause', (text, message) => {
  expect(project({ 'bad.ts': text }).check('bad.ts --write')).toMatch(message);
});
