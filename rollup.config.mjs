import { resolve } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { readFileSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';

/** Output name to workspace. */
const entries = { index: 'core', nestjs: 'nestjs', vue: 'vue', 'class-validator': 'class-validator' };

/** Adapters import the core by the package's own name, so that an app holds one copy of it. */
const external = (id) => /^[@a-z]/.test(id) && !id.startsWith('packages/');

/** With `rootDir` as deep as `outDir`, the source maps lead back to the right files. */
const compilerOptions = {
  noEmit: false,
  noCheck: true,
  rootDir: 'packages',
  outDir: 'dist',
  inlineSources: true,
};

/** A browser generates no code unless `configure` turns that on, so there only `configure` brings the generator. */
const withoutBuiltInGenerator = {
  name: 'without-built-in-generator',
  resolveId(source, importer) {
    return source === './built-in' ? this.resolve('./built-in.browser', importer) : null;
  },
};

/** `entt-models/strict` is one declaration for the compiler. At run time it is empty. */
const strictEntry = {
  name: 'strict-entry',
  generateBundle() {
    const types = readFileSync('packages/core/strict.ts', 'utf8');
    const files = { js: 'export {};\n', cjs: '', 'd.ts': types, 'd.cts': types };
    for (const [extension, source] of Object.entries(files))
      this.emitFile({ type: 'asset', fileName: `strict.${extension}`, source });
  },
};

const browser = {
  input: 'packages/core/src/index.ts',
  plugins: [withoutBuiltInGenerator, typescript(compilerOptions), strictEntry],
  output: { file: 'dist/index.browser.js', format: 'es', sourcemap: true },
};

const builds = Object.entries(entries).flatMap(([name, workspace]) => {
  const input = `packages/${workspace}/src/index.ts`;
  return [
    {
      input,
      external,
      plugins: [typescript(compilerOptions)],
      output: [
        { file: `dist/${name}.js`, format: 'es', sourcemap: true },
        { file: `dist/${name}.cjs`, format: 'cjs', sourcemap: true },
      ],
    },
    {
      input,
      external,
      plugins: [dts()],
      output: [{ file: `dist/${name}.d.ts` }, { file: `dist/${name}.d.cts` }],
    },
  ];
});

/** The command. It loads TypeScript itself, and only when it runs. */
const command = {
  input: 'packages/migrate/src/index.ts',
  external,
  plugins: [
    typescript({
      ...compilerOptions,
      tsconfig: 'packages/migrate/tsconfig.json',
      rootDir: resolve('packages'),
      outDir: resolve('dist'),
    }),
  ],
  output: { file: 'dist/cli.js', format: 'es' },
};

export default [command, ...builds, browser];
