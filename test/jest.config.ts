import type { Config } from 'jest';

/** The tests that use the package and the repository's tools from outside, through child processes. */
export default {
  testMatch: ['<rootDir>/*/*.test.ts'],
  modulePathIgnorePatterns: [
    '<rootDir>/toolchains/compilers',
    '<rootDir>/peers',
    '<rootDir>/components',
    '<rootDir>/openapi/tools',
    '<rootDir>/consumers/libraries/',
  ],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: '<rootDir>/tsconfig.json' }] },
  // Installs and compilers are slow. This only ends one that hangs.
  testTimeout: 600_000,
  maxConcurrency: 2,
  verbose: true,
} satisfies Config;
