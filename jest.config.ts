import type { Config } from 'jest';

interface Compilation {
  experimentalDecorators: boolean;
  useDefineForClassFields: boolean;
}

/** Runs tests as ES modules against the source. Types are checked apart, by `npm run test:types`. */
function project(displayName: string, roots: string[], compilation: Compilation, rest: Config = {}): Config {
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
    displayName,
    roots: roots.map((root) => `<rootDir>/${root}`),
    testMatch: ['**/*.test.ts'],
    extensionsToTreatAsEsm: ['.ts'],
    transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig }] },
    ...rest,
    moduleNameMapper: {
      '^entt-models$': '<rootDir>/packages/core/src/index.ts',
      '^entt-models/(nestjs|vue)$': '<rootDir>/packages/$1/src/index.ts',
      ...rest.moduleNameMapper,
    },
  };
}

/** The core suite under one engine, decorator mode and class-field semantics. */
function core(
  engine: 'generated' | 'interpreted',
  mode: 'legacy' | 'standard',
  fields: 'define' | 'set',
): Config {
  return project(
    `core/${engine}/${mode}/${fields}`,
    ['packages/core'],
    { experimentalDecorators: mode === 'legacy', useDefineForClassFields: fields === 'define' },
    {
      globals: { ENGINE: engine },
      setupFilesAfterEnv: ['<rootDir>/packages/core/test/support/engine.ts'],
      testPathIgnorePatterns: [mode === 'legacy' ? '\\.standard\\.test\\.ts$' : '\\.legacy\\.test\\.ts$'],
    },
  );
}

const legacy: Compilation = { experimentalDecorators: true, useDefineForClassFields: true };

export default {
  projects: [
    // Any two of the three settings meet in every combination.
    core('generated', 'legacy', 'define'),
    core('generated', 'standard', 'set'),
    core('interpreted', 'legacy', 'set'),
    core('interpreted', 'standard', 'define'),
    project('vue', ['packages/vue'], legacy),
    project('examples', ['examples'], legacy, { testPathIgnorePatterns: ['/examples/orders/'] }),
  ],
} satisfies Config;
