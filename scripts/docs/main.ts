// Compiles and runs the examples in the docs against the build, and checks the links: npx tsx scripts/docs/main.ts [--peers] [page...]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { createProgram } from '../shared/compiler';
import { root, scratchFolder } from '../shared/workspace';
import { withAssertions } from './claims';
import { examplesOf, lineAt, PageError, type Example } from './examples';
import { brokenLinks } from './links';

interface Module extends Example {
  claims: number[];
  /** Without its extension. */
  path: string;
}

/** The examples of these pages need the packages of test/peers, and run only with --peers. */
const PEER_PAGES = [
  'docs/graphql-and-microservices.md',
  'docs/languages.md',
  'docs/orms.md',
  'docs/vue-filters.md',
];

const { values, positionals: names } = parseArgs({
  options: { peers: { type: 'boolean' } },
  allowPositionals: true,
});
const folder = scratchFolder(join(root, values.peers ? 'test/peers' : '', '.cache'));
const runtime = join(folder, 'runtime');
const failures: string[] = [];

function allPages(): string[] {
  const docs = readdirSync('docs').map((name) => `docs/${name}`);
  const examples = readdirSync('examples').map((name) => `examples/${name}/README.md`);
  return ['README.md', 'CONTRIBUTING.md', ...docs, ...examples].filter(
    (page) => page.endsWith('.md') && existsSync(page),
  );
}

function findPage(name: string): string {
  return [name, `docs/${name}`, `docs/${name}.md`].find((page) => existsSync(page)) ?? name;
}

function modulesOf(page: string, pageNumber: number): Module[] {
  if (!existsSync(page)) throw new PageError(page, 1, 'there is no such page');
  return examplesOf(page, readFileSync(page, 'utf8')).map((example) => ({
    ...example,
    ...withAssertions(example),
    path: join(folder, `example-${pageNumber}-${example.line}`),
  }));
}

/** Writes each module's JavaScript, and gives the modules that have no type error. */
function compile(modules: Module[]): Module[] {
  writeFileSync(`${runtime}.ts`, readFileSync(join(import.meta.dirname, 'runtime.ts')));
  for (const { path, code } of modules) writeFileSync(`${path}.ts`, code);
  const program = createProgram(ts, [`${runtime}.ts`, ...modules.map(({ path }) => `${path}.ts`)], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    inlineSourceMap: true,
    skipLibCheck: true,
    types: ['node'],
  });
  program.emit();
  return modules.filter(({ page, path, line }) => {
    const file = program.getSourceFile(`${path}.ts`)!;
    const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    for (const { start, code, messageText } of errors) {
      const where = start === undefined ? line : lineAt(file.text, start);
      failures.push(`${page}:${where}: TS${code}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    }
    return errors.length === 0;
  });
}

/** Each example has its own process, because some change global settings. */
function run({ page, path, line, claims }: Module): void {
  const { status, error, stderr } = spawnSync(
    process.execPath,
    ['--enable-source-maps', '--import', pathToFileURL(`${runtime}.js`).href, `${path}.js`],
    {
      encoding: 'utf8',
      timeout: 120_000,
      env: { ...process.env, DOCS_PAGE: page, DOCS_CLAIMS: JSON.stringify(claims) },
    },
  );
  if (status === 0 && !error) return;
  const reason = error ? `did not end (${error.message}); is it a "no-run" block?` : 'failed';
  failures.push(`${page}:${line}: the example ${reason}\n${stderr.replaceAll(`${path}.ts`, page).trim()}`);
}

process.chdir(root);
const pages = (names.length ? names.map(findPage) : values.peers ? PEER_PAGES : allPages()).map((page) =>
  relative(root, page),
);
const modules = pages.flatMap((page, index) => {
  try {
    if (values.peers || !PEER_PAGES.includes(page)) return modulesOf(page, index);
    if (names.length) throw new PageError(page, 1, 'its examples need --peers');
    return [];
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    failures.push(error.message);
    return [];
  }
});
failures.push(...pages.filter(existsSync).flatMap(brokenLinks));
// The strict checks hold for a whole program, so the examples that ask for them are one of their own.
const isStrict = ({ code }: Module): boolean => code.includes("'entt-models/strict'");
const runnable = [modules.filter(isStrict), modules.filter((module) => !isStrict(module))]
  .flatMap((program) => (program.length ? compile(program) : []))
  .filter(({ runs }) => runs);
runnable.forEach(run);

for (const failure of failures) console.error(`${failure}\n`);
const claims = runnable.flatMap((module) => module.claims).length;
console.log(
  `${pages.length} pages, ${modules.length} examples, ${runnable.length} run, ${claims} claims, ${failures.length} failures`,
);
process.exitCode = failures.length ? 1 : 0;
