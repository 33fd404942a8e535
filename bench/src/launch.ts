// The entry of `npm run bench`. It runs before anything is installed here, so it and prepare/ import no package.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build, install } from '../../scripts/shared/prepare.ts';
import { copyBuild, root } from '../../scripts/shared/workspace.ts';
import { compileBenchmarks } from './prepare/compile.ts';
import { copyForRelease } from './prepare/release.ts';

install('bench');
build();
// A copy also means that a rebuild cannot change the library halfway through a run.
copyBuild(join(root, 'bench'));
compileBenchmarks();
copyForRelease();

const runner = join(root, 'bench/dist/js/bench/src/run.js');
const { status } = spawnSync(process.execPath, [runner, ...process.argv.slice(2)], { stdio: 'inherit' });
process.exitCode = status ?? 1;
