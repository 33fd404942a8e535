/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from 'jest';

export default {
  testMatch: ['<rootDir>/src/**/*.test.ts'],
  testEnvironment: '<rootDir>/../jest/environment.mjs',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: '<rootDir>/tsconfig.json' }] },
  // For a server or a database that starts on a busy machine. No test measures time.
  testTimeout: 60_000,
  verbose: true,
} satisfies Config;
