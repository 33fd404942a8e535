import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runOrExit, unlessFresh } from '../../../scripts/shared/prepare.ts';
import { root } from '../../../scripts/shared/workspace.ts';
import { releasedCommit, releasedFolder } from '../release.ts';

const cache = `.cache/released/${releasedCommit}`;

/** The release's own build, less the entries and declarations that no benchmark of it loads. */
const coreOnly = `import builds from './rollup.config.mjs';
export default builds.filter(({ output }) => [output].flat().some(({ file }) => file === 'dist/index.js'));
`;

function buildRelease(): void {
  const source = `${cache}/source`;
  const step = {
    stamp: `${cache}/built`,
    inputs: ['bench/src/prepare/release.ts'],
    outputs: [`${cache}/package`],
  };
  unlessFresh(step, () => {
    rmSync(join(root, cache), { recursive: true, force: true });
    mkdirSync(join(root, source), { recursive: true });
    runOrExit(`git archive --output ${source}/source.tar ${releasedCommit}`);
    runOrExit('tar -xf source.tar', source);
    writeFileSync(join(root, source, 'core.config.mjs'), coreOnly);
    runOrExit(
      'node ../../../../node_modules/rollup/dist/bin/rollup --config core.config.mjs --silent',
      source,
    );
    for (const part of ['package.json', 'dist/index.js'])
      cpSync(join(root, source, part), join(root, cache, 'package', part));
    rmSync(join(root, source), { recursive: true });
  });
}

/** In a clone that lacks the commit, this leaves no copy, and the runner says so. */
export function copyForRelease(): void {
  const target = join(root, 'bench', releasedFolder);
  rmSync(target, { recursive: true, force: true });
  if (spawnSync('git', ['cat-file', '-e', `${releasedCommit}^{commit}`], { cwd: root }).status !== 0) return;
  buildRelease();
  cpSync(join(root, cache, 'package'), join(target, 'node_modules/entt-models'), { recursive: true });
  cpSync(join(root, 'bench/dist/js'), join(target, 'js'), { recursive: true });
}
