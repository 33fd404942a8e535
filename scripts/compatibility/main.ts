// Fails if the build breaks a program written against a release in test/api/released, or in the folder given.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root, scratchFolder } from '../shared/workspace';
import { findBreaks } from './breaks';
import { ACCEPTED } from './policy';

const releases = process.argv[2] ?? join(root, 'test/api/released');

for (const version of readdirSync(releases)) {
  const folder = join(releases, version);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  const entries = files
    .filter((file) => file.endsWith('.api.md'))
    .map((file) => ({
      module: `entt-models/${basename(file, '.api.md')}`.replace(/\/index$/, ''),
      report: readFileSync(file, 'utf8'),
    }));
  const consumers = files.filter((file) => file.endsWith('.ts'));
  const breaks = findBreaks(scratchFolder(), entries, consumers).filter(
    ({ place }) => !Object.hasOwn(ACCEPTED, place),
  );

  for (const { source, place, reason } of breaks) console.error(`${source}: ${place}\n  ${reason}`);
  console.log(
    `${version}: ${entries.length} entry points, ${consumers.length} programs, ${breaks.length} broken`,
  );
  if (breaks.length > 0) process.exitCode = 1;
}
