/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from 'jest';

/** The tests that use the package and the repository's tools from outside. `npm run check` prepares and runs them. */
export default {
  testMatch: ['<rootDir>/*/*.test.ts'],
  // `typing` is a project of the root's configuration. The others have packages of their own.
  modulePathIgnorePatterns: [
    'typing',
    'tools',
    'peers',
    'components',
    'nuxt',
    'vapor',
    'descriptions',
    'language-models',
  ].map((name) => `<rootDir>/${name}/`),
  testEnvironment: '<rootDir>/jest/environment.mjs',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: '<rootDir>/tsconfig.json' }] },
  // Installs and compilers are slow. This only ends one that hangs.
  testTimeout: 600_000,
  maxConcurrency: 2,
  verbose: true,
} satisfies Config;
