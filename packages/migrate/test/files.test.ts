import { describe, expect, test } from '@jest/globals';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { command, project } from './support/project';

const BEFORE = `// Größen
import { IsInt as Whole, IsString, isEmail } from "class-validator"
import { Column } from "typeorm"

export class Size {
\t/** The label. */
\t@Column()
\t@IsString() // always sent
\tlabel!: string

\t@Whole(/* no options */)   count!: number
}
export const isAddress = isEmail
`;

const AFTER = `// Größen
import { isEmail } from "class-validator"
import { Column } from "typeorm"
import { Integer, Property } from "entt-models"
import { Bridged } from "entt-models/bridge"

@Bridged({ whitelist: true })
export class Size {
\t/** The label. */
\t@Column()
\t@Property(String) // always sent
\tlabel!: string

\t/* no options */
\t@Property(Integer)   count!: number
}
export const isAddress = isEmail
`;

const WHITELIST = ['--pipe', '{"whitelist":true}'];

test('comments, layout, quotes, other decorators, line ends and encodings survive', () => {
  const forms: Record<string, (text: string) => Buffer> = {
    plain: (text) => Buffer.from(text),
    windows: (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    latin1: (text) => Buffer.from(text, 'latin1'),
    utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  };
  const app = project(
    Object.fromEntries(Object.entries(forms).map(([name, encode]) => [`${name}.ts`, encode(BEFORE)])),
  );
  app.migrate('--write', ...WHITELIST);

  expect(app.read('plain.ts')).toBe(AFTER);
  for (const [name, encode] of Object.entries(forms))
    expect([name, app.bytes(`${name}.ts`).equals(encode(AFTER))]).toEqual([name, true]);
});

test('an import that is no longer used goes, with a comment in it', () => {
  const app = project({
    'a.ts': "import {\n  // rules\n  IsInt,\n} from 'class-validator';\nclass A { @IsInt() a = 1; }\n",
  });
  app.migrate('--write');
  expect(app.read('a.ts')).toMatch(/^import { Integer, Property } from 'entt-models';\n.*bridge';\n@Bridged/);
});

test('without --write it prints a diff, changes nothing, and runs none of the code', () => {
  const app = project({ 'size.ts': `${BEFORE}require('node:fs').writeFileSync(__dirname + '/ran', '')\n` });
  const { code, output } = app.migrate(...WHITELIST);

  expect(output).toContain('@@ -1,14 +1,18 @@');
  expect(output).toContain(
    ' \t@Column()\n-\t@IsString() // always sent\n+\t@Property(String) // always sent\n',
  );
  expect(output).toContain('Would convert 1 class in 1 file, and leave 0.');
  expect([code, app.changed(), existsSync(join(app.folder, 'ran'))]).toEqual([0, [], false]);
});

test('if one file cannot be written, none is changed', () => {
  const app = project({ 'a.ts': BEFORE, 'b.ts': BEFORE });
  const inTheWay = `b.ts.${process.pid}.tmp`;
  mkdirSync(join(app.folder, inTheWay));

  expect(app.migrate('--write')).toMatchObject({
    code: 2,
    output: expect.stringContaining('No file was changed'),
  });
  expect(app.changed()).toEqual([]);
  expect(readdirSync(app.folder).sort()).toEqual(['a.ts', 'b.ts', inTheWay, 'tsconfig.json']);
});

describe('the command line', () => {
  test('has help', () => {
    expect(command('--help')).toMatchObject({ code: 0, output: expect.stringContaining('Exit codes') });
  });

  test.each([
    [[], 'Name a command'],
    [['convert', '.'], 'There is no command "convert"'],
    [['migrate'], 'Name the files or folders'],
    [['migrate', '--wirte', '.'], "Unknown option '--wirte'"],
    [['migrate', 'nowhere'], 'There is no file or folder nowhere'],
    [['migrate', 'README.md'], 'is not a TypeScript source file'],
    [['migrate', 'docs'], 'There is no TypeScript file in docs'],
    [['migrate', '--pipe', 'whitelist', '.'], 'takes an object in JSON'],
    [['migrate', '--pipe', '{"whitlist":true}', '.'], 'no use for "whitlist"'],
  ])('refuses %j', (args, message) => {
    expect(command(...args)).toMatchObject({ code: 2, output: expect.stringContaining(message) });
  });
});
