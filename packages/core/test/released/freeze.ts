// Records what the version in package.json promises, for every later one to be held to.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { issueCodes } from '../support/codes';
import { samples } from './samples';

const folder = `test/api/released/${JSON.parse(readFileSync('package.json', 'utf8')).version}`;

// This throws if the version has a folder already: a release is never written again.
mkdirSync(folder);

function copy(source: string, ending: string, target: string) {
  for (const name of readdirSync(source).filter((each) => each.endsWith(ending)))
    cpSync(`${source}/${name}`, `${target}/${name}`);
}

copy('test/api', '.api.md', folder);
copy('packages/core/test/typing/consumer', '.ts', `${folder}/consumer`);
for (const name of ['decorators.types.ts', 'models.ts'])
  copy('packages/core/test/typing', name, `${folder}/consumer`);
writeFileSync(`${folder}/codes.json`, `${JSON.stringify(issueCodes(), null, 2)}\n`);

mkdirSync(`${folder}/stored`);
for (const [name, { value, write }] of Object.entries(samples))
  writeFileSync(`${folder}/stored/${name}.json`, write(value));
