// Jest loads every module afresh for each test file. As one bundle, the core loads several times faster.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export default async function bundleCore() {
  await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: ['packages/core/src/index.ts'],
    outfile: '.cache/core.mjs',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    sourcemap: true,
    logLevel: 'error',
  });
}
