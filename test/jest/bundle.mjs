// Jest loads every module afresh for each test file. As one bundle each, the packages load several times faster.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export default async function bundlePackages() {
  const sources = {
    core: 'core/src/server.ts',
    'class-validator': 'class-validator/src/index.ts',
    bridge: 'class-validator/src/bridge/index.ts',
    nestjs: 'nestjs/src/index.ts',
    vue: 'vue/src/index.ts',
  };
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: Object.entries(sources).map(([out, source]) => ({ in: `packages/${source}`, out })),
    outdir: '.cache/bundles',
    outExtension: { '.js': '.mjs' },
    bundle: true,
    packages: 'external',
    external: ['entt-models'],
    format: 'esm',
    target: 'es2022',
    sourcemap: true,
    logLevel: 'error',
    write: false,
  });
  // Another run of jest may be reading these, and must never find half a file.
  for (const { path, contents } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
}
