// Records what the version in package.json promises, for every later one to be held to.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { samples } from '../packages/core/test/released/samples';
import { issueCodes } from '../packages/core/test/support/codes';
import { root, scratchFolder } from './shared/workspace';

process.chdir(root);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const release = `test/api/released/${version}`;
if (existsSync(release)) {
  console.error(`${version} is released, and is never written again. Set a new version in package.json.`);
  process.exit(1);
}

// The folder is moved to its place only when it is whole.
const draft = join(scratchFolder(), version);

function copy(source: string, ending: string, target: string): void {
  for (const name of readdirSync(source).filter((each) => each.endsWith(ending)))
    cpSync(join(source, name), join(draft, target, name));
}

/** What the migrate command writes stays in its users' source, so that is a program of theirs too. */
function convertedApp(): string {
  const app = scratchFolder();
  cpSync('packages/migrate/test/fixtures/shop', app, { recursive: true });
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions: { strict: true } }));
  execFileSync(process.execPath, ['dist/cli.js', 'migrate', '--write', app]);
  return app;
}

copy('test/api', '.api.md', '.');

copy('packages/core/test/typing/consumer', '.ts', 'consumer');
for (const adapter of ['nestjs', 'vue'])
  cpSync(`packages/${adapter}/test/consumer.types.ts`, join(draft, `consumer/${adapter}.ts`));
copy('packages/core/test/typing', '.ts', 'consumer/types');
copy('packages/core/test/typing/strict', '.ts', 'consumer/types/strict');
writeFileSync(join(draft, 'consumer/types/strict/opt-in.ts'), "import 'entt-models/strict';\n");
copy(convertedApp(), '.ts', 'consumer/migrated');

writeFileSync(join(draft, 'codes.json'), `${JSON.stringify(issueCodes(), null, 2)}\n`);

mkdirSync(join(draft, 'stored'));
for (const [name, { value, write }] of Object.entries(samples))
  writeFileSync(join(draft, `stored/${name}.json`), write(value));

renameSync(draft, release);
console.log(`Wrote ${release}. Commit it.`);
