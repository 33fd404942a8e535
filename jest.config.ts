/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from 'jest';

type Project = Config & { displayName: string };

interface Compilation {
  experimentalDecorators: boolean;
  useDefineForClassFields: boolean;
}

/** Runs tests as ES modules against the source. Types are checked by the `types` project. */
function project(displayName: string, roots: string[], compilation: Compilation, rest: Config = {}): Project {
  const tsconfig = {
    ...compilation,
    emitDecoratorMetadata: compilation.experimentalDecorators,
    target: 'es2022',
    module: 'esnext',
    esModuleInterop: true,
    isolatedModules: true,
    rootDir: '.',
  };
  return {
    roots: roots.map((root) => `<rootDir>/${root}`),
    testMatch: ['**/*.test.ts'],
    extensionsToTreatAsEsm: ['.ts'],
    testEnvironment: '<rootDir>/test/jest/environment.mjs',
    ...rest,
    displayName,
    transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig }], ...rest.transform },
    moduleNameMapper: {
      '^entt-models$': '<rootDir>/.cache/bundles/core.mjs',
      '^entt-models/(bridge|class-validator|nestjs|vue)$': '<rootDir>/.cache/bundles/$1.mjs',
      '^entt-models/locales/(.*)$': '<rootDir>/packages/core/src/locales/$1.ts',
      ...rest.moduleNameMapper,
    },
  };
}

/** The built file in place of the source. */
const onProduction: Config = {
  globalSetup: '<rootDir>/test/jest/build.mjs',
  setupFiles: ['<rootDir>/packages/core/test/support/spell-out.ts'],
  moduleNameMapper: { '^entt-models$': '<rootDir>/dist/index.production.js' },
};

/** The core suite under one engine, decorator mode and class-field semantics. */
function core(
  engine: 'generated' | 'interpreted',
  mode: 'legacy' | 'standard',
  fields: 'define' | 'set',
  build: 'source' | 'production' = 'source',
): Project {
  const isProduction = build === 'production';
  const otherSuffixes = [mode === 'legacy' ? 'standard' : 'legacy', ...(isProduction ? [] : ['production'])];
  return project(
    `core/${engine}/${mode}/${fields}${isProduction ? '/production' : ''}`,
    ['packages/core'],
    { experimentalDecorators: mode === 'legacy', useDefineForClassFields: fields === 'define' },
    {
      globals: { ENGINE: engine, BUILD: build },
      setupFilesAfterEnv: ['<rootDir>/packages/core/test/support/engine.ts'],
      testPathIgnorePatterns: otherSuffixes.map((suffix) => `\\.${suffix}\\.test\\.ts$`),
      ...(isProduction && onProduction),
    },
  );
}

const legacy: Compilation = { experimentalDecorators: true, useDefineForClassFields: true };

/** An ES module that Fastify's middleware plugin loads with `require`. Node 20 can do that, and jest on Node 20 cannot. */
const REQUIRED_ESM = '/middie/node_modules/path-to-regexp/.*\\.js$';

type NestMajor = 10 | 11 | 12;

/** The root has NestJS 12, and a workspace holds each of the others. */
function nestPackages(major: NestMajor): Record<string, string> {
  const folder = `<rootDir>/packages/nestjs-${major}/node_modules`;
  return {
    ...(major < 12 && { '^@nestjs/(.*)$': `${folder}/@nestjs/$1` }),
    ...(major === 10 && { '^@fastify/multipart$': `${folder}/@fastify/multipart` }),
  };
}

/** The adapter's suite on one major version of NestJS. */
function nest(major: NestMajor): Project {
  return project(`nestjs/${major}`, ['packages/nestjs/src', 'packages/nestjs/test'], legacy, {
    globals: { NEST_MAJOR: major },
    testPathIgnorePatterns: major < 12 ? ['\\.nest12\\.test\\.ts$'] : [],
    transform: { [REQUIRED_ESM]: '<rootDir>/packages/nestjs/test/support/to-commonjs.mjs' },
    transformIgnorePatterns: [`^(?!.*${REQUIRED_ESM}).*/node_modules/`],
    moduleNameMapper: nestPackages(major),
  });
}

/** The tests of `accelerate` on other versions of its peers. The mapping also holds for what NestJS itself requires. */
function accelerate(major: NestMajor, validator: '0.14' | '0.15'): Project {
  return project(`accelerate/${major}/${validator}`, ['packages/class-validator'], legacy, {
    testMatch: ['**/accelerate*.test.ts'],
    globals: { CLASS_VALIDATOR: validator },
    moduleNameMapper: {
      ...nestPackages(major),
      ...(validator === '0.14' && { '^class-validator$': 'class-validator-0.14' }),
    },
  });
}

/** What `npm test` runs: every suite, in one way. */
const usualWays = [
  core('generated', 'legacy', 'define'),
  nest(12),
  project('types', ['test/typing'], legacy),
  project('migrate', ['packages/migrate', 'packages/class-validator'], legacy),
  project('cli', ['packages/cli'], legacy),
  project('vue', ['packages/vue'], legacy),
  project('examples', ['examples'], legacy, { testPathIgnorePatterns: ['/examples/orders/client/'] }),
];

/** What `npm run check -- matrix` runs, and what ALL_WAYS=1 adds to any run. */
export const otherWays = [
  // With the usual way, any two of the core's three settings meet in every combination.
  core('generated', 'standard', 'set'),
  core('interpreted', 'legacy', 'set', 'production'),
  core('interpreted', 'standard', 'define'),
  nest(11),
  nest(10),
  accelerate(12, '0.14'),
  accelerate(11, '0.15'),
  accelerate(11, '0.14'),
  accelerate(10, '0.15'),
  accelerate(10, '0.14'),
  project('migrate/slow', ['packages/migrate'], legacy, { testMatch: ['**/*.slow.ts'] }),
  project('cli/slow', ['packages/cli'], legacy, { testMatch: ['**/*.slow.ts'] }),
];

export default {
  globalSetup: '<rootDir>/test/jest/bundle.mjs',
  testSequencer: '<rootDir>/test/jest/sequencer.mjs',
  // This only ends a test that hangs, however busy the machine is. No test measures time.
  testTimeout: 300_000,
  maxWorkers: '100%',
  // A worker never frees the ES modules of finished test files, and a large heap makes every collection slow.
  workerIdleMemoryLimit: '1200MB',
  projects: process.env.ALL_WAYS ? [...usualWays, ...otherWays] : usualWays,
} satisfies Config;
