// For the suites that run on a built file, which must not be older than the source.
import { execFileSync } from 'node:child_process';

export default function build({ rootDir }) {
  execFileSync(process.execPath, ['--import=tsx', 'scripts/prepare.ts'], { cwd: rootDir, stdio: 'inherit' });
}
