// The entry of `npm run bench`. It runs before anything is installed here, so it and prepare/ import no package.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { compileBenchmarks } from './prepare/compile.ts';
import { installLibrary, installPeers } from './prepare/install.ts';
import { benchFolder } from './prepare/steps.ts';

installPeers();
installLibrary();
compileBenchmarks();

const runner = join(benchFolder, 'dist/js/bench/src/run.js');
const { status } = spawnSync(process.execPath, [runner, ...process.argv.slice(2)], { stdio: 'inherit' });
process.exitCode = status ?? 1;
