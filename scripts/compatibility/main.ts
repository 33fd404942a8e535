// Fails if the build breaks a program written against a release in test/api/released, or in the folder given.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, scratchFolder } from '../shared/workspace';
import { breaksOfConsumer, breaksOfEntries, type Entry } from './breaks';
import { ACCEPTED } from './policy';

const releases = process.argv[2] ?? join(root, 'test/api/released');

function entryOf(report: string): Entry {
  return {
    module: `entt-models/${basename(report, '.api.md').replace('.', '/')}`.replace(/\/index$/, ''),
    report: readFileSync(report, 'utf8'),
  };
}

for (const version of readdirSync(releases)) {
  const folder = join(releases, version);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  const reports = files.filter((file) => file.endsWith('.api.md'));
  const sources = files.filter((file) => file.endsWith('.ts'));

  // Each entry point and each folder is a program by itself, since `entt-models/strict` changes the types of a whole one.
  const breaks = [
    ...reports.flatMap((report) => breaksOfEntries(scratchFolder(), [entryOf(report)])),
    ...[...new Set(sources.map(dirname))].flatMap((program) =>
      breaksOfConsumer(
        sources.filter((file) => dirname(file) === program),
        // The folders inside `consumer` were written without that option.
        { exactOptionalPropertyTypes: basename(program) === 'consumer' },
      ),
    ),
  ].filter(({ place }) => !Object.hasOwn(ACCEPTED[version] ?? {}, place));

  for (const { source, place, reason } of breaks) console.error(`${source}: ${place}\n  ${reason}`);
  console.log(`${version}: ${reports.length} entry points, ${sources.length} files, ${breaks.length} broken`);
  if (breaks.length > 0) process.exitCode = 1;
}

if (process.exitCode)
  console.error(
    'Restore what was released. If a break corrects a wrong result, list it in scripts/compatibility/policy.ts.',
  );
