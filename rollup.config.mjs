import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { dts } from 'rollup-plugin-dts';
import { tsImport } from 'tsx/esm/api';
import ts from 'typescript';

const { PAGE, readList } = await tsImport('./scripts/production/list.ts', import.meta.url);
const { forProduction } = await tsImport('./scripts/production/transformer.ts', import.meta.url);

/** Output name to source. */
const entries = {
  index: 'core/src/server.ts',
  nestjs: 'nestjs/src/index.ts',
  vue: 'vue/src/index.ts',
  'class-validator': 'class-validator/src/index.ts',
  bridge: 'class-validator/src/bridge/index.ts',
};

/** Adapters import the core by the package's own name, so that an app holds one copy of it. */
const external = (id) => /^[@a-z]/.test(id) && !id.startsWith('packages/');

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8'));

/** Compiles each file by itself. `@rollup/plugin-typescript` compiles all packages for each entry, which takes minutes. */
const typescriptWith = (...before) => ({
  name: 'typescript',
  resolveId(source, importer) {
    const path = importer && resolve(importer, '..', source);
    return path && [`${path}.ts`, `${path}/index.ts`].find(existsSync);
  },
  transform(code, fileName) {
    const { outputText, sourceMapText } = ts.transpileModule(code, {
      fileName,
      compilerOptions: {
        target: compilerOptions.target,
        module: 'esnext',
        experimentalDecorators: true,
        sourceMap: true,
      },
      transformers: { before },
    });
    return { code: outputText, map: sourceMapText };
  },
});

const typescript = typescriptWith();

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

/** A browser generates no code unless `configure` turns that on, so there only `configure` brings the generator. */
const browser = {
  input: 'packages/core/src/index.ts',
  plugins: [typescript, strictEntry],
  output: { file: 'dist/index.browser.js', format: 'es', sourcemap: true },
};

const errorCodes = readList(readFileSync(PAGE, 'utf8'));

/** The browser build, with coded errors and fewer checks of declarations. */
const production = {
  input: browser.input,
  plugins: [typescriptWith(forProduction(errorCodes, resolve('packages/core/src/issues/coded')))],
  output: { ...browser.output, file: 'dist/index.production.js' },
};

const inputs = Object.entries(entries).map(([name, source]) => [name, `packages/${source}`]);

const code = inputs.map(([name, input]) => ({
  input,
  external,
  plugins: [typescript],
  output: [
    { file: `dist/${name}.js`, format: 'es', sourcemap: true },
    { file: `dist/${name}.cjs`, format: 'cjs', sourcemap: true },
  ],
}));

/** In one build, the entries share a compiler. The bridge has its own, or it would share a chunk with `class-validator`. */
const declarations = [false, true].map((isBridge) => ({
  input: Object.fromEntries(inputs.filter(([name]) => (name === 'bridge') === isBridge)),
  external,
  plugins: [dts()],
  output: ['d.ts', 'd.cts'].map((extension) => ({ dir: 'dist', entryFileNames: `[name].${extension}` })),
}));

const languages = readdirSync('packages/core/src/locales').flatMap(
  (file) => /^\w\w(?=\.ts$)/.exec(file) ?? [],
);

/** Every language has the same declaration, which saves running a compiler for each. */
const localeTypes = {
  name: 'locale-types',
  generateBundle({ format }) {
    const source = `import type { Issue } from 'entt-models';

/** A message for every built-in code. */
export declare const messages: Readonly<Record<string, (issue: Issue) => string | undefined>>;
`;
    const extension = format === 'cjs' ? 'd.cts' : 'd.ts';
    for (const name of languages)
      this.emitFile({ type: 'asset', fileName: `locales/${name}.${extension}`, source });
  },
};

/** The languages share their builder, as a chunk that `exports` does not reach. */
const locales = {
  input: languages.map((name) => `packages/core/src/locales/${name}.ts`),
  plugins: [typescript, localeTypes],
  output: Object.entries({ es: 'js', cjs: 'cjs' }).map(([format, extension]) => ({
    dir: 'dist',
    format,
    entryFileNames: `locales/[name].${extension}`,
    chunkFileNames: `[name].${extension}`,
  })),
};

/** The package has no dependencies, so the command holds this one. Its build for browsers is ES modules. */
const yaml = {
  name: 'yaml',
  resolveId: (source) => (source === 'yaml' ? resolve('node_modules/yaml/browser/index.js') : null),
  footer: () => `/*! This file includes the package yaml.\n\n${readFileSync('node_modules/yaml/LICENSE')}*/`,
};

/** The command. It loads TypeScript itself, and only when it runs. */
const command = {
  input: 'packages/cli/src/index.ts',
  external: (id) => id !== 'yaml' && external(id),
  plugins: [yaml, typescript],
  output: { file: 'dist/cli.js', format: 'es' },
};

export default [command, ...code, browser, production, locales, ...declarations];
