import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const core = 'packages/core/src';

/** The rows of the core, lowest first. Each imports only from the rows before it. */
const rows = [
  ['shared'],
  ['issues'],
  ['settings.ts', 'types', 'locales'],
  ['rules'],
  ['schema'],
  ['state', 'typing'],
  ['plan'],
  ['compare'],
  ['validate'],
  ['instance'],
  ['watch', 'load'],
  ['edit', 'dump'],
  ['patch', 'history', 'declare', 'interop', 'codegen'],
  ['entt.ts', 'configure.ts', 'adapters.ts', 'jsonpatch', 'sample', 'fromschema'],
  ['define'],
  ['index.ts'],
  ['server.ts'],
];

const zones = rows.flatMap((row, level) =>
  row.flatMap((part) =>
    rows
      .slice(level)
      .flat()
      .filter((other) => other !== part)
      .map((other) => ({
        target: `${core}/${part}`,
        from: `${core}/${other}`,
        message: `${part} may import only from lower rows (see docs/architecture.md).`,
      })),
  ),
);

const adapterZones = ['class-validator', 'nestjs', 'vue'].map((adapter) => ({
  target: `packages/${adapter}/src`,
  from: core,
  except: ['server.ts'],
  message: 'Adapters import only the public entry, "entt-models".',
}));

const bridge = 'packages/class-validator/src/bridge';

const bridgeZone = {
  target: ['packages/class-validator/src/*.ts', 'packages/nestjs/src', 'packages/vue/src'],
  from: [bridge, 'node_modules/class-validator', 'node_modules/class-transformer'],
  message: 'Only the bridge loads class-validator and class-transformer, and only an app loads the bridge.',
};

const inPeers = "Read another package's internals in peers/, and add a proof there.";

export default defineConfig(
  { ignores: ['**/dist', '**/coverage', 'reports', '**/.cache', '.stryker-tmp', '**/.nuxt', '**/.output'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    plugins: { 'import-x': importX },
    languageOptions: { parserOptions: { projectService: true } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unnecessary-type-assertion': 'error',
      'import-x/no-cycle': 'error',
      'import-x/no-restricted-paths': ['error', { zones: [...zones, ...adapterZones, bridgeZone] }],
    },
  },
  {
    files: [`${core}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^[^.]', message: 'The core has no dependency and no Node-only import.' }] },
      ],
    },
  },
  {
    files: ['packages/nestjs/src/**/*.ts'],
    ignores: ['packages/nestjs/src/peers/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: '^@nestjs/.+/', message: inPeers }] }],
      'no-restricted-syntax': [
        'error',
        { selector: 'Identifier[name="globalThis"]', message: inPeers },
        {
          selector:
            'CallExpression[callee.property.name=/Metadata$/] > Literal:first-child[value=/^(?!design:)/]',
          message: inPeers,
        },
      ],
    },
  },
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/essential']],
    languageOptions: { parserOptions: { parser: tseslint.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  // Nuxt names pages by their routes, and imports its own functions. vue-tsc checks those.
  { files: ['test/nuxt/**'], rules: { 'no-undef': 'off', 'vue/multi-word-component-names': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['examples/orders/client/src/**', 'test/components/src/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    // Tests hand the library values that its types forbid.
    files: ['**/test/**', '**/*.test.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
